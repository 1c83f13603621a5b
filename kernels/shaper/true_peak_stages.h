/* What the true-peak ceiling calls of an instruction set. */
#ifndef DEBURR_TRUE_PEAK_STAGES_H
#define DEBURR_TRUE_PEAK_STAGES_H

#include "kernel.h"

#if DEBURR_HAS_TRUE_PEAK

/* A larger sample counts as this, so that its ratio to the lowest ceiling is finite. */
#define DEBURR_PEAK_LIMIT 1e31f

/* The interpolator for the points halfway between samples. */
typedef struct deburr_peak_filter {
    const float *taps; /* one for each pair of samples, the nearest first */
    int pairs;
    int reach;   /* a frame's peak depends on this many frames after it, and one more before */
    float bound; /* of a peak over the largest of those samples */
} deburr_peak_filter;

typedef struct deburr_peak_stages {
    /* Where the true peak around line[i] is over ceilings[i], raises excess[i] to their ratio.
     * Returns 0 if it changed nothing. All three are read in whole vectors. */
    size_t (*find_excess)(const deburr_peak_filter *filter, const float *line,
                          const float *ceilings, float *excess, size_t frames);
    /* out = in / divisors, or a copy if those are NULL. Writes exactly `frames`. */
    void (*divide)(const float *in, const float *divisors, float *out, size_t frames);
    deburr_peak_filter filters[2]; /* the precise one, and a short one for low sample rates */
} deburr_peak_stages;

#endif
#endif
