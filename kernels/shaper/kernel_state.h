/* The state that a kernel works on. */
#ifndef DEBURR_KERNEL_STATE_H
#define DEBURR_KERNEL_STATE_H

#include "kernel.h"

/* A gain of 1 and no bias, ahead of a filter. */
extern const deburr_input_stage deburr_unity;

size_t deburr_branch_floats(const deburr_chain *chain);
/* `pad` delays the shaper's input by that many oversampled samples. */
void deburr_plan_init(deburr_plan *plan, const deburr_chain *chain, size_t tile, int pad);
void deburr_kernel_state_init(deburr_kernel_state *state, const deburr_plan *plan, float *branches);
void deburr_kernel_state_clear(deburr_kernel_state *state);
/* Sets what the shaper has seen so far, which in silence is the bias. */
void deburr_kernel_state_prime(deburr_kernel_state *state, float bias);

#endif
