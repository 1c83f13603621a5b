/* A frame waits for three things: the samples after it that its peak depends on, the two averages
 * of the envelope, and a margin. Through the margin the gain is already down, so the samples
 * around a peak are scaled alike and the peak between them with them. */
#include "true_peak.h"

#if DEBURR_HAS_TRUE_PEAK
#include "line.h"
#include "memory.h"
#include "true_peak_envelope.h"
#include "true_peak_stages.h"

#define DEBURR_PEAK_SECONDS 0.0025 /* the latency, at most */
enum {
    DEBURR_PEAK_MARGIN = 6,     /* frames: as far as a BS.1770 meter looks */
    DEBURR_PEAK_REACH = 32,     /* no filter's is longer */
    DEBURR_PRECISE_FRAMES = 40, /* the least latency that has room for the precise filter */
    DEBURR_MOST_BOX_BITS = 8    /* which bounds the memory and the work, whatever the rate */
};

struct deburr_true_peak {
    float divisors[DEBURR_TILE_BUFFER]; /* of the piece; all 0 unless `reduces` */
    const deburr_routines *routines;
    const deburr_peak_filter *filter;
    deburr_envelope envelope;
    deburr_line ceilings, *lines;
    size_t history;
    int channels, latency;
    bool reduces, started;
};

/* The frames of latency that there is time for. */
static int peak_allowance(const deburr_config *config) {
    const int most = (2 << DEBURR_MOST_BOX_BITS) + DEBURR_PEAK_REACH + DEBURR_PEAK_MARGIN;
    const double frames = config->sample_rate * DEBURR_PEAK_SECONDS;
    return frames < most ? (int)frames : most;
}

/* Enough for the latency, and for both sides of a filter. */
static size_t peak_history(const deburr_config *config) {
    const size_t frames = (size_t)peak_allowance(config), least = 2 * (size_t)DEBURR_PEAK_REACH;
    return frames > least ? (frames + DEBURR_PAST - 1) / DEBURR_PAST * DEBURR_PAST : least;
}

static size_t peak_line_bytes(size_t history) {
    return deburr_padded((history + DEBURR_TILE_BUFFER) * sizeof(float));
}

size_t deburr_true_peak_bytes(const deburr_config *config) {
    const size_t channels = (size_t)config->channels, history = peak_history(config);
    return deburr_padded(sizeof(deburr_true_peak)) + deburr_padded(channels * sizeof(deburr_line)) +
           deburr_padded(history * sizeof(uint32_t)) + peak_line_bytes(DEBURR_PEAK_REACH) +
           channels * peak_line_bytes(history);
}

deburr_true_peak *deburr_true_peak_init(const deburr_config *config,
                                        const deburr_routines *routines, char *memory) {
    deburr_true_peak *limiter = (deburr_true_peak *)deburr_take(&memory, sizeof *limiter);
    const int allowance = peak_allowance(config);
    limiter->routines = routines;
    limiter->filter = &routines->peaks->filters[allowance < DEBURR_PRECISE_FRAMES];
    limiter->channels = config->channels;
    limiter->history = peak_history(config);

    /* The longest averages that fit. Where time is short, the margin gets half of it. */
    const int ahead = allowance > limiter->filter->reach ? allowance - limiter->filter->reach : 0;
    const int margin = ahead < 2 * DEBURR_PEAK_MARGIN ? ahead / 2 : (int)DEBURR_PEAK_MARGIN;
    int box_bits = 0;
    while ((4 << box_bits) - 2 + margin <= ahead) {
        ++box_bits;
    }
    const int attack = (2 << box_bits) - 2;
    limiter->latency = limiter->filter->reach + attack + margin;

    uint32_t *boxes = (uint32_t *)deburr_take(&memory, limiter->history * sizeof *boxes);
    deburr_envelope_init(&limiter->envelope, config->sample_rate, box_bits, attack + 2 * margin,
                         boxes);
    limiter->ceilings.frames = (float *)deburr_take(&memory, peak_line_bytes(DEBURR_PEAK_REACH));
    limiter->lines =
        (deburr_line *)deburr_take(&memory, (size_t)config->channels * sizeof(deburr_line));
    for (int c = 0; c < config->channels; ++c) {
        limiter->lines[c].frames = (float *)deburr_take(&memory, peak_line_bytes(limiter->history));
    }
    deburr_true_peak_clear(limiter);
    return limiter;
}

void deburr_true_peak_clear(deburr_true_peak *limiter) {
    for (int c = 0; c < limiter->channels; ++c) {
        deburr_true_peak_clear_channel(limiter, c);
    }
    deburr_envelope_clear(&limiter->envelope);
    limiter->ceilings.end = DEBURR_PEAK_REACH;
    limiter->started = false;
}

void deburr_true_peak_clear_channel(deburr_true_peak *limiter, int channel) {
    deburr_fill(limiter->lines[channel].frames, 0, limiter->history);
    limiter->lines[channel].end = limiter->history;
}

int deburr_true_peak_latency(const deburr_true_peak *limiter) {
    return limiter->latency;
}

float *deburr_true_peak_input(deburr_true_peak *limiter, int channel, size_t frames) {
    return deburr_line_extend(&limiter->lines[channel], limiter->history, frames);
}

/* Notes the ceiling of each frame of the piece, and returns where. */
static const float *note_ceilings(deburr_true_peak *limiter, deburr_ramp inverse, float ceiling,
                                  size_t frames) {
    float *ceilings = deburr_line_extend(&limiter->ceilings, DEBURR_PEAK_REACH, frames);
    if (deburr_gliding(inverse)) {
        limiter->routines->ramp(&inverse, ceilings, frames);
        for (size_t i = 0; i < frames; ++i) {
            const float value = 1 / (ceilings[i] > DEBURR_TINY ? ceilings[i] : DEBURR_TINY);
            ceilings[i] = value < ceiling ? value : ceiling;
        }
    } else {
        const deburr_ramp steady = {inverse.target > 0 ? ceiling : DEBURR_LARGEST, 0, 0, 0};
        limiter->routines->ramp(&steady, ceilings, frames);
    }
    if (!limiter->started) { /* a sudden start rings before its first frame */
        deburr_fill(limiter->ceilings.frames, ceilings[0], DEBURR_PEAK_REACH);
        limiter->started = true;
    }
    return ceilings;
}

/* The piece as it was `delay` frames ago. */
static const float *delayed_piece(const deburr_line *line, size_t frames, int delay) {
    return line->frames + (line->end - frames) - delay;
}

void deburr_true_peak_run(deburr_true_peak *limiter, int channels, deburr_ramp inverse_ceiling,
                          float ceiling, size_t frames) {
    const int reach = limiter->filter->reach;
    const float *ceilings = note_ceilings(limiter, inverse_ceiling, ceiling, frames) - reach;
    if (limiter->reduces) {
        const deburr_ramp zero = {0, 0, 0, 0};
        limiter->routines->ramp(&zero, limiter->divisors, DEBURR_TILE);
    }
    limiter->reduces = !deburr_envelope_rests(&limiter->envelope);
    for (int c = 0; c < channels; ++c) {
        const float *line = delayed_piece(&limiter->lines[c], frames, reach);
        if (limiter->routines->peaks->find_excess(limiter->filter, line, ceilings,
                                                  limiter->divisors, frames)) {
            limiter->reduces = true;
        }
    }
    if (limiter->reduces) {
        deburr_envelope_run(&limiter->envelope, limiter->divisors, frames);
    }
}

void deburr_true_peak_output(deburr_true_peak *limiter, int channel, float *out, size_t frames) {
    const float *line = delayed_piece(&limiter->lines[channel], frames, limiter->latency);
    limiter->routines->peaks->divide(line, limiter->reduces ? limiter->divisors : NULL, out,
                                     frames);
}

#endif
