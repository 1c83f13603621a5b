/* A call is cut into pieces, through which each ramp glides wholly or not at all. Unless the call
 * is plain, a piece is at most a tile. */
#ifndef DEBURR_PIECE_H
#define DEBURR_PIECE_H

#include "audio.h"
#include "channel.h"

/* Returns how many of `frames` the next piece takes, and puts its gains in their lines. */
static DEBURR_INLINE size_t deburr_piece_begin(deburr *d, size_t frames) {
    if (DEBURR_IS_PLAIN(d)) {
        frames = deburr_ramp_span(d->input.knob.shape, frames);
        return deburr_glide_span(&d->controls[DEBURR_DRIVE].glide, frames);
    }
    frames = deburr_parameters_span(d, frames < DEBURR_TILE ? frames : (size_t)DEBURR_TILE);
    if (DEBURR_CAN_SWITCH(d)) {
        frames = deburr_switch_span(d, frames);
    }
    if (DEBURR_AUTO_GAIN_IS_ON(d)) {
        frames = deburr_auto_gain_span(d, &d->path, frames);
        if (DEBURR_RUNS_TWO_PATHS(d)) {
            deburr_path *incoming = &d->switcher->path;
            frames = deburr_auto_gain_span(d, incoming, frames);
            deburr_auto_gain_begin(d, &incoming->auto_gain, frames);
        }
        deburr_auto_gain_begin(d, &d->path.auto_gain, frames);
    }
    if (d->controls[DEBURR_LEVEL].unsettled) {
        float *levels = deburr_line_extend(&d->levels, d->level_history, frames);
        d->routines->ramp(deburr_ramp_of(d, DEBURR_LEVEL), levels, frames);
    }
    return frames;
}

static DEBURR_INLINE void deburr_piece_end(deburr *d, size_t frames) {
    if (DEBURR_IS_PLAIN(d) && (size_t)d->input.drive.remaining > frames + 1 &&
        !d->input.knob.shape.remaining) {
        /* The drive is still on the same ramp, and nothing else moves. */
        deburr_control_advance(&d->controls[DEBURR_DRIVE], frames);
        d->input.drive.remaining -= (int)frames;
        return;
    }
    if (DEBURR_HAS_AUTO_GAIN && !DEBURR_IS_PLAIN(d)) {
        deburr_auto_gain_advance(&d->path.auto_gain, frames);
        if (DEBURR_RUNS_TWO_PATHS(d)) {
            deburr_auto_gain_advance(&d->switcher->path.auto_gain, frames);
        }
    }
    deburr_parameters_advance(d, frames);
    if (DEBURR_CAN_SWITCH(d)) {
        deburr_switch_advance(d, frames);
    }
}

/* The limiter links the channels, so all go into it before any comes out. */
static DEBURR_INLINE void deburr_piece_run_limited(const deburr *d, const deburr_audio *audio,
                                                   size_t from, float *buffer, size_t frames) {
    for (int c = 0; c < audio->channels; ++c) {
        deburr_channel_run_stages(d, c,
                                  deburr_audio_read(d->routines, audio, c, from, buffer, frames),
                                  deburr_true_peak_input(d->limiter, c, frames), frames);
    }
    deburr_true_peak_run(d->limiter, audio->channels, *deburr_ramp_of(d, DEBURR_CEILING),
                         d->ceiling, frames);
    for (int c = 0; c < audio->channels; ++c) {
        deburr_true_peak_output(d->limiter, c, deburr_audio_target(audio, c, from, buffer), frames);
        deburr_audio_write(d->routines, audio, c, from, buffer, frames);
    }
}

static DEBURR_INLINE void deburr_piece_run(const deburr *d, const deburr_audio *audio, size_t from,
                                           float *buffer, size_t frames) {
    if (!DEBURR_COMPACT && audio->layout == DEBURR_INTERLEAVED && audio->channels == 2 &&
        frames >= DEBURR_WORTH_A_CALL && d->routines->split_stereo) {
        deburr_channel_run_stereo(d, (const float *)audio->in + 2 * from,
                                  (float *)audio->out + 2 * from, buffer, frames);
        return;
    }
    for (int c = 0; c < audio->channels; ++c) {
        const float *in = deburr_audio_read(d->routines, audio, c, from, buffer, frames);
        deburr_channel_run(d, c, in, deburr_audio_target(audio, c, from, buffer), frames);
        deburr_audio_write(d->routines, audio, c, from, buffer, frames);
    }
}

#endif
