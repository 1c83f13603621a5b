/* A short call of many channels, a frame at a time. */
#include "voices.h"

#if DEBURR_HAS_VOICES
#include "dc_blocker.h"
#include "piece.h"

/* One frame of the host's buffers, as interleaved floats. Other layouts go through `buffer`. */
static DEBURR_INLINE const float *read_frame(const deburr_audio *audio, size_t frame,
                                             float *buffer) {
    if (audio->layout == DEBURR_INTERLEAVED) {
        return (const float *)audio->in + frame * (size_t)audio->channels;
    }
    for (int c = 0; c < audio->channels; ++c) {
        buffer[c] = audio->layout == DEBURR_PLANAR
                        ? ((const float *const *)audio->in)[c][frame]
                        : (float)((const double *const *)audio->in)[c][frame];
    }
    return buffer;
}

/* write_frame must follow. */
static DEBURR_INLINE float *frame_target(const deburr_audio *audio, size_t frame, float *buffer) {
    return audio->layout == DEBURR_INTERLEAVED
               ? (float *)audio->out + frame * (size_t)audio->channels
               : buffer;
}

static DEBURR_INLINE void write_frame(const deburr_audio *audio, size_t frame,
                                      const float *buffer) {
    for (int c = 0; audio->layout != DEBURR_INTERLEAVED && c < audio->channels; ++c) {
        if (audio->layout == DEBURR_PLANAR) {
            ((float **)audio->out)[c][frame] = buffer[c];
        } else {
            ((double **)audio->out)[c][frame] = (double)buffer[c];
        }
    }
}

/* Whether the stages after the kernel can take all channels at once, as there is no line to read
 * for each, and no ramp that would move along the lanes. */
static bool finishes_together(const deburr *d) {
    return !DEBURR_CAN_SWITCH(d) && !DEBURR_LIMITS(d) && !deburr_mixes(d) &&
           !deburr_gliding(*deburr_ramp_of(d, DEBURR_CEILING));
}

static float next_gain(const deburr *d, const deburr_line *line, int unsettled,
                       const deburr_glide *glide) {
    return unsettled ? *deburr_line_delayed(line, (size_t)d->level_delay, 1) : glide->target;
}

static void finish_together(const deburr *d, float *out) {
    const deburr_control *level = &d->controls[DEBURR_LEVEL];
    const size_t channels = (size_t)d->channels;
    float *wet = d->path.voices->wet;
    deburr_output_stage stage = {NULL, 1, {1, 0, 0, 0}, {0, 0, 0, 0}, d->ceiling};
    if (DEBURR_AUTO_GAIN_IS_ON(d)) {
        const deburr_auto_gain *gain = &d->path.auto_gain;
        stage.level = next_gain(d, &gain->gains, gain->unsettled, &gain->glide);
        d->routines->write_output(&stage, wet, NULL, wet, channels);
    }
    for (int c = 0; deburr_dc_blocker_is_on(d) && c < d->channels; ++c) {
        deburr_dc_blocker_run(d, &d->channel[c], wet + c, 1);
    }
    stage.level = next_gain(d, &d->levels, level->unsettled, &level->glide);
    stage.inverse_ceiling = *deburr_ramp_of(d, DEBURR_CEILING);
    d->routines->write_output(&stage, wet, NULL, out, channels);
}

DEBURR_NOINLINE void deburr_voices_process(deburr *d, const deburr_audio *audio, float *buffer,
                                           size_t frames) {
    for (size_t done = 0; done < frames; ++done) {
        float frame[DEBURR_MAX_CHANNELS];
        deburr_piece_begin(d, 1);
        deburr_voices_arrange(d, true);
        const float *in = read_frame(audio, done, frame);
        deburr_voices_run(d, in);
        if (finishes_together(d)) {
            deburr_voices_remember(d, in);
            finish_together(d, frame_target(audio, done, frame));
            write_frame(audio, done, frame);
        } else if (DEBURR_LIMITS(d)) {
            deburr_piece_run_limited(d, audio, done, buffer, 1);
        } else {
            deburr_piece_run(d, audio, done, buffer, 1);
        }
        deburr_piece_end(d, 1);
    }
}
#endif
