#include "timing.h"

#include "kernel_state.h"
#include "trig.h"

bool deburr_is_linear_phase(const deburr_choice *choice) {
    return !choice->chain ||
           (choice->chain->factor > 1 && choice->config.filter == DEBURR_FILTER_LINEAR_PHASE);
}

/* Of symmetric filters and the method, in oversampled samples. Each stage down keeps the later of
 * two samples, which together wins back factor - 1 of them. */
static int oversampled_delay(const deburr_choice *choice) {
    const int half_delays =
        choice->chain->span + deburr_method_response(&choice->config).half_delays;
    return half_delays / 2 - (choice->chain->factor - 1);
}

int deburr_padding(const deburr_choice *choice) {
    if (!choice->chain || !deburr_is_linear_phase(choice)) {
        return 0;
    }
    const int factor = choice->chain->factor;
    return (factor - oversampled_delay(choice) % factor) % factor;
}

size_t deburr_response_tail(const deburr_choice *choice) {
    const int history = deburr_method_response(&choice->config).history;
    const int span = choice->chain ? choice->chain->span : 0;
    return (size_t)((span + history + deburr_padding(choice)) / choice->config.oversample);
}

size_t deburr_dry_taps(const deburr_choice *choice) {
    return choice->chain && deburr_is_linear_phase(choice) ? 0 : deburr_response_tail(choice) + 1;
}

/* Sends an impulse through the real filters, with the method's linear response for a shaper. */
static void measure(const deburr_choice *choice, deburr_kernel_state *state, deburr_dry *dry) {
    const deburr_routines *routines = deburr_backends[choice->backend].routines;
    const deburr_response response = deburr_method_response(&choice->config);
    const int factor = choice->config.oversample;
    const int *window = state->plan->window + DEBURR_PAST;
    for (int frame = 0; frame < dry->count; ++frame) {
        const float impulse = frame ? 0.0f : 1.0f;
        routines->upsample(state, &deburr_unity, 0, &impulse, 1);
        float *branches = deburr_shaper_branches(state);
        for (int phase = 0; phase < factor; ++phase) {
            float sum = 0;
            for (int lag = 0; lag <= response.history; ++lag) {
                sum += response.taps[lag] * branches[window[phase - lag]];
            }
            branches[(factor + phase) * DEBURR_STRIDE] = sum;
        }
        routines->downsample(state, &dry->taps[frame], 1);
    }
}

/* The real part of (sum of n h[n] z^n) / (sum of h[n] z^n). */
static double group_delay(const deburr_dry *dry, double cycles_a_frame) {
    const deburr_complex z = deburr_phasor(-2 * DEBURR_PI * cycles_a_frame);
    deburr_complex plain = {0, 0}, weighted = {0, 0};
    for (int n = dry->count - 1; n >= 0; --n) {
        const deburr_complex p = plain, w = weighted;
        plain.re = p.re * z.re - p.im * z.im + (double)dry->taps[n];
        plain.im = p.re * z.im + p.im * z.re;
        weighted.re = w.re * z.re - w.im * z.im + n * (double)dry->taps[n];
        weighted.im = w.re * z.im + w.im * z.re;
    }
    return (weighted.re * plain.re + weighted.im * plain.im) /
           (plain.re * plain.re + plain.im * plain.im);
}

double deburr_align(const deburr_choice *choice, deburr_kernel_state *state, deburr_dry *dry) {
    const deburr_response response = deburr_method_response(&choice->config);
    dry->delay = 0;
    dry->count = (int)deburr_response_tail(choice) + 1;
    if (!deburr_is_linear_phase(choice)) {
        const double rate = choice->config.sample_rate;
        measure(choice, state, dry);
        return group_delay(dry, rate > 4000 ? 1000 / rate : 0.25);
    }
    if (!choice->chain && response.half_delays % 2) {
        for (int i = 0; i < dry->count; ++i) {
            dry->taps[i] = response.taps[i];
        }
        return response.half_delays / 2.0;
    }
    dry->count = 1;
    dry->delay = choice->chain
                     ? (oversampled_delay(choice) + deburr_padding(choice)) / choice->chain->factor
                     : response.half_delays / 2;
    return dry->delay;
}
