#define _XOPEN_SOURCE 700
#define _FILE_OFFSET_BITS 64

#include "safe_file.h"

#include "file_io.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINK_DEPTH = 40 };

struct safe_file {
    int fd;
    int sink;              /* what to copy into, or -1 to rename */
    char target[PATH_MAX]; /* what to rename to */
};

static const int fatal_signals[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU,
                                    SIGALRM, SIGUSR1, SIGUSR2, SIGSEGV, SIGBUS,  SIGABRT,
                                    SIGFPE,  SIGILL,  SIGTRAP, SIGSYS};
enum { FATAL_SIGNAL_COUNT = sizeof fatal_signals / sizeof *fatal_signals };

/* Shared with the handler, so changed only while signals are blocked. */
static char temporary[PATH_MAX];
static volatile sig_atomic_t temporary_exists;

static void on_fatal_signal(int number) {
    static const char message[] = "\rdeburr: interrupted; the output was not written\n";
    if (temporary_exists) {
        unlink(temporary);
        temporary_exists = false;
        file_write(STDERR_FILENO, message, sizeof message - 1);
    }
    /* Dying of the signal, rather than exiting, is what stops a shell loop. */
    signal(number, SIG_DFL);
    raise(number);
}

static void catch_fatal_signals(void) {
    /* The handler needs a stack of its own when the crash is an overflow of the usual one. */
    static char stack[1 << 16];
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    struct sigaction action = {.sa_handler = on_fatal_signal, .sa_flags = SA_ONSTACK};
    sigemptyset(&action.sa_mask);
    for (int i = 0; i < FATAL_SIGNAL_COUNT; i++) {
        struct sigaction previous;
        /* Those that nohup or a shell set to be ignored stay so. */
        if (sigaction(fatal_signals[i], NULL, &previous) == 0 && previous.sa_handler != SIG_IGN)
            sigaction(fatal_signals[i], &action, NULL);
    }
}

/* Returns the mask to restore. */
static sigset_t block_signals(void) {
    sigset_t all, previous;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &previous);
    return previous;
}

/* Puts `name` in place of the last component of `path`, or of all of it if `name` is absolute. */
static bool replace_name(char path[PATH_MAX], const char *name) {
    const char *slash = name[0] == '/' ? NULL : strrchr(path, '/');
    size_t kept = slash ? (size_t)(slash - path) + 1 : 0;
    size_t size = strlen(name) + 1;
    if (kept + size > PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(path + kept, name, size);
    return true;
}

/* Unlike realpath, this follows a link to a file that does not exist yet. */
static bool follow_links(const char *path, char target[PATH_MAX]) {
    target[0] = '\0';
    if (!replace_name(target, path))
        return false;
    for (int depth = 0; depth < MAX_LINK_DEPTH; depth++) {
        char link[PATH_MAX];
        ssize_t length = readlink(target, link, sizeof link - 1);
        if (length < 0)
            return errno == EINVAL || errno == ENOENT;
        link[length] = '\0';
        if (!replace_name(target, link))
            return false;
    }
    errno = ELOOP;
    return false;
}

/* Best effort: only root may give a file away, and some file systems have no modes. */
static void set_permissions(int fd, const struct stat *existing) {
    mode_t mask = umask(0);
    umask(mask);
    mode_t mode = existing ? existing->st_mode & 0777 : 0666 & ~mask;
    if (existing && fchown(fd, existing->st_uid, existing->st_gid) != 0 &&
        fchown(fd, (uid_t)-1, existing->st_gid) != 0) {
        /* The old group's rights must not pass to ours, which gets what everyone has. */
        mode = (mode & ~(mode_t)S_IRWXG) | (mode & S_IRWXO) << 3;
    }
    fchmod(fd, mode);
}

static bool open_beside_target(struct safe_file *file, const struct stat *existing) {
    /* A rename would get round the file's write protection. */
    if (existing && access(file->target, W_OK) != 0)
        return false;
    catch_fatal_signals();
    sigset_t mask = block_signals();
    memcpy(temporary, file->target, sizeof temporary);
    if (replace_name(temporary, ".deburr-XXXXXX"))
        file->fd = mkstemp(temporary);
    temporary_exists = file->fd >= 0;
    sigprocmask(SIG_SETMASK, &mask, NULL);
    if (file->fd < 0)
        return false;
    set_permissions(file->fd, existing);
    return true;
}

static bool open_for_sink(struct safe_file *file, int sink) {
    file->sink = sink;
    if (sink >= 0)
        file->fd = file_open_scratch();
    return file->fd >= 0;
}

static bool open_destination(struct safe_file *file, const char *path) {
    if (strcmp(path, "-") == 0)
        return open_for_sink(file, dup(STDOUT_FILENO));
    struct stat existing;
    if (stat(path, &existing) != 0)
        return errno == ENOENT && *path && follow_links(path, file->target) &&
               open_beside_target(file, NULL);
    /* A file with no links, reached through /dev/fd, has no name to rename to. */
    if (!S_ISREG(existing.st_mode) || existing.st_nlink == 0)
        return open_for_sink(file, open(path, O_WRONLY | O_NOCTTY));
    return follow_links(path, file->target) && open_beside_target(file, &existing);
}

struct safe_file *safe_file_open(const char *path) {
    struct safe_file *file = malloc(sizeof *file);
    if (!file)
        return NULL;
    *file = (struct safe_file){.fd = -1, .sink = -1};
    if (open_destination(file, path))
        return file;
    safe_file_discard(file);
    return NULL;
}

int safe_file_descriptor(const struct safe_file *file) {
    return file->fd;
}

static bool close_once(int *fd) {
    int result = close(*fd);
    *fd = -1;
    return result == 0;
}

static bool copy_to_sink(struct safe_file *file) {
    return lseek(file->fd, 0, SEEK_SET) == 0 && file_copy(file->fd, file->sink) &&
           close_once(&file->sink);
}

static bool rename_to_target(struct safe_file *file) {
    /* Quotas and network disks may report a lack of space only here. EINVAL: nothing to sync. */
    if ((fsync(file->fd) != 0 && errno != EINVAL) || !close_once(&file->fd))
        return false;
    sigset_t mask = block_signals();
    bool renamed = rename(temporary, file->target) == 0;
    temporary_exists = !renamed;
    sigprocmask(SIG_SETMASK, &mask, NULL);
    return renamed;
}

bool safe_file_commit(struct safe_file *file) {
    bool committed = file->sink >= 0 ? copy_to_sink(file) : rename_to_target(file);
    safe_file_discard(file);
    return committed;
}

void safe_file_discard(struct safe_file *file) {
    int cause = errno;
    if (file->fd >= 0)
        close(file->fd);
    if (file->sink >= 0)
        close(file->sink);
    sigset_t mask = block_signals();
    if (temporary_exists)
        unlink(temporary);
    temporary_exists = false;
    sigprocmask(SIG_SETMASK, &mask, NULL);
    free(file);
    errno = cause;
}
