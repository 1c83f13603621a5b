#include "definitions.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct range {
    double low, high;
} range;

static range range_of(const double *samples, int count) {
    range r = {INFINITY, -INFINITY};
    for (int i = 0; i < count; i++)
        r = (range){fmin(r.low, samples[i]), fmax(r.high, samples[i])};
    return r;
}

estimate mean_of(const shaper *s, const double *samples, int order, double shift) {
    average exact = oracle_average(s, samples, order);
    range x = range_of(samples, order + 1);
    double largest = fmax(-x.low, x.high);
    double scale = shaper_scale(s, fmax(-exact.low, exact.high), largest);
    if (s->formula.period > 0)
        scale *= fmax(1, largest / 8);
    estimate result = {exact.value, s->formula.tolerance * scale};
    if (shift > 0) {
        /* Moving the samples moves at most order * shift / width of the B-spline's weight, and
         * weight that moves changes the mean by no more than the range of f, even across jumps. */
        double ys[] = {exact.low, exact.high, shaper_value(s, x.low - shift),
                       shaper_value(s, x.high + shift)};
        range y = range_of(ys, 4);
        double moved = x.high > x.low ? fmin(1, order * shift / (x.high - x.low)) : 1;
        result.tolerance += (y.high - y.low) * moved;
    }
    return result;
}

estimate define_adaa(const shaper *s, const deburr_config *config, const double *window,
                     double shift) {
    return mean_of(s, window, config->order, shift);
}

/* The midpoints are floats, as the samples are. */
estimate define_centered(const shaper *s, const deburr_config *config, const double *window,
                         double shift) {
    (void)config;
    estimate sum = {0, 0};
    for (int end = 0; end <= 2; end += 2) {
        double half[] = {window[1], (float)((window[end] + window[1]) / 2)};
        estimate part = mean_of(s, half, 1, shift > 0 ? shift + FLT_EPSILON * fabs(half[1]) : 0);
        sum = (estimate){sum.value + part.value / 2, fmax(sum.tolerance, part.tolerance)};
    }
    return sum;
}

static double excess_over_mean(double x, const double *samples, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += x - samples[i];
    return sum / count;
}

estimate define_flat_simple(const shaper *s, const deburr_config *config, const double *window,
                            double shift) {
    int p = config->order;
    estimate mean = mean_of(s, window, p, shift);
    range x = range_of(window, p + 1);
    double slope = s->formula.slope;
    return (estimate){mean.value +
                          slope * excess_over_mean(window[p - config->delay], window, p + 1),
                      mean.tolerance + fabs(slope) * (ERROR_BOUND * (x.high - x.low) + 2 * shift)};
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

estimate define_flat_lagrange(const shaper *s, const deburr_config *config, const double *window,
                              double shift) {
    int p = config->order;
    double t[DEBURR_MAX_ORDER + 2];
    memcpy(t, window, (size_t)(p + 2) * sizeof *t);
    qsort(t, (size_t)p + 2, sizeof *t, ascending);
    estimate low = mean_of(s, t, p, shift);
    estimate high = mean_of(s, t + 1, p, shift);
    double width = t[p + 1] - t[0];
    double gain = 2 * p + 1; /* the weight lies from -p to p + 1 */
    double tolerance = gain * fmax(low.tolerance, high.tolerance);
    if (width == 0)
        return (estimate){low.value, tolerance};
    double weight = (p + 1) * excess_over_mean(window[p + 1 - config->delay], t, p + 1) / width;
    double rise = high.value - low.value;
    return (estimate){low.value + weight * rise,
                      tolerance + fabs(rise) * fmin(gain, 4 * (p + 1) * shift / width)};
}
