#include "method.h"

static bool is_flat(deburr_method method) {
    return method == DEBURR_METHOD_FLAT_SIMPLE || method == DEBURR_METHOD_FLAT_LAGRANGE;
}

static int history(const deburr_config *config) {
    if (config->method == DEBURR_METHOD_CENTERED || config->method == DEBURR_METHOD_BLAMP) {
        return 2 * config->order;
    }
    return config->order + (config->method == DEBURR_METHOD_FLAT_LAGRANGE);
}

deburr_status deburr_check_method(const deburr_config *config) {
    /* For each method, a bit for each order that it has. */
    static const unsigned char orders[] = {0xf, 0x2, 0xe, 0xe, 0xa};
    if (!deburr_method_name((int)config->method)) {
        return DEBURR_ERROR_METHOD;
    }
    if (config->order < 0 || config->order > DEBURR_MAX_ORDER ||
        !(orders[config->method] >> config->order & 1)) {
        return DEBURR_ERROR_ORDER;
    }
    const bool held = config->delay >= 0 && config->delay <= history(config);
    return held || !is_flat(config->method) ? DEBURR_OK : DEBURR_ERROR_DELAY;
}

deburr_response deburr_method_response(const deburr_config *config) {
    const int past = history(config);
    deburr_response response = {past, is_flat(config->method) ? 2 * config->delay : past, {0}};
    if (config->method == DEBURR_METHOD_ADAA) {
        for (int i = 0; i <= past; ++i) {
            response.taps[i] = 1.0f / (float)(past + 1);
        }
    } else if (config->method == DEBURR_METHOD_CENTERED) {
        response.taps[0] = response.taps[2] = 0.125f;
        response.taps[1] = 0.75f;
    } else {
        response.taps[response.half_delays / 2] = 1;
    }
    return response;
}
