#include "methods.h"

#include "report.h"

#include <math.h>

static size_t adaa_window(const deburr_config *config) {
    return (size_t)config->order + 1;
}

static average adaa_exact(const shaper *s, const deburr_config *config, const double *window) {
    return oracle_average(s, window, config->order);
}

static double adaa_delay(const deburr_config *config) {
    return config->order / 2.0;
}

static bool adaa_linear_phase(const deburr_config *config) {
    (void)config;
    return true;
}

static double complex adaa_response(const deburr_config *config, double frequency) {
    double complex sum = 0;
    for (int i = 0; i <= config->order; i++)
        sum += cexp(-2 * PI * I * frequency * i);
    return sum / (config->order + 1);
}

static double adaa_alias_figure(const deburr_config *config) {
    static const double by_factor_and_order[][DEBURR_MAX_ORDER + 1] = {
        {-7.5, -17.9, -24.5, -19.4},    /* 1x */
        {-15.4, -30.1, -50.7, -57.1},   /* 2x */
        {-27.2, -52.4, -73.9, -105.6},  /* 4x */
        {-43.1, -74.8, -105.5, -131.5}, /* 8x */
        {-53.8, -90.3, -126.7, -157.7}, /* 16x */
    };
    size_t row = (size_t)ilogb(config->oversample);
    return row < COUNT(by_factor_and_order) ? by_factor_and_order[row][config->order] : NAN;
}

static const method methods[] = {
    {
        .id = DEBURR_METHOD_ADAA,
        .window = adaa_window,
        .exact = adaa_exact,
        .bound_gain = 1,
        .delay = adaa_delay,
        .linear_phase = adaa_linear_phase,
        .response = adaa_response,
        .alias_figure = adaa_alias_figure,
    },
};

const method *method_find(deburr_method id) {
    for (size_t i = 0; i < COUNT(methods); i++)
        if (methods[i].id == id)
            return &methods[i];
    return NULL;
}
