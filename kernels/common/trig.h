/* Trigonometry for set-up and parameter changes, without libm. */
#ifndef DEBURR_TRIG_H
#define DEBURR_TRIG_H

#include "platform.h"

#define DEBURR_PI 3.14159265358979323846

typedef struct deburr_complex {
    double re, im;
} deburr_complex;

/* e^(i angle) for |angle| up to pi, from its Taylor series. */
deburr_complex deburr_phasor(double angle);

#endif
