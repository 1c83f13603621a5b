/* Checks a config and finds its kernel and filters. Nothing is ever substituted. */
#include "config.h"

#include "cpu.h"
#include "method.h"

void deburr_fill_config(void *config, size_t size, const void *defaults) {
    const size_t known = *(const size_t *)defaults;
    if (config && size >= sizeof size) {
        DEBURR_COPY(config, defaults, size < known ? size : known);
        *(size_t *)config = size;
    }
}

deburr_status deburr_adopt_config(void *to, const void *given, const void *defaults, size_t least) {
    if (!given) {
        return DEBURR_ERROR_NULL;
    }
    const size_t size = *(const size_t *)given, known = *(const size_t *)defaults;
    /* A later release's config ends on a whole word. Any other size would cut a field in two. */
    if (size < least || size > known || (size != least && size % sizeof size)) {
        return DEBURR_ERROR_CONFIG_SIZE;
    }
    DEBURR_COPY(to, defaults, known);
    DEBURR_COPY(to, given, size);
    return DEBURR_OK;
}

static const deburr_config defaults = {sizeof defaults,
                                       "tanh",
                                       DEBURR_METHOD_ADAA,
                                       2,
                                       1,
                                       4,
                                       DEBURR_FILTER_LINEAR_PHASE,
                                       true,
                                       1,
                                       DEBURR_ISA_AUTO,
                                       48000.0,
                                       NULL,
                                       0,
                                       0.0,
                                       false};

void deburr_config_init(deburr_config *config, size_t size) {
    deburr_fill_config(config, size, &defaults);
}

static const deburr_shaper *find_shaper(const char *name) {
    for (const deburr_shaper *shaper = deburr_shapers; name && shaper->name; ++shaper) {
        for (size_t i = 0; name[i] == shaper->name[i]; ++i) {
            if (!name[i]) {
                return shaper;
            }
        }
    }
    return NULL;
}

static bool is_factor(int factor) {
    return factor >= 1 && factor <= DEBURR_MAX_OVERSAMPLE && !(factor & (factor - 1));
}

static deburr_status check_stream(const deburr_config *config) {
    if (!is_factor(config->oversample)) {
        return DEBURR_ERROR_OVERSAMPLE;
    }
    if (!deburr_filter_name((int)config->filter)) {
        return DEBURR_ERROR_FILTER;
    }
    if (config->channels < 1 || config->channels > DEBURR_MAX_CHANNELS) {
        return DEBURR_ERROR_CHANNELS;
    }
    if (!deburr_is_sample_rate(config->sample_rate)) {
        return DEBURR_ERROR_SAMPLE_RATE;
    }
    return config->bandwidth >= 0 ? DEBURR_OK : DEBURR_ERROR_BANDWIDTH;
}

/* The fields that an oversampler ignores. */
static deburr_status check_features(const deburr_config *config) {
    const int most = config->max_oversample;
    if (most && !(DEBURR_HAS_SWITCH && is_factor(most) && most >= config->oversample)) {
        return DEBURR_ERROR_MAX_OVERSAMPLE;
    }
    return config->true_peak && !DEBURR_HAS_TRUE_PEAK ? DEBURR_ERROR_TRUE_PEAK : DEBURR_OK;
}

/* The kernel, and then its filters. */
static deburr_status find_kernel(deburr_choice *choice) {
    const deburr_config *config = &choice->config;
    const deburr_entry *entry = choice->shaper->entries[choice->backend];
    deburr_status status = DEBURR_ERROR_METHOD_NOT_BUILT;
    for (; entry->factor; ++entry) {
        if (entry->method != (int)config->method) {
            continue;
        }
        /* A status beside a kernel is what it needs of a curve, and that can only be a slope. */
        if (!entry->kernel ||
            (DEBURR_HAS_CURVES && entry->status != DEBURR_OK && !config->curve->has_slope)) {
            return (deburr_status)entry->status;
        }
        if (entry->order == config->order && entry->factor == config->oversample) {
            choice->entry = entry;
            return deburr_find_chain(choice);
        }
        if (status != DEBURR_ERROR_OVERSAMPLE_NOT_BUILT) {
            status = entry->order == config->order ? DEBURR_ERROR_OVERSAMPLE_NOT_BUILT
                                                   : DEBURR_ERROR_ORDER_NOT_BUILT;
        }
    }
    return status;
}

static deburr_status adopt(deburr_choice *choice, const deburr_config *config) {
    return deburr_adopt_config(&choice->config, config, &defaults,
                               DEBURR_SIZE_TO(deburr_config, sample_rate));
}

static deburr_status find_backend(deburr_choice *choice) {
    const deburr_status status = check_stream(&choice->config);
    return status == DEBURR_OK ? deburr_find_backend(choice->config.isa, &choice->backend) : status;
}

static deburr_status find_in_catalog(deburr_choice *choice) {
    const deburr_shaper *shaper = NULL;
    if (choice->config.curve) {
#if DEBURR_HAS_CURVES
        shaper = &deburr_any_curve;
#endif
    } else if ((shaper = find_shaper(choice->config.shaper)) != NULL) {
        choice->config.curve = shaper->curve;
    }
    if (!shaper) {
        return DEBURR_ERROR_SHAPER;
    }
    choice->config.shaper = shaper->name;
    choice->shaper = shaper;
    return deburr_check_method(&choice->config);
}

deburr_status deburr_choose(deburr_choice *choice, const deburr_config *config) {
    deburr_status status = adopt(choice, config);
    if (status == DEBURR_OK) {
        status = find_in_catalog(choice);
    }
    if (status == DEBURR_OK) {
        status = find_backend(choice);
    }
    if (status == DEBURR_OK) {
        status = check_features(&choice->config);
    }
    return status == DEBURR_OK ? find_kernel(choice) : status;
}

#if DEBURR_HAS_SWITCH
static deburr_status check_switch(const deburr_config *next, const deburr_config *now) {
    if (!now->max_oversample || next->max_oversample != now->max_oversample) {
        return DEBURR_ERROR_MAX_OVERSAMPLE;
    }
    if (!is_factor(next->oversample) || next->oversample > now->max_oversample) {
        return DEBURR_ERROR_OVERSAMPLE;
    }
    if (next->filter != now->filter) {
        return DEBURR_ERROR_FILTER;
    }
    if (next->channels != now->channels) {
        return DEBURR_ERROR_CHANNELS;
    }
    if (next->isa != now->isa) {
        return DEBURR_ERROR_ISA;
    }
    if (next->sample_rate != now->sample_rate) {
        return DEBURR_ERROR_SAMPLE_RATE;
    }
    if (next->bandwidth != now->bandwidth) {
        return DEBURR_ERROR_BANDWIDTH;
    }
    return next->true_peak == now->true_peak ? DEBURR_OK : DEBURR_ERROR_TRUE_PEAK;
}

deburr_status deburr_choose_again(deburr_choice *choice, const deburr_config *config,
                                  const deburr_choice *now) {
    deburr_status status = adopt(choice, config);
    choice->backend = now->backend;
    if (status == DEBURR_OK) {
        status = check_switch(&choice->config, &now->config);
    }
    if (status == DEBURR_OK) {
        status = find_in_catalog(choice);
    }
    return status == DEBURR_OK ? find_kernel(choice) : status;
}
#endif

#if DEBURR_HAS_OVERSAMPLER
deburr_status deburr_choose_filters(deburr_choice *choice, const deburr_config *config) {
    deburr_status status = adopt(choice, config);
    if (status == DEBURR_OK) {
        choice->config.method = DEBURR_METHOD_ADAA;
        choice->config.order = 0;
        choice->config.equalize = false;
        status = find_backend(choice);
    }
    return status == DEBURR_OK ? deburr_find_chain(choice) : status;
}
#endif
