#include "gate.h"

#include "decibels.h"
#include "fade.h"

#define ATTACK_SECONDS 0.002
#define HOLD_SECONDS 0.05 /* longer than a period of the lowest string */
#define RELEASE_SECONDS 0.1

struct gate gate_make(double threshold_decibels, double sample_rate) {
    const bool off = threshold_decibels <= GATE_OFF;
    return (struct gate){.threshold = off ? -1 : decibels_to_gain(threshold_decibels),
                         .attack_step = 1.0 / fade_frames(ATTACK_SECONDS, sample_rate),
                         .release_step = 1.0 / fade_frames(RELEASE_SECONDS, sample_rate),
                         .hold_frames = fade_frames(HOLD_SECONDS, sample_rate)};
}

struct gate_state gate_at_rest(const struct gate *gate) {
    return (struct gate_state){.opening = gate->threshold < 0 ? 1 : 0};
}

double gate_step(const struct gate *gate, struct gate_state *state, double x) {
    const double threshold = state->hold ? gate->threshold / 2 : gate->threshold;
    if (x > threshold || x < -threshold)
        state->hold = gate->hold_frames;
    else if (state->hold)
        state->hold--;
    const double moved = state->opening + (state->hold ? gate->attack_step : -gate->release_step);
    state->opening = moved > 1 ? 1 : moved < 0 ? 0 : moved;
    return x * fade_curve(state->opening);
}
