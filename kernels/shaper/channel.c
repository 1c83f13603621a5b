#include "channel.h"

#include "dc_blocker.h"
#include "wet.h"

/* Appends up to a tile to the dry line, and returns where the new frames are. */
static DEBURR_INLINE const float *remember(deburr_channel *channel, size_t history, const float *in,
                                           size_t frames) {
    float *line = deburr_line_extend(&channel->line, history, frames);
    size_t i = 0;
    for (; i + DEBURR_PAST <= frames; i += DEBURR_PAST) {
        DEBURR_COPY(line + i, in + i, DEBURR_PAST * sizeof *in);
    }
    for (size_t k = 0; k < DEBURR_PAST - 1 && i + k < frames; ++k) {
        line[i + k] = in[i + k];
    }
    return line;
}

/* The level, the mix and the ceiling, unless that is the limiter's. `line` is the piece's place in
 * the dry line, or NULL if nothing is mixed. */
static void run_output_stage(const deburr *d, const float *wet, const float *line, float *scratch,
                             float *out, size_t frames) {
    const deburr_control *level = &d->controls[DEBURR_LEVEL];
    const float *levels =
        level->unsettled ? deburr_line_delayed(&d->levels, (size_t)d->level_delay, frames) : NULL;
    const deburr_ramp off = {0, 0, 0, 0};
    const deburr_output_stage stage = {levels, level->glide.target, *deburr_ramp_of(d, DEBURR_MIX),
                                       DEBURR_LIMITS(d) ? off : *deburr_ramp_of(d, DEBURR_CEILING),
                                       d->ceiling};
    if (line) {
        d->routines->dry(&d->path.dry, line, scratch, frames);
        if (DEBURR_RUNS_TWO_PATHS(d)) {
            deburr_switch_fade_dry(d, line, scratch, frames);
        }
    }
    d->routines->write_output(&stage, wet, line ? scratch : NULL, out, frames);
}

DEBURR_NOINLINE void deburr_channel_run_stages(const deburr *d, int c, const float *in, float *out,
                                               size_t frames) {
    DEBURR_ALIGNED float wet[DEBURR_TILE_BUFFER];
    DEBURR_ALIGNED float scratch[DEBURR_BIAS_SCRATCH]; /* the bias, and then the dry signal */
    const float *line = NULL;
    if (DEBURR_COMPACT || deburr_mixes(d) || !deburr_channel_remember_end(d, c, in, frames)) {
        line = remember(&d->channel[c], d->line_history, in, frames);
    }
    deburr_wet_run(d, &d->path, &d->input, c, in, wet, scratch, frames);
    if (DEBURR_RUNS_TWO_PATHS(d)) {
        deburr_switch_fade_wet(d, c, in, wet, scratch, frames);
    }
    if (deburr_dc_blocker_is_on(d)) {
        deburr_dc_blocker_run(d, &d->channel[c], wet, frames);
    }
    run_output_stage(d, wet, deburr_mixes(d) ? line : NULL, scratch, out, frames);
}

#if !DEBURR_COMPACT
DEBURR_NOINLINE void deburr_channel_run_remembering(const deburr *d, int c, const float *in,
                                                    float *out, size_t frames) {
    deburr_channel *channel = &d->channel[c];
    const size_t history = d->line_history;
    size_t done = 0;
    if (frames >= history) {
        DEBURR_COPY(channel->line.frames, in + (frames - history), history * sizeof *in);
        channel->line.end = history;
        done = frames;
    }
    for (; done < frames; done += DEBURR_TILE) {
        remember(channel, history, in + done,
                 frames - done < DEBURR_TILE ? frames - done : (size_t)DEBURR_TILE);
    }
    d->path.kernel(deburr_path_state(&d->path, c), &d->input, in, out, frames);
}

DEBURR_NOINLINE void deburr_channel_run_stereo(const deburr *d, const float *in, float *out,
                                               float *left, size_t frames) {
    DEBURR_ALIGNED float right[DEBURR_TILE];
    d->routines->split_stereo(in, left, right, frames);
    deburr_channel_run(d, 0, left, left, frames);
    deburr_channel_run(d, 1, right, right, frames);
    d->routines->join_stereo(left, right, out, frames);
}
#endif
