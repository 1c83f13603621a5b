/* The state that a kernel works on. */
#ifndef DEBURR_KERNEL_STATE_H
#define DEBURR_KERNEL_STATE_H

#include "kernel.h"

/* A gain of 1 and no bias, ahead of a filter. */
extern const deburr_feed deburr_unity;

size_t deburr_row_floats(const deburr_chain *chain);
/* `pad` delays the shaper's input by that many raised samples. */
void deburr_plan_init(deburr_plan *plan, const deburr_chain *chain, size_t tile, int pad);
void deburr_channel_init(deburr_channel *channel, const deburr_plan *plan, float *rows);
void deburr_channel_clear(deburr_channel *channel);
/* Sets what the shaper has seen so far, which in silence is the bias. */
void deburr_channel_prime(deburr_channel *channel, float bias);

#endif
