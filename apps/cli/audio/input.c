#define _XOPEN_SOURCE 700
#define _FILE_OFFSET_BITS 64

#include "input.h"

#include "cli/report.h"
#include "decoder.h"
#include "file_io.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct input {
    const char *path;
    struct stat identity;
    int fd;
    const struct decoder *decoder;
    struct decoding decoding;
};

static bool fail(const struct input *input, const char *cause) {
    report_error("cannot read '%s': %s", input->path, cause);
    return false;
}

/* Checking a file, and decoding most formats, needs seeking. */
static bool move_pipe_to_disk(struct input *input) {
    int scratch = file_open_scratch();
    bool copied = scratch >= 0 && file_copy(input->fd, scratch);
    if (!copied)
        report_error("cannot copy '%s' to a temporary file: %s", input->path, strerror(errno));
    close(input->fd);
    input->fd = scratch;
    return copied;
}

static bool open_bytes(struct input *input) {
    bool standard = strcmp(input->path, "-") == 0;
    input->fd = standard ? dup(STDIN_FILENO) : open(input->path, O_RDONLY | O_NOCTTY);
    if (input->fd < 0 || fstat(input->fd, &input->identity) != 0)
        return fail(input, strerror(errno));
    mode_t mode = input->identity.st_mode;
    if (S_ISDIR(mode))
        return fail(input, strerror(EISDIR));
    if (S_ISCHR(mode) || S_ISBLK(mode))
        return fail(input, "it is a device, not an audio file");
    if (!S_ISREG(mode) && !move_pipe_to_disk(input))
        return false;
    int64_t length = lseek(input->fd, 0, SEEK_END);
    if (length < 0)
        return fail(input, strerror(errno));
    input->decoding.view = (struct file_view){.fd = input->fd, .length = length};
    return length > 0 || fail(input, "it is not an audio file: it has no bytes");
}

/* Reports it if the decoder or the reading under it has failed. */
static bool check_decoding(const struct input *input) {
    const struct decoding *decoding = &input->decoding;
    if (decoding->view.error)
        return fail(input, strerror(decoding->view.error));
    if (decoding->metadata.out_of_memory)
        return fail(input, FAULT_MEMORY);
    return !decoding->fault || fail(input, decoding->fault);
}

/* Drops any number of tags, and the padding after each. With `metadata`, also reads them. */
static void drop_leading_tags(struct file_view *view, struct metadata *metadata) {
    for (;;) {
        struct file_view tag = *view;
        tag.length = view_tag_size(view, 0);
        if (!tag.length || tag.length > view->length)
            return;
        if (metadata)
            mpeg_read_tag(tag, metadata);
        view_drop_front(view, view_skip_zeros(view, tag.length));
    }
}

static void close_decoder(struct input *input) {
    if (input->decoding.state)
        input->decoder->close(input->decoding.state);
    input->decoding.state = NULL;
}

/* A tag in front is an MP3 file's main one, so it is read first. It yields to a container's own
 * tags, and adds nothing to FLAC's. */
static bool open_decoder(struct input *input, struct file_view whole) {
    struct decoding *decoding = &input->decoding;
    if (input->decoder == &mpeg_decoder)
        drop_leading_tags(&whole, &decoding->metadata);
    bool opened = input->decoder->open(decoding);
    if (opened && input->decoder == &sndfile_decoder)
        drop_leading_tags(&whole, &decoding->metadata);
    return opened;
}

static bool open_audio(struct input *input) {
    /* MPEG comes last, since it has no magic number. */
    static const struct decoder *const decoders[] = {&flac_decoder, &sndfile_decoder, &mpeg_decoder,
                                                     NULL};
    struct decoding *decoding = &input->decoding;
    struct file_view whole = decoding->view;
    decoding->path = input->path;
    drop_leading_tags(&decoding->view, NULL);
    for (int i = 0; decoders[i]; i++) {
        input->decoder = decoders[i];
        bool opened = open_decoder(input, whole);
        if (!check_decoding(input))
            return false;
        if (opened)
            return true;
        close_decoder(input);
    }
    return fail(input, "it is not an audio file in a known format");
}

struct input *input_open(const char *path) {
    struct input *input = calloc(1, sizeof *input);
    if (!input) {
        report_error("out of memory");
        return NULL;
    }
    input->path = path;
    if (open_bytes(input) && open_audio(input))
        return input;
    input_close(input);
    return NULL;
}

void input_close(struct input *input) {
    close_decoder(input);
    metadata_free(&input->decoding.metadata);
    if (input->fd >= 0)
        close(input->fd);
    free(input);
}

const SF_INFO *input_info(const struct input *input) {
    return &input->decoding.info;
}

const struct metadata *input_metadata(const struct input *input) {
    return &input->decoding.metadata;
}

bool input_is_at(const struct input *input, const char *path) {
    struct stat other;
    int result = strcmp(path, "-") == 0 ? fstat(STDOUT_FILENO, &other) : stat(path, &other);
    return result == 0 && other.st_dev == input->identity.st_dev &&
           other.st_ino == input->identity.st_ino;
}

int64_t input_read(struct input *input, float *samples, int64_t frames) {
    if (input->decoding.ended)
        return 0;
    int64_t got = input->decoder->read(&input->decoding, samples, frames);
    input->decoding.frames_read += got;
    return check_decoding(input) ? got : -1;
}
