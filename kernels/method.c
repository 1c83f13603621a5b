#include "method.h"

deburr_status deburr_check_method(const deburr_config *config) {
    if (!deburr_method_name((int)config->method)) {
        return DEBURR_ERROR_METHOD;
    }
    return config->order >= 0 && config->order <= DEBURR_MAX_ORDER ? DEBURR_OK : DEBURR_ERROR_ORDER;
}

deburr_response deburr_method_response(const deburr_config *config) {
    deburr_response response = {config->order, config->order, {0}};
    for (int i = 0; i <= config->order; ++i) {
        response.taps[i] = 1.0f / (float)(config->order + 1);
    }
    return response;
}
