/* The bias: shape(u + bias) - shape(bias). The same kernel computes both terms, so silence cancels
 * exactly, even while the bias moves. */
#ifndef DEBURR_BIAS_H
#define DEBURR_BIAS_H

#include "instance.h"

enum { DEBURR_BIAS_SCRATCH = DEBURR_PAST + DEBURR_TILE_BUFFER };

static DEBURR_INLINE bool deburr_bias_is_on(const deburr *d) {
    return d->controls[DEBURR_BIAS].unsettled || d->controls[DEBURR_BIAS].glide.target != 0;
}

/* Runs the kernel with the bias, on up to a tile. `scratch` has DEBURR_BIAS_SCRATCH floats. */
void deburr_bias_run(const deburr *d, const deburr_path *path, deburr_kernel_state *state,
                     const deburr_input_stage *unbiased, const float *in, float *wet,
                     float *scratch, size_t frames);
/* Records the bias of the frames just played. Call it before the ramp moves past them. */
void deburr_bias_remember(deburr *d, size_t frames);
/* Makes it as if the bias had always been at its target. */
void deburr_bias_settle(deburr *d);

#endif
