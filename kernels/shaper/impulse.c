#include "impulse.h"

#include "kernel_state.h"
#include "memory.h"
#include "method.h"

void deburr_impulse_begin(deburr_impulse *impulse, const deburr_config *config) {
    const deburr_complex zero = {0, 0}, one = {1, 0};
    /* In cycles a frame. At factor 1, a method can have a zero as low as a quarter. */
    const double kilohertz = 1000 / config->sample_rate;
    const double highest = config->oversample > 1 ? 0.25 : 0.125;
    impulse->done = 0;
    impulse->z = deburr_phasor(-2 * DEBURR_PI * (kilohertz < highest ? kilohertz : highest));
    impulse->power = one;
    impulse->plain = impulse->weighted = zero;
}

/* Up to a tile through the filters, with the method's linear response for a shaper. */
static void filter_tile(const deburr_choice *choice, deburr_kernel_state *state, bool first,
                        float *out, size_t frames) {
    const deburr_routines *routines = deburr_backends[choice->backend].routines;
    const deburr_response response = deburr_method_response(&choice->config);
    const int factor = choice->config.oversample;
    const int *window = state->plan->window + DEBURR_PAST;
    deburr_fill(out, 0, frames);
    out[0] = first ? 1.0f : 0.0f;
    routines->upsample(state, &deburr_unity, 0, out, frames);
    float *branches = deburr_shaper_branches(state);
    for (int phase = 0; phase < factor; ++phase) {
        float *sum = branches + (factor + phase) * DEBURR_STRIDE;
        deburr_fill(sum, 0, frames + DEBURR_WIDEST);
        for (int lag = 0; lag <= response.history; ++lag) {
            routines->add(sum, branches + window[phase - lag], response.taps[lag], frames);
        }
    }
    routines->downsample(state, out, frames);
}

void deburr_impulse_continue(deburr_impulse *impulse, const deburr_choice *choice,
                             deburr_kernel_state *state, float *taps, size_t frames) {
    const size_t end = (size_t)impulse->done + frames, tile = state->plan->tile;
    for (size_t at = (size_t)impulse->done; at < end; at += tile) {
        filter_tile(choice, state, at == 0, taps + at, end - at < tile ? end - at : tile);
    }
    deburr_impulse sums = *impulse;
    for (; (size_t)sums.done < end; ++sums.done) {
        const deburr_complex power = sums.power;
        const double tap = (double)taps[sums.done], re = tap * power.re, im = tap * power.im;
        sums.plain.re += re;
        sums.plain.im += im;
        sums.weighted.re += sums.done * re;
        sums.weighted.im += sums.done * im;
        sums.power.re = power.re * sums.z.re - power.im * sums.z.im;
        sums.power.im = power.re * sums.z.im + power.im * sums.z.re;
    }
    *impulse = sums;
}

double deburr_impulse_group_delay(const deburr_impulse *impulse) {
    const deburr_complex plain = impulse->plain, weighted = impulse->weighted;
    return (weighted.re * plain.re + weighted.im * plain.im) /
           (plain.re * plain.re + plain.im * plain.im);
}

void deburr_impulse_trim(deburr_dry *dry) {
    /* Two taps stay, as one alone would be taken for a plain delay. */
    for (float dropped = 0; dry->count > 2; --dry->count) {
        const float tap = dry->taps[dry->count - 1];
        dropped += tap < 0 ? -tap : tap;
        if (dropped > 1.0f / 16777216) {
            return;
        }
    }
}
