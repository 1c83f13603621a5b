/* One channel's way around its kernel, which itself drives, upsamples, shapes and downsamples.
 *
 * A plain call, in which every parameter but the drive and the shape is neutral, goes straight to
 * the kernel. Any other passes through the stages, and a stage at its neutral value is skipped. */
#ifndef DEBURR_CHANNEL_H
#define DEBURR_CHANNEL_H

#include "instance.h"

/* Keeps the end of a call of any length in the dry line, and runs the kernel. */
void deburr_channel_run_remembering(const deburr *d, int c, const float *in, float *out,
                                    size_t frames);
/* Up to a tile, through every stage but the limiter. */
void deburr_channel_run_stages(const deburr *d, int c, const float *in, float *out, size_t frames);
/* Up to a tile of interleaved stereo, which shuffles can take apart. `left` is room for a tile. */
void deburr_channel_run_stereo(const deburr *d, const float *in, float *out, float *left,
                               size_t frames);

/* A compact build leaves the short cuts out. */
#define DEBURR_IS_PLAIN(d) (!DEBURR_COMPACT && (d)->plain)
#define DEBURR_IS_AT_REST(d)                                                                       \
    (DEBURR_IS_PLAIN(d) && !((d)->input.drive.remaining | (d)->input.knob.shape.remaining))

static DEBURR_INLINE bool deburr_mixes(const deburr *d) {
    const deburr_ramp *mix = deburr_ramp_of(d, DEBURR_MIX);
    return mix->target != 1 || deburr_gliding(*mix);
}

/* Whether the shortest line can be replaced by the end of a call, and if so does that. */
static DEBURR_INLINE bool deburr_channel_remember_end(const deburr *d, int c, const float *in,
                                                      size_t frames) {
    if (d->line_history != DEBURR_PAST || frames < DEBURR_PAST) {
        return false;
    }
    deburr_line *line = &d->channel[c].line;
    DEBURR_COPY(line->frames, in + (frames - DEBURR_PAST), DEBURR_PAST * sizeof *in);
    line->end = DEBURR_PAST;
    return true;
}

/* At factor 1 a short block takes a few nanoseconds, so even saving registers would show. */
static DEBURR_INLINE void deburr_channel_run_plain(const deburr *d, int c, const float *in,
                                                   float *out, size_t frames) {
    if (deburr_channel_remember_end(d, c, in, frames)) {
        d->path.kernel(deburr_path_state(&d->path, c), &d->input, in, out, frames);
    } else {
        deburr_channel_run_remembering(d, c, in, out, frames);
    }
}

static DEBURR_INLINE void deburr_channel_run(const deburr *d, int c, const float *in, float *out,
                                             size_t frames) {
    if (DEBURR_IS_PLAIN(d)) {
        deburr_channel_run_plain(d, c, in, out, frames);
    } else {
        deburr_channel_run_stages(d, c, in, out, frames);
    }
}

#endif
