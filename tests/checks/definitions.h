/* One output of each method by its definition, and how far a float kernel may be from it. */
#ifndef DEBURR_TESTS_DEFINITIONS_H
#define DEBURR_TESTS_DEFINITIONS_H

#include "oracle.h"

#define ERROR_BOUND 1e-6

typedef struct estimate {
    double value;
    double tolerance;
} estimate;

/* The window has its oldest sample first. The kernel's own samples may be off by `shift`. */
typedef estimate definition(const shaper *s, const deburr_config *config, const double *window,
                            double shift);

/* The ADAA mean, with the error bound itself as its tolerance if nothing is shifted. */
estimate mean_of(const shaper *s, const double *samples, int order, double shift);

definition define_adaa, define_centered, define_flat_simple, define_flat_lagrange, define_blamp;

/* The windows that define_blamp was given, and those for which its tolerance tests little. */
typedef struct excuses {
    size_t windows;
    size_t excused;
} excuses;

/* Since the last call. */
excuses blamp_take_excuses(void);

#endif
