/* The functions that kernels are held to. */
#ifndef DEBURR_TESTS_SHAPERS_H
#define DEBURR_TESTS_SHAPERS_H

#include "reference.h"

#define PI 3.14159265358979323846

typedef struct shaper {
    reference_shaper formula;
    double at_zero;
    double size; /* the curve's height, or 1 if that is less */
    /* Below and above 0: where to draw a line in place of the formula, and its slope. */
    double line_reach[2];
    double line_slope[2];
} shaper;

/* Prefers the tests' own formula to the generator's. False if neither has one. */
bool shaper_find(shaper *found, const char *name);
/* For a formula that is 0 at 0, and keeps its digits next to it. */
shaper shaper_of(reference_shaper formula);
/* f(x) - f(0). */
double shaper_value(const shaper *s, double x);
/* The error bound's scale, where |f| reaches `peak` and the samples reach `largest`. */
double shaper_scale(const shaper *s, double peak, double largest);
/* The first point above x where quadrature must stop, or infinity. */
double shaper_next_cut(const shaper *s, double x);

#endif
