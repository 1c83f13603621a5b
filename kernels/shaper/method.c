#include "method.h"

const char *deburr_method_name(int method) {
    return method >= 0 && method < deburr_method_count ? deburr_methods[method].name : NULL;
}

deburr_status deburr_check_method(const deburr_config *config) {
    if (!deburr_method_name((int)config->method)) {
        return DEBURR_ERROR_METHOD;
    }
    const deburr_method_info *method = &deburr_methods[config->method];
    if (config->order < 0 || config->order > DEBURR_MAX_ORDER ||
        method->orders[config->order].history == DEBURR_NO_SUCH_ORDER) {
        return DEBURR_ERROR_ORDER;
    }
    const bool in_window =
        config->delay >= 0 && config->delay <= method->orders[config->order].history;
    return in_window || !method->has_delay ? DEBURR_OK : DEBURR_ERROR_DELAY;
}

deburr_response deburr_method_response(const deburr_config *config) {
    const deburr_method_info *method = &deburr_methods[config->method];
    const deburr_order_info *order = &method->orders[config->order];
    /* Symmetric taps delay by half of the history. */
    deburr_response response = {order->history, order->history, {0}};
    if (method->has_delay) {
        response.half_delays = 2 * config->delay;
        response.taps[config->delay] = 1;
        return response;
    }
    int sum = 0;
    for (int i = 0; i <= order->history; ++i) {
        sum += order->taps[i];
    }
    for (int i = 0; i <= order->history; ++i) {
        response.taps[i] = (float)order->taps[i] / (float)sum;
    }
    return response;
}
