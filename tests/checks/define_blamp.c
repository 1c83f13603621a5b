/* polyBLAMP as the paper has it: find each crossing, and add its residual. */
#include "definitions.h"

#include <float.h>
#include <math.h>

enum { MAX_DEGREE = 17 };
/* A crossing that magnifies rounding by more than this counts as excused. */
enum { GRAZING = 100 };

static excuses counted;

excuses blamp_take_excuses(void) {
    excuses taken = counted;
    counted = (excuses){0, 0};
    return taken;
}

/* Any finite output will do. */
static estimate excuse(void) {
    counted.excused++;
    return (estimate){0, FLT_MAX};
}

/* Lagrange's polynomial through `count` points. */
static double interpolate(const double *places, const double *values, int count, double x) {
    long double sum = 0;
    for (int i = 0; i < count; i++) {
        long double term = values[i];
        for (int j = 0; j < count; j++)
            term *= j == i ? 1 : ((long double)x - places[j]) / (places[i] - places[j]);
        sum += term;
    }
    return (double)sum;
}

/* The shaper between its levels, and the same polynomial beyond them. */
static double unclipped(const shaper *s, const double *levels, double x) {
    if (x >= levels[0] && x <= levels[1])
        return shaper_value(s, x);
    double places[MAX_DEGREE + 1], values[MAX_DEGREE + 1];
    double probe = 0.377 * levels[0] + 0.623 * levels[1];
    for (int count = 2;; count++) {
        for (int i = 0; i < count; i++) {
            places[i] = levels[0] + (levels[1] - levels[0]) * (1 - cos(PI * i / (count - 1))) / 2;
            values[i] = shaper_value(s, places[i]);
        }
        double miss = interpolate(places, values, count, probe) - shaper_value(s, probe);
        if (fabs(miss) < 1e-11 || count > MAX_DEGREE)
            return interpolate(places, values, count, x);
    }
}

static double residual(int order, double distance) {
    double near = fmax(1 - distance, 0);
    return order == 1 ? pow(near, 3) / 6 : (pow(2 - distance, 5) - 4 * pow(near, 5)) / 120;
}

/* What the crossing between the middle two of order + 1 points does at time `now`. */
static double pull(const double *points, int order, double level, double now) {
    static const double times[] = {0, 1, 2, 3};
    int early = order / 2;
    double t = early;
    double slope = points[early + 1] - points[early];
    if (order == 1)
        return fabs(slope) * residual(1, fabs(fmin(1, fmax(0, (level - *points) / slope)) - now));
    for (int step = 1; step < 40; step++) {
        double later = t + ldexp(1, -step);
        if ((interpolate(times, points, 4, later) - level) * slope < 0)
            t = later;
    }
    /* Richardson's rule is exact for a cubic. */
    double near = interpolate(times, points, 4, t + 0.5) - interpolate(times, points, 4, t - 0.5);
    double far = interpolate(times, points, 4, t + 1) - interpolate(times, points, 4, t - 1);
    return fabs((8 * near - far) / 6) * residual(3, fabs(t - now));
}

estimate define_blamp(const shaper *s, const deburr_config *config, const double *window,
                      double shift) {
    const double levels[] = {s->formula.kinks[0], s->formula.kinks[s->formula.kink_count - 1]};
    int p = config->order;
    double size = 0;
    counted.windows++;
    for (int i = 0; i <= 2 * p; i++) {
        size = fmax(size, fabs(window[i]));
        /* The method itself jumps as a sample passes a level. */
        if (fabs(window[i] - levels[0]) < shift || fabs(window[i] - levels[1]) < shift)
            return excuse();
    }
    double y = fmax(levels[0], fmin(levels[1], window[p]));
    double nudge = ERROR_BOUND * size + 2 * shift;
    double doubt = 0;
    bool crossed = false;
    for (int side = -1; side <= 1; side += 2)
        for (int first = 0; first <= p; first++) {
            double level = levels[side > 0];
            const double *step = window + first + p / 2;
            if ((side * (step[0] - level) >= 0) == (side * (step[1] - level) >= 0))
                continue;
            double amount = pull(window + first, p, level, p - first);
            y -= side * amount;
            /* Where the cubic only grazes the level, rounding moves the crossing a long way. */
            doubt += fmax(fabs(pull(window + first, p, level - nudge, p - first) - amount),
                          fabs(pull(window + first, p, level + nudge, p - first) - amount));
            crossed = true;
        }
    doubt += crossed ? nudge : shift;
    double value = unclipped(s, levels, y);
    if (fabs(value) > 1e30) /* a kernel stops short of overflow */
        return excuse();
    counted.excused += doubt > GRAZING * nudge;
    double scale = shaper_scale(s, fabs(value), size);
    return (estimate){value, s->formula.tolerance * scale +
                                 fmax(fabs(unclipped(s, levels, y - doubt) - value),
                                      fabs(unclipped(s, levels, y + doubt) - value))};
}
