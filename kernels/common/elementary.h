/* Logarithms and powers for parameter changes, without libm, and the same on every target. */
#ifndef DEBURR_ELEMENTARY_H
#define DEBURR_ELEMENTARY_H

#include "platform.h"

#define DEBURR_LN2 0.69314718055994530942

/* Of a positive number, to 1e-9. Near 1, ln x = 2 atanh(u) with u = (x - 1) / (x + 1). */
static inline double deburr_log2(double x) {
    int octaves = 0;
    for (; x > 1.5; ++octaves) {
        x *= 0.5;
    }
    for (; x < 0.75; --octaves) {
        x *= 2;
    }
    const double u = (x - 1) / (x + 1);
    double sum = 0;
    for (int n = 11; n > 0; n -= 2) {
        sum = sum * u * u + 1.0 / n;
    }
    return octaves + u * sum * (2 / DEBURR_LN2);
}

/* To 1e-9 of itself, from the Taylor series of the fraction that whole octaves leave. */
static inline double deburr_exp2(double x) {
    double scale = 1, sum = 1;
    for (; x > 0.5; scale *= 2) {
        x -= 1;
    }
    for (; x < -0.5; scale *= 0.5) {
        x += 1;
    }
    for (int n = 8; n > 0; --n) {
        sum = 1 + sum * (x * DEBURR_LN2 / n);
    }
    return scale * sum;
}

#endif
