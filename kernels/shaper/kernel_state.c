#include "kernel_state.h"

#include "memory.h"

const deburr_input_stage deburr_unity = {
    {1, 0, 0, 0}, DEBURR_LEAST, DEBURR_INPUT_LIMIT, NULL, false, {NULL, NULL, {0, 0, 0, 0}, false}};

size_t deburr_branch_floats(const deburr_chain *chain) {
    return chain ? (size_t)chain->branches * DEBURR_STRIDE : 0;
}

void deburr_plan_init(deburr_plan *plan, const deburr_chain *chain, size_t tile, int pad) {
    const int factor = chain ? chain->factor : 1;
    plan->chain = chain;
    plan->factor = factor;
    /* Higher factors have more branches, so less of each fits the cache. */
    plan->tile = factor > 8 ? tile * 8 / (size_t)factor : tile;
    /* Counted from DEBURR_PAST frames back, so that the division is of a positive number. */
    const int oldest = DEBURR_PAST * factor - DEBURR_PAST - pad;
    int frame = oldest / factor - DEBURR_PAST, phase = oldest % factor;
    for (int j = 0; j < DEBURR_PAST + factor; ++j) {
        plan->held_window[j] = frame;
        plan->window[j] = phase * DEBURR_STRIDE + frame;
        if (++phase == factor) {
            phase = 0;
            ++frame;
        }
    }
}

void deburr_kernel_state_init(deburr_kernel_state *state, const deburr_plan *plan,
                              float *branches) {
    state->plan = plan;
    state->branches = plan->chain ? branches + DEBURR_HISTORY : NULL;
    deburr_kernel_state_clear(state);
}

void deburr_kernel_state_clear(deburr_kernel_state *state) {
    state->position = 0;
    state->offset.bias = 0;
    deburr_fill(state->past, 0, DEBURR_WIDEST);
    for (int i = 0; state->branches && i < state->plan->chain->history_count; ++i) {
        deburr_fill(state->branches + state->plan->chain->history[i], 0, DEBURR_WIDEST);
    }
}

void deburr_kernel_state_prime(deburr_kernel_state *state, float bias) {
    deburr_fill(state->past, bias, DEBURR_WIDEST);
    for (int phase = 0; state->branches && phase < state->plan->chain->factor; ++phase) {
        float *branch = deburr_shaper_branches(state) + phase * DEBURR_STRIDE;
        deburr_fill(branch - DEBURR_PAST, bias, DEBURR_PAST);
    }
}
