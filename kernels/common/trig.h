/* Trigonometry for set-up and parameter changes, without libm. */
#ifndef DEBURR_TRIG_H
#define DEBURR_TRIG_H

#include "platform.h"

#define DEBURR_PI 3.14159265358979323846

typedef struct deburr_complex {
    double re, im;
} deburr_complex;

/* e^(i angle) for |angle| up to pi, from its Taylor series. */
static inline deburr_complex deburr_phasor(double angle) {
    deburr_complex sum = {1, 0};
    for (int n = 28; n > 0; --n) {
        const double re = 1 - sum.im * angle / n;
        sum.im = sum.re * angle / n;
        sum.re = re;
    }
    return sum;
}

#endif
