/* What the generator tells the tests: the formulas as plain libm calls, and the filter taps.
 * Neither passes through the fits or the code that the kernels are made from. */
#ifndef DEBURR_TESTS_REFERENCE_H
#define DEBURR_TESTS_REFERENCE_H

#include <deburr.h>

typedef struct reference_shaper {
    const char *name;
    double (*f)(double x); /* the file's formula or curve, without f(0) taken off */
    const double *cuts;    /* ascending: its kinks and jumps, and further points between which */
    size_t cut_count;      /* 12-point Gauss quadrature of f is accurate */
    const double *kinks;   /* ascending: only the kinks and jumps */
    size_t kink_count;
    double period; /* 0, or the period; cuts and kinks then cover -period/2 to period/2 */
    double slope;  /* f'(0), or NaN where there is none */
    double tolerance;
} reference_shaper;

/* Going up: put ratio - 1 zeros after every sample, then convolve. Going down: convolve, then keep
 * the last of every `ratio` samples. The ratio is 1 or 2, and the taps include the gain. */
typedef struct reference_stage {
    int ratio;
    size_t count;
    const double *taps;
} reference_stage;

/* The filters around the shaper, in the order that a sample meets them. With
 * the linear-phase filter, a delay of 0 to factor - 1 oversampled samples before the shaper makes
 * the total latency whole; the taps do not include it. */
typedef struct reference_chain {
    double band; /* over the base rate; the widest come first */
    deburr_filter filter;
    int factor;
    deburr_method method;
    int order;
    bool equalize;
    const reference_stage *up;
    size_t up_count;
    const reference_stage *down;
    size_t down_count;
} reference_chain;

extern const reference_shaper *const reference_shapers[];
extern const size_t reference_shaper_count;
extern const reference_chain reference_chains[];
extern const size_t reference_chain_count;

#endif
