/* Which of the generated filter chains a config gets. A switch asks on the audio thread. */
#include "config.h"

#if DEBURR_HAS_CHAINS
/* The narrowest that covers the bandwidth, or else the widest. Widths are rounded to floats, and so
 * is the request, so that 20 kHz at 48 kHz meets the band that was designed for it. */
static const deburr_band *find_band(const deburr_config *config) {
    const deburr_band *band = deburr_bands;
    if (DEBURR_HAS_BANDWIDTH && config->bandwidth > 0 && config->bandwidth < config->sample_rate) {
        const float width = (float)(config->bandwidth / config->sample_rate);
        while (band[1].entries && band[1].width >= width) {
            ++band;
        }
    }
    return band;
}
#endif

deburr_status deburr_find_chain(deburr_choice *choice) {
    const deburr_config *config = &choice->config;
    deburr_status status = DEBURR_ERROR_OVERSAMPLE_NOT_BUILT;
    choice->chain = NULL;
#if DEBURR_HAS_CHAINS
    const deburr_band *band = find_band(config);
    int stages = 0;
    while (config->oversample >> stages > 1) {
        ++stages;
    }
    for (int i = 0; i < band->count; ++i) {
        const deburr_chain_entry *entry = &band->entries[i];
        if (entry->method == (int)config->method && entry->order == config->order) {
            const int place = entry->chains[config->filter][config->equalize][stages];
            if (place) {
                choice->chain = &deburr_chains[place - 1];
                return DEBURR_OK;
            }
            if (entry->chains[!config->filter][config->equalize][stages]) {
                status = DEBURR_ERROR_FILTER_NOT_BUILT;
            }
        }
    }
#endif
    return config->oversample == 1 ? DEBURR_OK : status;
}
