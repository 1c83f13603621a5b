#define _FILE_OFFSET_BITS 64

#include "decoder.h"

#include "cli/report.h"
#include "id3.h"

#include <inttypes.h>
#include <mpg123.h>

static ssize_t on_read(void *view, void *bytes, size_t count) {
    return (ssize_t)view_read(view, bytes, count);
}

static off_t on_seek(void *view, off_t offset, int whence) {
    return view_seek(view, offset, whence);
}

/* Decodes to floats at the stream's own rate, and looks past any amount of junk. */
static mpg123_handle *open_handle(struct file_view *view) {
    mpg123_handle *handle = mpg123_new(NULL, NULL);
    if (!handle)
        return NULL;
    mpg123_param(handle, MPG123_ADD_FLAGS, MPG123_QUIET | MPG123_FORCE_FLOAT | MPG123_GAPLESS, 0);
    mpg123_param(handle, MPG123_REMOVE_FLAGS, MPG123_AUTO_RESAMPLE, 0);
    mpg123_param(handle, MPG123_RESYNC_LIMIT, -1, 0);
    view->position = 0;
    if (mpg123_replace_reader_handle(handle, on_read, on_seek, NULL) == MPG123_OK &&
        mpg123_open_handle(handle, view) == MPG123_OK)
        return handle;
    mpg123_delete(handle);
    return NULL;
}

void mpeg_read_tag(struct file_view view, struct metadata *metadata) {
    mpg123_handle *handle = open_handle(&view);
    if (!handle)
        return;
    /* The search for a first frame fails, but parses the tag on its way. */
    mpg123_getformat(handle, NULL, NULL, NULL);
    id3_copy(handle, metadata);
    mpg123_delete(handle);
}

bool mpeg_starts(struct file_view *view) {
    uint8_t bytes[2];
    return view_read_at(view, 0, bytes, sizeof bytes) && bytes[0] == 0xff && bytes[1] >= 0xe0 &&
           (bytes[1] & 6) != 0;
}

/* Counts the bytes in runs of frames, and stops once they pass `limit`. Any long stretch of bytes
 * holds a few frames by chance, but not several in a row. */
static bool has_more_audio_than(struct file_view view, int64_t limit) {
    enum { MIN_RUN = 4 };
    mpg123_handle *handle = open_handle(&view);
    if (!handle)
        return false;
    int64_t found = 0, expected_at = -1, run_frames = 0, run_bytes = 0;
    while (found <= limit) {
        int status = mpg123_framebyframe_next(handle);
        struct mpg123_frameinfo frame;
        if ((status != MPG123_OK && status != MPG123_NEW_FORMAT) ||
            mpg123_info(handle, &frame) != MPG123_OK)
            break;
        /* A frame of the free format is whatever lies between two headers, so it proves nothing. */
        if (mpg123_framepos(handle) != expected_at || !frame.bitrate)
            run_frames = run_bytes = 0;
        expected_at = mpg123_framepos(handle) + frame.framesize;
        run_bytes += frame.framesize;
        if (++run_frames >= MIN_RUN) {
            found += run_bytes;
            run_bytes = 0;
        }
    }
    mpg123_delete(handle);
    return found > limit;
}

/* The length in a Xing or Info header, or 0. Given the file's size, libmpg123 would estimate. */
static int64_t stated_frames(mpg123_handle *handle, const struct file_view *view) {
    mpg123_set_filesize(handle, 0);
    int64_t frames = mpg123_length(handle);
    mpg123_set_filesize(handle, view->length);
    return frames;
}

/* Negative if unknown. The scan has its own handle: one that has met junk in another format
 * does not come back to the same first sample. */
static int64_t count_frames(struct file_view view) {
    mpg123_handle *handle = open_handle(&view);
    int64_t frames = handle && mpg123_scan(handle) == MPG123_OK ? mpg123_length(handle) : -1;
    mpg123_delete(handle);
    return frames;
}

static bool open_mpeg(struct decoding *decoding) {
    struct file_view *view = &decoding->view;
    /* With no magic number to go by, a file that starts oddly must be mostly audio. */
    if (!mpeg_starts(view) && !has_more_audio_than(*view, view_length_without_end_tags(view) / 2))
        return false;
    mpg123_handle *handle = decoding->state = open_handle(view);
    if (!handle)
        return decoding_fail(decoding, FAULT_MEMORY);
    long rate;
    int channels;
    if (mpg123_getformat(handle, &rate, &channels, NULL) != MPG123_OK)
        return false;
    id3_copy(handle, &decoding->metadata);
    int64_t stated = stated_frames(handle, view);
    decoding->info = (SF_INFO){.frames = count_frames(*view),
                               .samplerate = (int)rate,
                               .channels = channels,
                               .format = SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III};
    if (decoding->info.frames >= 0 && decoding->info.frames < stated)
        report_warning("'%s' may be truncated: it has %" PRId64 " frames, not %" PRId64,
                       decoding->path, (int64_t)decoding->info.frames, stated);
    return true;
}

/* A frame in another format is either the start of another stream, or junk after this one. */
static void stop_at_new_format(struct decoding *decoding) {
    struct file_view rest = decoding->view;
    view_drop_front(&rest, mpg123_framepos(decoding->state));
    if (has_more_audio_than(rest, 0))
        decoding->fault = "its sample rate or channel count changes midway";
    decoding->ended = true;
}

static int64_t read_mpeg(struct decoding *decoding, float *samples, int64_t frames) {
    size_t frame_bytes = (size_t)decoding->info.channels * sizeof *samples, got = 0;
    int status = mpg123_read(decoding->state, samples, (size_t)frames * frame_bytes, &got);
    /* A stream may stop anywhere, even within a frame. */
    bool at_end = decoding->view.position >= decoding->view.length;
    if (status == MPG123_NEW_FORMAT)
        stop_at_new_format(decoding);
    else if (status != MPG123_OK && status != MPG123_DONE && !at_end)
        decoding->fault = FAULT_DAMAGED;
    return (int64_t)(got / frame_bytes);
}

static void close_mpeg(void *handle) {
    mpg123_delete(handle);
}

const struct decoder mpeg_decoder = {open_mpeg, read_mpeg, close_mpeg};
