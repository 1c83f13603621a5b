#define _XOPEN_SOURCE 700
#define _FILE_OFFSET_BITS 64

#include "input.h"

#include "file_io.h"
#include "integrity.h"
#include "report.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct input {
    const char *path;
    struct stat identity;
    int fd;
    int64_t length, position; /* in bytes */
    int read_error;           /* the errno of a failed read, which decoders take for the end */
    struct header_patch patches[MAX_HEADER_PATCHES];
    SNDFILE *sndfile;
    SF_INFO info;
    int64_t frames_read;
};

static sf_count_t on_length(void *context) {
    return ((struct input *)context)->length;
}

static sf_count_t on_tell(void *context) {
    return ((struct input *)context)->position;
}

static sf_count_t on_seek(sf_count_t offset, int whence, void *context) {
    struct input *input = context;
    int64_t origin = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? input->position : input->length;
    if (offset < -origin || offset > INT64_MAX - origin)
        return -1;
    input->position = origin + offset;
    return input->position;
}

static void apply_patches(const struct input *input, unsigned char *bytes, int64_t count) {
    for (int p = 0; p < MAX_HEADER_PATCHES; p++) {
        const struct header_patch *patch = &input->patches[p];
        for (int i = 0; i < patch->size; i++) {
            int64_t index = patch->offset + i - input->position;
            if (index >= 0 && index < count)
                bytes[index] = patch->bytes[i];
        }
    }
}

static sf_count_t on_read(void *bytes, sf_count_t count, void *context) {
    struct input *input = context;
    if (count > input->length - input->position)
        count = input->length - input->position;
    if (count <= 0)
        return 0;
    if (!file_read_at(input->fd, input->position, bytes, (size_t)count)) {
        input->read_error = errno;
        return 0;
    }
    apply_patches(input, bytes, count);
    input->position += count;
    return count;
}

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
    input->length = lseek(input->fd, 0, SEEK_END);
    if (input->length < 0)
        return fail(input, strerror(errno));
    return input->length > 0 || fail(input, "it is not an audio file: it has no bytes");
}

static bool open_audio(struct input *input) {
    const char *fault = integrity_check_chunks(input->fd, input->length, input->patches);
    if (!fault)
        fault = integrity_check_ogg(input->fd, input->length);
    if (fault)
        return fail(input, fault);

    SF_VIRTUAL_IO io = {
        .get_filelen = on_length, .seek = on_seek, .read = on_read, .tell = on_tell};
    input->sndfile = sf_open_virtual(&io, SFM_READ, &input->info, input);
    if (input->read_error)
        return fail(input, strerror(input->read_error));
    if (!input->sndfile && sf_error(NULL) == SF_ERR_UNRECOGNISED_FORMAT)
        return fail(input, "it is not an audio file in a known format");
    if (!input->sndfile) {
        report_error("cannot read '%s': the file is truncated, damaged or unsupported (%s)",
                     input->path, sf_strerror(NULL));
        return false;
    }
    if (input->info.frames == SF_COUNT_MAX)
        input->info.frames = -1;
    return true;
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
    if (input->sndfile)
        sf_close(input->sndfile);
    if (input->fd >= 0)
        close(input->fd);
    free(input);
}

const SF_INFO *input_info(const struct input *input) {
    return &input->info;
}

SNDFILE *input_sndfile(const struct input *input) {
    return input->sndfile;
}

bool input_is_at(const struct input *input, const char *path) {
    struct stat other;
    int result = strcmp(path, "-") == 0 ? fstat(STDOUT_FILENO, &other) : stat(path, &other);
    return result == 0 && other.st_dev == input->identity.st_dev &&
           other.st_ino == input->identity.st_ino;
}

/* Other compressed formats, such as MP3, may give only an estimate. */
static bool length_is_exact(const struct input *input) {
    int container = input->info.format & SF_FORMAT_TYPEMASK;
    return container == SF_FORMAT_FLAC || container == SF_FORMAT_OGG;
}

int64_t input_read(struct input *input, float *samples, int64_t frames) {
    /* Asking for more would make the FLAC decoder trip over a tag that follows the audio. */
    int64_t promised = input->info.frames;
    if (promised >= 0 && frames > promised - input->frames_read)
        frames = promised - input->frames_read;
    if (frames == 0)
        return 0;

    int64_t got = sf_readf_float(input->sndfile, samples, frames);
    input->frames_read += got;
    if (input->read_error) {
        fail(input, strerror(input->read_error));
        return -1;
    }
    bool ended_early = got == 0 && promised >= 0;
    if (sf_error(input->sndfile) || (ended_early && length_is_exact(input))) {
        report_error("cannot read '%s': the file is truncated or damaged after %" PRId64 " frames",
                     input->path, input->frames_read);
        return -1;
    }
    if (ended_early)
        report_warning("'%s' may be truncated: it has %" PRId64 " frames, not %" PRId64,
                       input->path, input->frames_read, promised);
    return got;
}
