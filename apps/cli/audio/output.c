#define _POSIX_C_SOURCE 200809L
#define _FILE_OFFSET_BITS 64

#include "output.h"

#include "chunks.h"
#include "cli/report.h"
#include "file_io.h"
#include "flac_writer.h"
#include "quantize.h"
#include "safe_file.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BLOCK_SAMPLES = 16384 };

/* Out of 1. The default, 0.4, is meant for delivery, and this file may be worked on further. */
#define VORBIS_QUALITY 0.8

#define FLAC_FAULT "the FLAC encoder failed"

struct output {
    const char *path;
    struct safe_file *file;
    int fd;
    int write_error;  /* the first errno: libsndfile drops those of headers and of closing */
    SNDFILE *sndfile; /* NULL for FLAC */
    struct flac_writer *flac;
    const struct metadata *metadata;
    SF_INFO info;
    int64_t frames_written;
    bool integer;
    struct quantizer quantizer;
    int block[BLOCK_SAMPLES];
};

static sf_count_t on_length(void *context) {
    struct stat status;
    return fstat(((struct output *)context)->fd, &status) == 0 ? status.st_size : -1;
}

static sf_count_t on_seek(sf_count_t offset, int whence, void *context) {
    return lseek(((struct output *)context)->fd, offset, whence);
}

static sf_count_t on_tell(void *context) {
    return on_seek(0, SEEK_CUR, context);
}

static sf_count_t on_write(const void *bytes, sf_count_t count, void *context) {
    struct output *output = context;
    if (!output->write_error && !file_write(output->fd, bytes, (size_t)count))
        output->write_error = errno;
    return output->write_error ? 0 : count;
}

static bool fail(const struct output *output, const char *cause) {
    report_error("cannot write '%s': %s", output->path,
                 output->write_error ? strerror(output->write_error) : cause);
    return false;
}

static void configure_encoder(struct output *output, const struct output_spec *spec) {
    int container = output->info.format & SF_FORMAT_TYPEMASK;
    /* Chosen in case audio of unknown length passed 4 GB: plain WAV will do if it does not. */
    if (container == SF_FORMAT_RF64 && spec->audio.frames < 0)
        sf_command(output->sndfile, SFC_RF64_AUTO_DOWNGRADE, NULL, SF_TRUE);
    /* The PEAK chunk holds the time of day, so that equal runs would give unequal files. */
    if (container == SF_FORMAT_WAV || container == SF_FORMAT_WAVEX)
        sf_command(output->sndfile, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    if ((output->info.format & SF_FORMAT_SUBMASK) == SF_FORMAT_VORBIS) {
        double quality = VORBIS_QUALITY;
        sf_command(output->sndfile, SFC_SET_VBR_ENCODING_QUALITY, &quality, sizeof quality);
    }
    metadata_write_sndfile(output->metadata, output->sndfile, &output->info);
}

static bool start(struct output *output, const struct output_spec *spec) {
    output->file = safe_file_open(output->path);
    if (!output->file)
        return fail(output, strerror(errno));
    output->fd = safe_file_descriptor(output->file);
    SF_VIRTUAL_IO io = {
        .get_filelen = on_length, .seek = on_seek, .write = on_write, .tell = on_tell};
    if ((output->info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC) {
        output->flac = flac_writer_open(io, output, &output->info, output->metadata);
        return output->flac || fail(output, FLAC_FAULT);
    }
    output->sndfile = sf_open_virtual(&io, SFM_WRITE, &output->info, output);
    if (!output->sndfile)
        return fail(output, sf_strerror(NULL));
    configure_encoder(output, spec);
    return true;
}

struct output *output_open(const struct output_spec *spec) {
    static const struct metadata none;
    const struct metadata *metadata = spec->metadata ? spec->metadata : &none;
    int format = format_choose(spec->path, &spec->audio, metadata->has_mask, spec->format);
    if (!format)
        return NULL;
    struct output *output = calloc(1, sizeof *output);
    if (!output) {
        report_error("out of memory");
        return NULL;
    }
    output->path = spec->path;
    output->metadata = metadata;
    output->info = (SF_INFO){
        .samplerate = spec->audio.samplerate, .channels = spec->audio.channels, .format = format};
    output->integer = format_integer_bits(format) > 0;
    if (output->integer)
        output->quantizer = quantizer_make(format_integer_bits(format), spec->ceiling);
    if (!start(output, spec)) {
        output_discard(output);
        return NULL;
    }
    if (spec->ceiling > 0 && format_is_lossy(format))
        report_warning("'%s' is lossy, so its decoded peaks may pass the ceiling", spec->path);
    return output;
}

static bool write_integers(struct output *output, const float *samples, int64_t frames) {
    int64_t channels = output->info.channels, step = BLOCK_SAMPLES / channels;
    for (int64_t done = 0; done < frames; done += step) {
        int64_t count = frames - done < step ? frames - done : step;
        quantize(&output->quantizer, samples + done * channels, output->block,
                 (size_t)(count * channels));
        if (output->flac ? !flac_writer_write(output->flac, output->block, count)
                         : sf_writef_int(output->sndfile, output->block, count) != count)
            return false;
    }
    return true;
}

bool output_write(struct output *output, const float *samples, int64_t frames) {
    output->frames_written += frames;
    if (!format_check_length(output->path, output->info.format, output->info.channels,
                             output->frames_written))
        return false;
    bool written = output->integer ? write_integers(output, samples, frames)
                                   : sf_writef_float(output->sndfile, samples, frames) == frames;
    return (written && !output->write_error) ||
           fail(output, output->flac ? FLAC_FAULT : sf_strerror(output->sndfile));
}

/* Returns a fault or NULL. */
static const char *close_encoder(struct output *output) {
    bool flac_failed = output->flac && !flac_writer_close(output->flac);
    int error = output->sndfile ? sf_close(output->sndfile) : 0;
    output->flac = NULL;
    output->sndfile = NULL;
    return flac_failed ? FLAC_FAULT : error ? sf_error_number(error) : NULL;
}

/* libsndfile puts a mask of its own in place of one that is empty or not a bit to a channel. */
static void restore_mask(struct output *output) {
    struct file_view view = {.fd = output->fd, .length = on_length(output)};
    struct field field;
    if (!chunks_find_mask(&view, &field))
        return;
    uint32_t mask = output->metadata->mask;
    const uint8_t bytes[] = {(uint8_t)mask, (uint8_t)(mask >> 8), (uint8_t)(mask >> 16),
                             (uint8_t)(mask >> 24)};
    on_seek(field.offset, SEEK_SET, output);
    on_write(bytes, sizeof bytes, output);
}

static bool finish(struct output *output) {
    const char *fault = close_encoder(output);
    restore_mask(output);
    if (fault || output->write_error)
        return fail(output, fault);
    bool committed = safe_file_commit(output->file);
    output->file = NULL;
    return committed || fail(output, strerror(errno));
}

bool output_commit(struct output *output) {
    bool finished = finish(output);
    int64_t saturated = output->quantizer.saturated;
    if (finished && saturated)
        report_warning("%" PRId64 " sample%s clipped at full scale in '%s'; lower --level, or use "
                       "--format float",
                       saturated, saturated == 1 ? "" : "s", output->path);
    output_discard(output);
    return finished;
}

void output_discard(struct output *output) {
    close_encoder(output);
    if (output->file)
        safe_file_discard(output->file);
    free(output);
}
