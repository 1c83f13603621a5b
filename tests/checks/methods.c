#include "methods.h"

#include "report.h"

#include <math.h>

static size_t adaa_window(const deburr_config *config) {
    return (size_t)config->order + 1;
}

static double adaa_delay(const deburr_config *config) {
    return config->order / 2.0;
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

static size_t lagrange_window(const deburr_config *config) {
    return (size_t)config->order + 2;
}

static size_t centred_window(const deburr_config *config) {
    return 2 * (size_t)config->order + 1;
}

static double centre_delay(const deburr_config *config) {
    return config->order;
}

static double chosen_delay(const deburr_config *config) {
    return config->delay;
}

static double complex centered_response(const deburr_config *config, double frequency) {
    (void)config;
    return (6 + 2 * cos(2 * PI * frequency)) / 8;
}

static double complex flat_response(const deburr_config *config, double frequency) {
    (void)config, (void)frequency;
    return 1;
}

static const method methods[] = {
    {
        .id = DEBURR_METHOD_ADAA,
        .keeps_harmonics = true,
        .window = adaa_window,
        .exact = define_adaa,
        .delay = adaa_delay,
        .response = adaa_response,
        .alias_figure = adaa_alias_figure,
    },
    {
        .id = DEBURR_METHOD_CENTERED,
        .equalizes_at_factor_1 = true,
        .keeps_harmonics = true,
        .window = centred_window,
        .exact = define_centered,
        .delay = centre_delay,
        .response = centered_response,
    },
    {
        .id = DEBURR_METHOD_FLAT_SIMPLE,
        .reads_delay = true,
        .window = adaa_window,
        .exact = define_flat_simple,
        .delay = chosen_delay,
        .response = flat_response,
    },
    {
        .id = DEBURR_METHOD_FLAT_LAGRANGE,
        .reads_delay = true,
        .window = lagrange_window,
        .exact = define_flat_lagrange,
        .delay = chosen_delay,
        .response = flat_response,
    },
    {
        .id = DEBURR_METHOD_BLAMP,
        .keeps_harmonics = true,
        .window = centred_window,
        .exact = define_blamp,
        .delay = centre_delay,
        .response = flat_response,
    },
};

const method *method_find(deburr_method id) {
    for (size_t i = 0; i < COUNT(methods); i++)
        if (methods[i].id == id)
            return &methods[i];
    return NULL;
}
