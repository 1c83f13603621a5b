/* The audio path around a kernel, which itself drives, upsamples, shapes and downsamples.
 *
 * A plain call, in which every parameter but the drive and the shape is neutral, goes straight to
 * the kernel. Any other is cut into pieces of at most a tile, through which each ramp glides wholly
 * or not at all. A piece passes through the stages in `run_stages`, and a stage at its neutral
 * value is skipped.
 */
#include "audio.h"
#include "dc_blocker.h"
#include "voices_audio.h"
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

/* Whether the shortest line can be replaced by the end of a call, and if so does that. */
static DEBURR_INLINE bool remember_end(const deburr *d, int c, const float *in, size_t frames) {
    if (d->line_history != DEBURR_PAST || frames < DEBURR_PAST) {
        return false;
    }
    deburr_line *line = &d->channel[c].line;
    DEBURR_COPY(line->frames, in + (frames - DEBURR_PAST), DEBURR_PAST * sizeof *in);
    line->end = DEBURR_PAST;
    return true;
}

/* Keeps the end of a call of any length in the dry line, and runs the kernel. */
static DEBURR_NOINLINE void run_remembering(const deburr *d, int c, const float *in, float *out,
                                            size_t frames) {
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

/* At factor 1 a short block takes a few nanoseconds, so even saving registers would show. */
static DEBURR_INLINE void run_plain(const deburr *d, int c, const float *in, float *out,
                                    size_t frames) {
    if (remember_end(d, c, in, frames)) {
        d->path.kernel(deburr_path_state(&d->path, c), &d->input, in, out, frames);
    } else {
        run_remembering(d, c, in, out, frames);
    }
}

static DEBURR_INLINE bool mixes(const deburr *d) {
    const deburr_ramp *mix = deburr_ramp_of(d, DEBURR_MIX);
    return mix->target != 1 || deburr_gliding(*mix);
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

static DEBURR_NOINLINE void run_stages(const deburr *d, int c, const float *in, float *out,
                                       size_t frames) {
    DEBURR_ALIGNED float wet[DEBURR_TILE_BUFFER];
    DEBURR_ALIGNED float
        scratch[DEBURR_BIAS_SCRATCH]; /* for the bias, and then for the dry signal */
    const float *line = NULL;
    if (DEBURR_COMPACT || mixes(d) || !remember_end(d, c, in, frames)) {
        line = remember(&d->channel[c], d->line_history, in, frames);
    }
    deburr_wet_run(d, &d->path, &d->input, c, in, wet, scratch, frames);
    if (DEBURR_RUNS_TWO_PATHS(d)) {
        deburr_switch_fade_wet(d, c, in, wet, scratch, frames);
    }
    if (deburr_dc_blocker_is_on(d)) {
        deburr_dc_blocker_run(d, &d->channel[c], wet, frames);
    }
    run_output_stage(d, wet, mixes(d) ? line : NULL, scratch, out, frames);
}

/* A compact build leaves the short cuts out. */
static DEBURR_INLINE bool is_plain(const deburr *d) {
    return !DEBURR_COMPACT && d->plain;
}

static DEBURR_INLINE bool is_at_rest(const deburr *d) {
    return is_plain(d) && !(d->input.drive.remaining | d->input.knob.shape.remaining);
}

/* Returns how many of `frames` the next piece takes, and puts its gains in their lines. */
static size_t begin_piece(deburr *d, size_t frames) {
    if (is_plain(d)) {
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

static void end_piece(deburr *d, size_t frames) {
    if (is_plain(d) && (size_t)d->input.drive.remaining > frames + 1 &&
        !d->input.knob.shape.remaining) {
        /* The drive is still on the same ramp, and nothing else moves. */
        deburr_control_advance(&d->controls[DEBURR_DRIVE], frames);
        d->input.drive.remaining -= (int)frames;
        return;
    }
    if (DEBURR_HAS_AUTO_GAIN && !is_plain(d)) {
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
static DEBURR_INLINE void run_limited(const deburr *d, const deburr_audio *audio, size_t from,
                                      float *buffer, size_t frames) {
    for (int c = 0; c < audio->channels; ++c) {
        run_stages(d, c, deburr_audio_read(d->routines, audio, c, from, buffer, frames),
                   deburr_true_peak_input(d->limiter, c, frames), frames);
    }
    deburr_true_peak_run(d->limiter, audio->channels, *deburr_ramp_of(d, DEBURR_CEILING),
                         d->ceiling, frames);
    for (int c = 0; c < audio->channels; ++c) {
        deburr_true_peak_output(d->limiter, c, deburr_audio_target(audio, c, from, buffer), frames);
        deburr_audio_write(d->routines, audio, c, from, buffer, frames);
    }
}

static DEBURR_INLINE void run_channel(const deburr *d, int c, const float *in, float *out,
                                      size_t frames) {
    if (is_plain(d)) {
        run_plain(d, c, in, out, frames);
    } else {
        run_stages(d, c, in, out, frames);
    }
}

/* Up to a tile of interleaved stereo, which shuffles can take apart. */
static DEBURR_NOINLINE void run_stereo(const deburr *d, const float *in, float *out,
                                       size_t frames) {
    DEBURR_ALIGNED float sides[2][DEBURR_TILE];
    d->routines->split_stereo(in, sides[0], sides[1], frames);
    run_channel(d, 0, sides[0], sides[0], frames);
    run_channel(d, 1, sides[1], sides[1], frames);
    d->routines->join_stereo(sides[0], sides[1], out, frames);
}

static DEBURR_INLINE void run_piece(const deburr *d, const deburr_audio *audio, size_t from,
                                    float *buffer, size_t frames) {
    if (!DEBURR_COMPACT && audio->layout == DEBURR_INTERLEAVED && audio->channels == 2 &&
        frames >= DEBURR_WORTH_A_CALL) {
        run_stereo(d, (const float *)audio->in + 2 * from, (float *)audio->out + 2 * from, frames);
        return;
    }
    for (int c = 0; c < audio->channels; ++c) {
        const float *in = deburr_audio_read(d->routines, audio, c, from, buffer, frames);
        run_channel(d, c, in, deburr_audio_target(audio, c, from, buffer), frames);
        deburr_audio_write(d->routines, audio, c, from, buffer, frames);
    }
}

#if DEBURR_HAS_VOICES
static DEBURR_INLINE void remember_frame(const deburr *d, const float *in) {
    deburr_channel *const channel = d->channel;
    const size_t history = d->line_history;
    for (int c = 0, channels = d->channels; c < channels; ++c) {
        *deburr_line_extend(&channel[c].line, history, 1) = in[c];
    }
}

/* Whether the stages after the kernel can take all channels at once, as there is no line to read
 * for each, and no ramp that would move along the lanes. */
static bool finishes_together(const deburr *d) {
    const deburr_ramp *mix = deburr_ramp_of(d, DEBURR_MIX);
    return !DEBURR_CAN_SWITCH(d) && !DEBURR_LIMITS(d) && mix->target == 1 &&
           !deburr_gliding(*mix) && !deburr_gliding(*deburr_ramp_of(d, DEBURR_CEILING));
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

/* Each frame is a piece, whose kernels run across the channels. */
static DEBURR_NOINLINE void run_voices(deburr *d, const deburr_audio *audio, float *buffer,
                                       size_t frames) {
    for (size_t done = 0; done < frames; ++done) {
        float frame[DEBURR_MAX_CHANNELS];
        begin_piece(d, 1);
        deburr_voices_arrange(d, true);
        const float *in = deburr_audio_read_frame(audio, done, frame);
        deburr_voices_run(d, in);
        if (finishes_together(d)) {
            remember_frame(d, in);
            finish_together(d, deburr_audio_frame_target(audio, done, frame));
            deburr_audio_write_frame(audio, done, frame);
        } else if (DEBURR_LIMITS(d)) {
            run_limited(d, audio, done, buffer, 1);
        } else {
            run_piece(d, audio, done, buffer, 1);
        }
        end_piece(d, 1);
    }
}
#endif

static DEBURR_NOINLINE void run_pieces(deburr *d, deburr_layout layout, int channels,
                                       const void *in, void *out, size_t frames) {
    const deburr_audio audio = {layout, channels, in, out};
    const size_t most = layout == DEBURR_PLANAR ? frames : (size_t)DEBURR_TILE;
    float buffer[DEBURR_TILE];
#if DEBURR_HAS_VOICES
    if (d->path.voices && frames) {
        if (deburr_voices_suit(d, channels, frames)) {
            run_voices(d, &audio, buffer, frames);
            return;
        }
        deburr_voices_arrange(d, false);
    }
#endif
    for (size_t done = 0, n; done < frames; done += n) {
        n = begin_piece(d, frames - done < most ? frames - done : most);
        if (DEBURR_LIMITS(d)) {
            run_limited(d, &audio, done, buffer, n);
        } else {
            run_piece(d, &audio, done, buffer, n);
        }
        end_piece(d, n);
    }
}

void deburr_process(deburr *instance, const float *const *in, float *const *out, size_t frames) {
    if (is_at_rest(instance) && instance->channels == 1 && frames) {
        run_plain(instance, 0, in[0], out[0], frames);
    } else {
        run_pieces(instance, DEBURR_PLANAR, instance->channels, in, (void *)out, frames);
    }
}

void deburr_process_mono(deburr *instance, const float *in, float *out, size_t frames) {
    if (instance->channels == 1) {
        deburr_process(instance, &in, &out, frames);
    } else {
        run_pieces(instance, DEBURR_PLANAR, 1, &in, &out, frames);
    }
}

void deburr_process_interleaved(deburr *instance, const float *in, float *out, size_t frames) {
#if DEBURR_HAS_VOICES
    if (frames == 1 && is_at_rest(instance) && DEBURR_IS_INTERLEAVED(&instance->path)) {
        remember_frame(instance, in);
        deburr_voices_step(instance, instance->path.voices, &instance->input, in, out);
        return;
    }
#endif
    if (!DEBURR_COMPACT && instance->channels == 1) {
        deburr_process(instance, &in, &out, frames);
    } else {
        run_pieces(instance, DEBURR_INTERLEAVED, instance->channels, in, out, frames);
    }
}

#if DEBURR_HAS_DOUBLE
void deburr_process_double(deburr *instance, const double *const *in, double *const *out,
                           size_t frames) {
    run_pieces(instance, DEBURR_DOUBLES, instance->channels, in, (void *)out, frames);
}
#endif
