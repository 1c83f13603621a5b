/* The audio path around a kernel. A stage at its neutral value is skipped. */
#include "instance.h"

#include "memory.h"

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

static DEBURR_NOINLINE void run_remembering(const deburr *d, deburr_channel *channel,
                                            const float *in, float *out, size_t frames) {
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
    d->kernel(&channel->state, &d->input, in, out, frames);
}

/* At factor 1 a short block takes a few nanoseconds, so even saving registers would show. */
static DEBURR_INLINE void run_plain(const deburr *d, deburr_channel *channel, const float *in,
                                    float *out, size_t frames) {
    if (d->line_history == DEBURR_PAST && frames >= DEBURR_PAST) {
        DEBURR_COPY(channel->line.frames, in + (frames - DEBURR_PAST), DEBURR_PAST * sizeof *in);
        channel->line.end = DEBURR_PAST;
        d->kernel(&channel->state, &d->input, in, out, frames);
    } else {
        run_remembering(d, channel, in, out, frames);
    }
}

/* shape(u + bias) - shape(bias) at factor 1. The kernel computes both, so silence cancels. */
static void run_biased(const deburr *d, deburr_kernel_state *state, const float *in, float *wet,
                       size_t frames) {
    static const deburr_input_stage unity = {
        {1, 0, 0, 0}, DEBURR_LEAST, 2 * DEBURR_INPUT_LIMIT, NULL, false};
    const size_t moving = d->input.bias_moves ? frames : 1;
    deburr_kernel_state silent = *state;
    float buffer[DEBURR_TILE_BUFFER];
    d->routines->drive(&d->input, 0, in, buffer, frames);
    d->routines->add(buffer, d->input.bias, 1, frames);
    d->kernel(state, &unity, buffer, wet, frames);
    DEBURR_COPY(silent.past + DEBURR_WIDEST - DEBURR_PAST, d->bias_line,
                DEBURR_PAST * sizeof *buffer);
    d->kernel(&silent, &unity, d->input.bias, buffer, moving);
    if (moving < frames) {
        deburr_fill(buffer, buffer[0], DEBURR_TILE);
    }
    d->routines->add(wet, buffer, -1, frames);
}

static void block_dc(const deburr *d, deburr_channel *channel, float *wet, size_t frames) {
    float before = channel->dc_input, y = channel->dc_output;
    for (size_t i = 0; i < frames; ++i) {
        const float leak = deburr_ramp_value(d->dc_leak, i + 1);
        const float amount = deburr_ramp_value(d->dc_amount, i + 1);
        const float x = wet[i];
        y = (1 - leak) * y + (1 - 0.5f * leak) * (x - before);
        if (y < DEBURR_LEAST_OUTPUT && y > -DEBURR_LEAST_OUTPUT) {
            y = 0;
        }
        before = x;
        wet[i] = amount == 1 ? y : x + amount * (y - x);
    }
    channel->dc_input = before;
    channel->dc_output = y;
}

/* At most a tile, through which each ramp glides wholly or not at all. */
static void run_channel(const deburr *d, deburr_channel *channel, const float *in, float *out,
                        size_t frames) {
    if (!DEBURR_COMPACT && d->plain) {
        run_plain(d, channel, in, out, frames);
        return;
    }
    float wet[DEBURR_TILE_BUFFER], dry[DEBURR_TILE_BUFFER];
    const bool mixes = d->output.mix.target != 1 || deburr_gliding(d->output.mix);
    const float *line = remember(channel, d->line_history, in, frames);
    if (mixes) {
        d->routines->dry(&d->dry, line, dry, frames);
    }
    deburr_fill(wet + frames, 0, DEBURR_WIDEST); /* the last vector's spare lanes */
    if (DEBURR_HAS_FACTOR_1 && d->input.bias && !d->plan.chain) {
        run_biased(d, &channel->state, in, wet, frames);
    } else {
        d->kernel(&channel->state, &d->input, in, wet, frames);
    }
    if (d->dc_amount.target != 0 || d->dc_amount.remaining) {
        block_dc(d, channel, wet, frames);
    }
    d->routines->write_output(&d->output, wet, mixes ? dry : NULL, out, frames);
}

/* How many of `frames` the next piece takes. Lays out the bias and the level for them. */
static size_t begin_piece(deburr *d, size_t frames, size_t most) {
    frames = deburr_gain_span(&d->drive, frames < most ? frames : most);
    if (!DEBURR_COMPACT && d->plain) {
        return frames;
    }
    frames = frames < DEBURR_TILE ? frames : (size_t)DEBURR_TILE;
    frames = deburr_gain_span(&d->level, frames);
    frames = deburr_ramp_span(d->output.mix, frames);
    frames = deburr_ramp_span(d->output.inverse_ceiling, frames);
    /* These stages end on the same frame for any block size, as even idle they can turn -0 into 0.
     */
    const size_t ends[] = {(size_t)d->bias_memory, (size_t)d->level_memory,
                           (size_t)d->dc_amount.remaining};
    for (size_t i = 0; i < sizeof ends / sizeof *ends; ++i) {
        frames = ends[i] && ends[i] < frames ? ends[i] : frames;
    }
    for (size_t i = 0; d->input.bias_moves && i < frames; ++i) {
        d->bias_line[DEBURR_PAST + i] = deburr_ramp_value(d->bias, i + 1);
    }
    d->output.levels = NULL;
    if (d->level_memory) {
        float *levels = deburr_line_extend(&d->levels, d->level_history, frames);
        d->routines->ramp(&d->level.segment, levels, frames);
        d->output.levels = levels - d->level_delay;
    }
    return frames;
}

static void end_piece(deburr *d, size_t frames) {
    deburr_gain_advance(&d->drive, frames);
    if (!DEBURR_COMPACT && d->plain && (size_t)d->input.drive.remaining > frames + 1) {
        d->input.drive.remaining = d->drive.segment.remaining; /* all else is as it was */
        return;
    }
    deburr_gain_advance(&d->level, frames);
    d->level_memory -= d->level_memory ? (int)frames : 0;
    deburr_ramp *const ramps[] = {&d->bias, &d->output.mix, &d->dc_amount, &d->dc_leak,
                                  &d->output.inverse_ceiling};
    for (size_t i = 0; i < sizeof ramps / sizeof ramps[0]; ++i) {
        deburr_ramp_advance(ramps[i], frames);
    }
    if (d->bias_memory > (int)frames) {
        d->bias_memory -= (int)frames;
        for (size_t i = 0; i < DEBURR_PAST; ++i) {
            d->bias_line[i] = d->bias_line[frames + i];
        }
    } else if (d->bias_memory) {
        d->bias_memory = 0;
        deburr_fill(d->bias_line, d->bias.target, DEBURR_PAST + DEBURR_TILE_BUFFER);
    }
    d->started = true;
    deburr_refresh(d);
}

static DEBURR_NOINLINE void run_pieces(deburr *d, int channels, const float *const *in,
                                       float *const *out, size_t frames) {
    for (size_t done = 0, n; done < frames; done += n) {
        n = begin_piece(d, frames - done, frames);
        for (int c = 0; c < channels; ++c) {
            run_channel(d, &d->channel[c], in[c] + done, out[c] + done, n);
        }
        end_piece(d, n);
    }
}

void deburr_process(deburr *instance, const float *const *in, float *const *out, size_t frames) {
    if (!DEBURR_COMPACT && instance->plain && !instance->input.drive.remaining &&
        instance->channels == 1 && frames) {
        run_plain(instance, instance->channel, in[0], out[0], frames);
    } else {
        run_pieces(instance, instance->channels, in, out, frames);
    }
}

void deburr_process_mono(deburr *instance, const float *in, float *out, size_t frames) {
    if (instance->channels == 1) {
        deburr_process(instance, &in, &out, frames);
    } else {
        run_pieces(instance, 1, &in, &out, frames);
    }
}

void deburr_process_interleaved(deburr *instance, const float *in, float *out, size_t frames) {
    const size_t channels = (size_t)instance->channels;
    float buffer[DEBURR_TILE];
    for (size_t done = 0, n; done < frames; done += n) {
        n = begin_piece(instance, frames - done, DEBURR_TILE);
        for (size_t c = 0; c < channels; ++c) {
            for (size_t i = 0; i < n; ++i) {
                buffer[i] = in[(done + i) * channels + c];
            }
            run_channel(instance, &instance->channel[c], buffer, buffer, n);
            for (size_t i = 0; i < n; ++i) {
                out[(done + i) * channels + c] = buffer[i];
            }
        }
        end_piece(instance, n);
    }
}
