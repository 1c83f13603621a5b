#define _XOPEN_SOURCE 700

#include "alias_figure.h"

#include <complex.h>
#include <math.h>

enum { LENGTH = 16384 };

/* Whole periods need no window, and odd counts keep the aliases off the harmonics' bins. */
static const int tone_periods[] = {373, 743, 1487, 1861, 2971, 3719};

/* Decimation in time, over every stride-th sample. */
static void transform(const float *samples, int stride, double complex *bins, int count) {
    if (count == 1) {
        bins[0] = samples[0];
        return;
    }
    int half = count / 2;
    transform(samples, 2 * stride, bins, half);
    transform(samples + stride, 2 * stride, bins + half, half);
    for (int k = 0; k < half; k++) {
        double complex odd = bins[half + k] * cexp(-2 * M_PI * k / count * I);
        bins[half + k] = bins[k] - odd;
        bins[k] += odd;
    }
}

static double tone_figure(deburr *instance, int periods) {
    static float tone[LENGTH], shaped[LENGTH];
    static double complex bins[LENGTH];
    for (int i = 0; i < LENGTH; i++)
        tone[i] = (float)sin(2 * M_PI * (i * periods % LENGTH) / LENGTH);
    deburr_reset(instance);
    deburr_process_mono(instance, tone, shaped, LENGTH); /* to settle */
    deburr_process_mono(instance, tone, shaped, LENGTH);
    transform(shaped, 1, bins, LENGTH);

    double harmonics = 0, aliases = 0;
    for (int k = 1; k < LENGTH / 2; k++) {
        double hertz = (double)k * ALIAS_FIGURE_RATE / LENGTH;
        if (hertz >= 20 && hertz <= 20000)
            *(k % periods == 0 ? &harmonics : &aliases) += creal(bins[k] * conj(bins[k]));
    }
    return 10 * log10(aliases / harmonics);
}

double alias_figure(deburr *instance) {
    double worst = -INFINITY;
    for (size_t i = 0; i < sizeof tone_periods / sizeof *tone_periods; i++)
        worst = fmax(worst, tone_figure(instance, tone_periods[i]));
    deburr_reset(instance);
    return worst;
}
