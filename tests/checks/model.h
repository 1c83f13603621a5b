/* The wet path in double precision, and how far a float kernel may be from it. */
#ifndef DEBURR_TESTS_MODEL_H
#define DEBURR_TESTS_MODEL_H

#include "table.h"

typedef struct modelled {
    double *value;
    double *tolerance;
    size_t count;
} modelled;

/* At factor 1 the tolerance is the error bound itself. Above, it is that bound and the rounding
 * of every filter, carried through the later stages. Empty after a failure. */
modelled model_run(const kernel *k, float drive, float bias, const float *in, size_t frames);

#endif
