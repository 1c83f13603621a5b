#include "catalog.h"

#include "cli/report.h"

enum { ANY = -1 };

struct query {
    int method, order, filter;
    int min_factor, max_factor;
};

static const struct query anything = {ANY, ANY, ANY, 1, DEBURR_MAX_OVERSAMPLE};

static bool matches(int wanted, int value) {
    return wanted < 0 || wanted == value;
}

/* A method may refuse some shapers and delays, the defaults among them. */
static bool some_shaper_and_delay_work(deburr_config config) {
    for (size_t shaper = 0; deburr_shaper_name(shaper); shaper++) {
        config.shaper = deburr_shaper_name(shaper);
        for (config.delay = 0; config.delay <= config.order + 1; config.delay++) {
            deburr_status status = deburr_size(NULL, &config);
            if (status == DEBURR_OK)
                return true;
            if (status != DEBURR_ERROR_DELAY)
                break;
        }
    }
    return false;
}

static bool some_factor_and_filter_work(struct query query, deburr_config config) {
    for (int filter = 0; deburr_filter_name(filter); filter++) {
        config.filter = (deburr_filter)filter;
        for (int factor = query.min_factor; factor <= query.max_factor; factor *= 2) {
            config.oversample = factor;
            if (matches(query.filter, filter) && some_shaper_and_delay_work(config))
                return true;
        }
    }
    return false;
}

static bool offered(struct query query) {
    deburr_config config = deburr_config_default();
    for (int method = 0; deburr_method_name(method); method++) {
        config.method = (deburr_method)method;
        for (config.order = 0; config.order <= DEBURR_MAX_ORDER; config.order++)
            if (matches(query.method, method) && matches(query.order, config.order) &&
                some_factor_and_filter_work(query, config))
                return true;
    }
    return false;
}

struct word_list catalog_methods(void) {
    struct word_list list = {0};
    struct query query = anything;
    for (query.method = 0; deburr_method_name(query.method); query.method++)
        if (offered(query))
            word_list_add(&list, deburr_method_name(query.method));
    return list;
}

struct word_list catalog_orders(int method) {
    struct word_list list = {0};
    struct query query = anything;
    query.method = method;
    for (query.order = 0; query.order <= DEBURR_MAX_ORDER; query.order++)
        if (offered(query))
            word_list_add_number(&list, query.order);
    return list;
}

struct word_list catalog_factors(int method) {
    struct word_list list = {0};
    struct query query = anything;
    query.method = method;
    for (int factor = 1; factor <= DEBURR_MAX_OVERSAMPLE; factor *= 2) {
        query.min_factor = query.max_factor = factor;
        if (offered(query))
            word_list_add_number(&list, factor);
    }
    return list;
}

struct word_list catalog_filters(void) {
    struct word_list list = {0};
    struct query query = anything;
    query.min_factor = 2; /* factor 1 has no filter, so it may accept any */
    for (query.filter = 0; deburr_filter_name(query.filter); query.filter++)
        if (offered(query))
            word_list_add(&list, deburr_filter_name(query.filter));
    return list;
}

struct word_list catalog_instruction_sets(void) {
    struct word_list list = {0};
    for (int isa = DEBURR_ISA_AUTO + 1; deburr_isa_name(isa); isa++)
        if (deburr_isa_status((deburr_isa)isa) == DEBURR_OK)
            word_list_add(&list, deburr_isa_name(isa));
    return list;
}

bool catalog_check(const deburr_config *config) {
    deburr_status status = deburr_size(NULL, config);
    const char *cause = deburr_strerror(status), *method = deburr_method_name((int)config->method);
    switch (status) {
    case DEBURR_OK:
        return true;
    case DEBURR_ERROR_METHOD_NOT_BUILT:
        report_error("--method %s: %s; available: %s", method, cause, catalog_methods().text);
        break;
    case DEBURR_ERROR_ORDER:
    case DEBURR_ERROR_ORDER_NOT_BUILT:
        report_error("--order %d: %s; available for %s: %s", config->order, cause, method,
                     catalog_orders((int)config->method).text);
        break;
    case DEBURR_ERROR_OVERSAMPLE:
    case DEBURR_ERROR_OVERSAMPLE_NOT_BUILT:
        report_error("--oversample %d: %s; available for %s: %s", config->oversample, cause, method,
                     catalog_factors((int)config->method).text);
        break;
    case DEBURR_ERROR_FILTER_NOT_BUILT:
        report_error("--filter %s: %s; available: %s", deburr_filter_name((int)config->filter),
                     cause, catalog_filters().text);
        break;
    case DEBURR_ERROR_ISA_NOT_BUILT:
    case DEBURR_ERROR_ISA_UNSUPPORTED:
        report_error("--isa %s: %s; available: %s", deburr_isa_name((int)config->isa), cause,
                     catalog_instruction_sets().text);
        break;
    case DEBURR_ERROR_BANDWIDTH:
        report_error("--bandwidth %g: %s", config->bandwidth, cause);
        break;
    case DEBURR_ERROR_TRUE_PEAK:
        report_error("--true-peak: %s", cause);
        break;
    default:
        report_error("--shaper %s --method %s --order %d: %s", config->shaper, method,
                     config->order, cause);
    }
    return false;
}
