#include "decoder.h"

#include "chunks.h"
#include "cli/report.h"
#include "ogg_pages.h"

#include <stdio.h>
#include <stdlib.h>

/* An end marker, or the last packet of a MIDI sample dump. */
enum { MAX_UNREAD_BYTES = 127 };

struct sndfile_state {
    SNDFILE *file;
    bool framing_checked;
    char fault[256];
};

static sf_count_t on_length(void *view) {
    return ((struct file_view *)view)->length;
}

static sf_count_t on_tell(void *view) {
    return ((struct file_view *)view)->position;
}

static sf_count_t on_seek(sf_count_t offset, int whence, void *view) {
    return view_seek(view, offset, whence);
}

static sf_count_t on_read(void *bytes, sf_count_t count, void *view) {
    return count > 0 ? (sf_count_t)view_read(view, bytes, (size_t)count) : 0;
}

static bool is_mpeg(int format) {
    int codec = format & SF_FORMAT_SUBMASK;
    return codec >= SF_FORMAT_MPEG_LAYER_I && codec <= SF_FORMAT_MPEG_LAYER_III;
}

static bool open_sndfile(struct decoding *decoding) {
    struct file_view *view = &decoding->view;
    if (mpeg_starts(view))
        return false;
    struct sndfile_state *state = decoding->state = calloc(1, sizeof *state);
    if (!state)
        return decoding_fail(decoding, FAULT_MEMORY);
    struct chunk_report chunks = chunks_mend(view);
    decoding->fault = chunks.fault ? chunks.fault : ogg_check_pages(view);
    if (decoding->fault)
        return false;
    state->framing_checked = chunks.checked || view_has(view, 0, "OggS");

    SF_VIRTUAL_IO io = {
        .get_filelen = on_length, .seek = on_seek, .read = on_read, .tell = on_tell};
    state->file = sf_open_virtual(&io, SFM_READ, &decoding->info, view);
    if (!state->file) {
        snprintf(state->fault, sizeof state->fault,
                 "the file is truncated, damaged or unsupported (%s)", sf_strerror(NULL));
        return decoding_fail(decoding,
                             sf_error(NULL) == SF_ERR_UNRECOGNISED_FORMAT ? NULL : state->fault);
    }
    if (decoding->info.frames == SF_COUNT_MAX)
        decoding->info.frames = -1;
    metadata_read_sndfile(&decoding->metadata, state->file, decoding->info.channels);
    /* A WAV file can hold MPEG audio. */
    if (is_mpeg(decoding->info.format))
        return false;
    struct field mask;
    if (chunks_find_mask(view, &mask))
        metadata_set_mask(&decoding->metadata, (uint32_t)mask.value, decoding->info.channels);
    if (chunks.extended)
        report_warning("'%s' holds more than its header states; the rest is read as audio",
                       decoding->path);
    return true;
}

static int64_t read_sndfile(struct decoding *decoding, float *samples, int64_t frames) {
    struct sndfile_state *state = decoding->state;
    struct file_view *view = &decoding->view;
    int64_t got = sf_readf_float(state->file, samples, frames);
    if (sf_error(state->file) || (!got && decoding->frames_read < decoding->info.frames))
        decoding->fault = FAULT_DAMAGED;
    /* In the simpler formats nothing follows the audio, so what is left over was missed. */
    else if (!got && !state->framing_checked &&
             view_length_without_end_tags(view) - view->position > MAX_UNREAD_BYTES)
        decoding->fault = "the length in its header is less than the file holds";
    return got;
}

static void close_sndfile(void *context) {
    struct sndfile_state *state = context;
    if (state->file)
        sf_close(state->file);
    free(state);
}

const struct decoder sndfile_decoder = {open_sndfile, read_sndfile, close_sndfile};
