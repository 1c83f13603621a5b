#include "kernel_state.h"

#include "memory.h"

const deburr_feed deburr_unity = {{1, 0, 0, 0}, DEBURR_LEAST, DEBURR_INPUT_LIMIT, NULL, false};

size_t deburr_row_floats(const deburr_chain *chain) {
    return chain ? (size_t)chain->rows * DEBURR_STRIDE : 0;
}

void deburr_plan_init(deburr_plan *plan, const deburr_chain *chain, size_t tile, int pad) {
    const int factor = chain ? chain->factor : 1;
    plan->chain = chain;
    plan->factor = factor;
    /* Higher factors have more rows, so less of each fits the cache. */
    plan->tile = factor > 8 ? tile * 8 / (size_t)factor : tile;
    for (int j = 0; j < DEBURR_PAST + factor; ++j) {
        /* Counted from DEBURR_PAST frames back, so that the division is of a positive number. */
        const int sample = j - DEBURR_PAST - pad + DEBURR_PAST * factor;
        plan->held_window[j] = sample / factor - DEBURR_PAST;
        plan->window[j] = sample % factor * DEBURR_STRIDE + plan->held_window[j];
    }
}

void deburr_channel_init(deburr_channel *channel, const deburr_plan *plan, float *rows) {
    channel->plan = plan;
    channel->rows = plan->chain ? rows + DEBURR_HISTORY : NULL;
    deburr_channel_clear(channel);
}

void deburr_channel_clear(deburr_channel *channel) {
    channel->position = 0;
    deburr_fill(channel->past, 0, DEBURR_WIDEST);
    if (channel->rows) {
        deburr_fill(channel->rows - DEBURR_HISTORY, 0, deburr_row_floats(channel->plan->chain));
    }
}

void deburr_channel_prime(deburr_channel *channel, float bias) {
    deburr_fill(channel->past, bias, DEBURR_WIDEST);
    for (int phase = 0; channel->rows && phase < channel->plan->chain->factor; ++phase) {
        float *row = deburr_shaper_rows(channel) + phase * DEBURR_STRIDE;
        deburr_fill(row - DEBURR_PAST, bias, DEBURR_PAST);
    }
}
