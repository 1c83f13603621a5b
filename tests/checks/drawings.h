/* Seeded random curves: a config for the library, and the tests' own formula for the same. */
#ifndef DEBURR_TESTS_DRAWINGS_H
#define DEBURR_TESTS_DRAWINGS_H

#include "noise.h"
#include "shapers.h"

#include <deburr_curve.h>

/* How the points are chosen. Each needs no libm, so that every machine makes the same. */
typedef enum spacing { EVEN, UNEVEN, WITH_JUMPS, CLUSTERED } spacing;
typedef enum outline {
    SCRIBBLE, /* any height at each point */
    CLOSED,   /* the same, but it ends at the height where it starts */
    SIGMOID,  /* smooth, at a random steepness */
    KINKED    /* that, lopsided and clipped, with one stray point */
} outline;

/* A function, and all that the oracle must know of it. */
typedef struct formula {
    double (*f)(double x, double shape); /* with no cancellation next to 0 */
    double slope;                        /* at 0 and at shape 0; NaN if there is none */
    double end_slopes[2];
    double kinks[4]; /* ascending; 0 always counts as one */
} formula;

typedef struct drawing {
    const char *name;
    double low, high;
    deburr_outside outside;
    int shapes;
    const formula *function; /* or else points: */
    size_t count;
    deburr_interpolation interpolation;
    spacing spacing;
    outline outline;
    int height; /* as a power of two */
} drawing;

/* These two serve one curve at a time, and what they return lasts until the next is drawn. */
deburr_curve_config drawing_config(const drawing *d, noise *source);
/* The formula at one position of the knob. It replaces the one returned before. */
shaper drawing_shaper(int position);

#endif
