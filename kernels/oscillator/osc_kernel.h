/* The contract between the oscillators and their generated kernels. */
#ifndef DEBURR_OSC_KERNEL_H
#define DEBURR_OSC_KERNEL_H

#include "kernel.h"

#include "deburr_osc.h"

#include <stdint.h>

/* Each octave of pitch is cut into four even quarters, and each quarter has a level: a cycle with
 * the harmonics that stay under Nyquist throughout it. Level 0 has all length / 4 of them, so it
 * serves the quarter that ends at a step of 2 / length cycles, and every pitch below. The top
 * octave has room for the fundamental alone, so its quarters share one level. The last is silent.
 */
struct deburr_wavetable {
    const float *points; /* for each level, `length` and then the first again */
    int length;
    int top_level; /* that of the top octave */
    bool pulse;    /* it holds a saw, and a square is the difference of two */
};

/* A value for each frame of a tile, with finite ones for a vector after it. */
typedef struct deburr_osc_controls {
    /* The phase is `anchor` plus this, plus 1 if that is negative. Both are multiples of 2^-24, so
     * nothing rounds. */
    float phase[DEBURR_TILE_BUFFER];
    float step[DEBURR_TILE_BUFFER]; /* in cycles, up to 1/2 */
    float width[DEBURR_TILE_BUFFER];
    float level[DEBURR_TILE_BUFFER]; /* where in the wavetable its level starts */
    float fade[DEBURR_TILE_BUFFER];  /* the share of the next level */
    float anchor;                    /* from -1 up to 0 */
    bool fades;                      /* or every fade is 0 */
    const deburr_wavetable *table;
} deburr_osc_controls;

/* Plays the controls from frame `from` on. */
typedef void deburr_osc_kernel(const deburr_osc_controls *controls, size_t from, float *out,
                               size_t frames);

/* Generated: by back end, method and wave. NULL where it is not built. */
typedef deburr_osc_kernel
    *const deburr_osc_kernels[DEBURR_OSC_WAVETABLE + 1][DEBURR_WAVE_TRIANGLE + 1];
extern deburr_osc_kernels *const deburr_osc_backends[DEBURR_BACKENDS];

/* From a frequency array's value, or a ramp's, to cycles a sample. */
static inline double deburr_step_of(float hertz, double period) {
    const double step = hertz > 1e-9f ? (double)hertz * period : 0;
    return step < 0.5 ? step : 0.5;
}

#endif
