/* ADAA by its definition as an average, with no antiderivative and nothing that cancels. */
#ifndef DEBURR_TESTS_ORACLE_H
#define DEBURR_TESTS_ORACLE_H

#include "shapers.h"

typedef struct average {
    double value;
    double low; /* the range of f between the samples, never overstated */
    double high;
} average;

/* The mean of f - f(0) under the B-spline whose knots are the order + 1 samples, in any order. */
average oracle_average(const shaper *s, const double *samples, int order);

#endif
