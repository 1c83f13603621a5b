#include "filter.h"

#include "decibels.h"

#define PI 3.14159265358979323846
#define HIGHEST_CORNER 0.45

/* Lambert's continued fraction. With it the plug-ins need not link libm at all. */
static double tangent(double x) {
    double rest = 0;
    for (int odd = 25; odd > 1; odd -= 2)
        rest = x * x / (odd - rest);
    return x / (1 - rest);
}

/* With s in units of the corner g, the response is input + (band s + low) / (s^2 + k s + 1). */
static void tune(struct filter *filter, double g, double k, double input, double band, double low) {
    filter->g = g;
    filter->scale = 1 / (1 + g * (g + k));
    filter->from_input = input;
    filter->from_band = band;
    filter->from_low = low;
}

void filter_set_gain(struct filter *filter, double decibels) {
    const double root = decibels_to_gain(decibels / 4), half = root * root, gain = half * half;
    const double g = filter->corner, k = filter->damping;
    switch (filter->shape) {
    case FILTER_DC_BLOCKER: /* s / (s + 1), as 1 - (s + 1) / (s + 1)^2 */
        tune(filter, g, 2, 1, -1, -1);
        break;
    case FILTER_LOW_PASS:
        tune(filter, g, k, 0, 0, 1);
        break;
    case FILTER_LOW_SHELF:
        tune(filter, g / root, k, 1, k * (half - 1), gain - 1);
        break;
    case FILTER_BELL:
        tune(filter, g, k / half, 1, k / half * (gain - 1), 0);
        break;
    case FILTER_HIGH_SHELF:
        tune(filter, g * root, k, gain, k * (half - gain), 1 - gain);
        break;
    }
}

struct filter filter_make(struct filter_design design, double sample_rate) {
    const double cycles = design.hertz / sample_rate;
    struct filter filter = {.shape = design.shape,
                            .corner =
                                tangent(PI * (cycles < HIGHEST_CORNER ? cycles : HIGHEST_CORNER)),
                            .damping = 1 / design.q};
    filter_set_gain(&filter, 0);
    return filter;
}
