/* Latency, tail and the dry path: all that follows from the small-signal response. */
#ifndef DEBURR_TIMING_H
#define DEBURR_TIMING_H

#include "config.h"
#include "method.h"

bool deburr_is_linear_phase(const deburr_choice *choice);
/* The delay before the shaper, in oversampled samples, that makes a linear-phase latency whole. */
int deburr_padding(const deburr_choice *choice);
/* Frames of output that can follow the last input. */
size_t deburr_response_tail(const deburr_choice *choice);
/* The room that the dry path's taps need, up to DEBURR_DRY_HISTORY. */
size_t deburr_dry_taps(const deburr_choice *choice);
/* Returns the latency and aligns `dry` with the wet path. `state` must be clear. */
double deburr_align(const deburr_choice *choice, deburr_kernel_state *state, deburr_dry *dry);

#endif
