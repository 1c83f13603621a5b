/* What can be learnt of a config's function by calling it. */
#include "curve_row.h"

/* At the config's own x, and never outside its range. */
static double call(deburr_row *row, double x) {
    const deburr_curve_config *config = row->config;
    if (row->status != DEBURR_OK) {
        return 0;
    }
    x = deburr_max(config->low, deburr_min(x, config->high));
    const double y = config->function(x, row->shape, config->context);
    if (!(deburr_abs(y) <= DEBURR_CURVE_TALLEST)) {
        row->status = DEBURR_ERROR_CURVE_FUNCTION_VALUE;
        return 0;
    }
    return y - row->at_zero;
}

double deburr_function_at(deburr_row *row, double x) {
    /* The high end belongs to what follows, and the shift must not round a place up to it. */
    return call(row, deburr_min(x + row->shift, deburr_next_double(row->config->high, -1)));
}

/* The slope is from the one-sided difference over five points, which is exact for a quartic. */
deburr_cubic deburr_function_tangent(deburr_row *row, int way) {
    static const double weights[] = {-4, 3, -4.0 / 3, 0.25};
    const deburr_curve_config *config = row->config;
    const double end = way < 0 ? config->low : config->high, value = call(row, end);
    const double reach = deburr_min(config->high - config->low, deburr_max(1, deburr_abs(end)));
    const double step = way * reach / 16384;
    double rise = 0;
    for (int k = 0; k < 4; ++k) {
        rise += weights[k] * (call(row, end - (k + 1) * step) - value);
    }
    return deburr_straight(end, value, rise / step);
}

/* Evenly over the range, and ever closer towards 0, where the error bound shrinks. */
double deburr_function_stride(const deburr_row *row, double x) {
    const double even = (row->config->high - row->config->low) / 2048;
    const double stride = deburr_min(even, deburr_max(deburr_abs(x), DEBURR_CURVE_NEAREST) / 16);
    return deburr_max(stride, deburr_abs(x) * 1e-15);
}

double deburr_function_height(deburr_row *row) {
    const deburr_curve_config *config = row->config;
    double height = deburr_height_at(row, config->high, call(row, config->high));
    for (double x = config->low; x < config->high;) {
        height = deburr_max(height, deburr_height_at(row, x, call(row, x)));
        x += deburr_function_stride(row, deburr_max(deburr_abs(x), 1e-3));
    }
    return height;
}

/* The largest fourth difference over places so close that a smooth function has none to speak of.
 * They draw apart a little, as even steps could keep pace with those of the rounding. */
static double roughness(deburr_row *row, double from) {
    double differences[4] = {0, 0, 0, 0}, largest = 0;
    for (int i = 0; i < 24; ++i) {
        const double place = 1 + i * (1.1283791670955126e-3 + i * 1.7724538509055159e-7);
        double value = deburr_function_at(row, from * place);
        for (int k = 0; k < 4; ++k) {
            const double before = differences[k];
            differences[k] = value;
            value -= before;
        }
        largest = i < 4 ? 0 : deburr_max(largest, deburr_abs(value));
    }
    return largest;
}

/* A formula such as exp(x) - 1 is a staircase of roundings next to 0, which a fit must not follow.
 * Rounding shows at both of two places, where a kink or a jump would show at one. What is rougher
 * than single precision is taken to be meant. */
double deburr_function_noise(deburr_row *row, int way) {
    const double noise = deburr_min(roughness(row, way * 4.3e-5), roughness(row, way * 7.1e-5));
    return noise < 2e-6 * deburr_max(row->size, deburr_abs(row->at_zero)) ? 2 * noise : 0;
}
