#include "bias.h"

#include "kernel_state.h"

/* A kernel without filters ignores the bias, so it is run twice: on the driven signal plus the
 * bias, and on the bias alone. A bias at rest needs only one frame of the second run, once. */
static void run_twice(const deburr *d, deburr_kernel *kernel, deburr_kernel_state *state,
                      const deburr_input_stage *input, const float *in, float *wet, size_t frames) {
    const deburr_input_stage already_driven = {{1, 0, 0, 0}, DEBURR_LEAST, 2 * DEBURR_INPUT_LIMIT,
                                               NULL,         false,        input->knob};
    DEBURR_ALIGNED float buffer[DEBURR_TILE_BUFFER];
    d->routines->drive_biased(input, in, buffer, frames);
    kernel(state, &already_driven, buffer, wet, frames);
    if (!deburr_knows_offset(state, input)) {
        deburr_kernel_state silent = *state;
        DEBURR_COPY(silent.past + DEBURR_WIDEST - DEBURR_PAST, d->bias_past, sizeof d->bias_past);
        kernel(&silent, &already_driven, input->bias, buffer, input->bias_moves ? frames : 1);
        if (!input->bias_moves) {
            deburr_keep_offset(state, input, buffer[0]);
        }
    }
    if (!input->bias_moves) {
        const deburr_ramp steady = {state->offset.value, 0, 0, 0};
        d->routines->straight_ramp(&steady, buffer, frames);
    }
    d->routines->add(wet, buffer, -1, frames);
}

void deburr_bias_run(const deburr *d, const deburr_path *path, deburr_kernel_state *state,
                     const deburr_input_stage *unbiased, const float *in, float *wet,
                     float *scratch, size_t frames) {
    const deburr_ramp *ramp = deburr_ramp_of(d, DEBURR_BIAS);
    float *bias = scratch + DEBURR_PAST;
    DEBURR_COPY(scratch, d->bias_past, sizeof d->bias_past);
    d->routines->straight_ramp(ramp, bias, frames);
    deburr_input_stage input = *unbiased;
    input.bias = bias;
    input.bias_moves = d->controls[DEBURR_BIAS].unsettled > 0 ||
                       (DEBURR_HAS_TABLES && deburr_gliding(input.knob.shape));
    if (DEBURR_HAS_FACTOR_1 && !path->plan.chain) {
        run_twice(d, path->kernel, state, &input, in, wet, frames);
    } else {
        deburr_fill(bias + frames, ramp->target, DEBURR_WIDEST);
        path->kernel(state, &input, in, wet, frames);
    }
}

void deburr_bias_remember(deburr *d, size_t frames) {
    const deburr_ramp *ramp = deburr_ramp_of(d, DEBURR_BIAS);
    if (!DEBURR_COMPACT && frames >= DEBURR_PAST) {
        deburr_ramp end = *ramp;
        float latest[DEBURR_WIDEST];
        deburr_ramp_advance(&end, frames - DEBURR_PAST);
        d->routines->straight_ramp(&end, latest, DEBURR_PAST);
        DEBURR_COPY(d->bias_past, latest, sizeof d->bias_past);
        return;
    }
    for (size_t i = 0; i < DEBURR_PAST; ++i) {
        const size_t from = i + frames; /* counted from the oldest frame of the past */
        d->bias_past[i] = from < DEBURR_PAST ? d->bias_past[from]
                                             : deburr_ramp_value(*ramp, from - DEBURR_PAST + 1);
    }
}

void deburr_bias_settle(deburr *d) {
    const float bias = d->controls[DEBURR_BIAS].glide.target;
    deburr_fill(d->bias_past, bias, DEBURR_PAST);
    for (int c = 0; c < d->channels; ++c) {
        deburr_kernel_state_prime(deburr_path_state(&d->path, c), bias);
    }
}
