/* Which of the generated filter chains a config gets. */
#include "config.h"

deburr_status deburr_find_chain(deburr_choice *choice) {
    const deburr_config *config = &choice->config;
    deburr_status status = DEBURR_ERROR_OVERSAMPLE_NOT_BUILT;
    choice->chain = NULL;
    for (const deburr_chain_entry *entry = deburr_chain_entries; entry->chain; ++entry) {
        if (entry->method == config->method && entry->order == config->order &&
            entry->equalize == config->equalize && entry->chain->factor == config->oversample) {
            if (entry->filter == config->filter || config->oversample == 1) {
                choice->chain = entry->chain;
                return DEBURR_OK;
            }
            status = DEBURR_ERROR_FILTER_NOT_BUILT;
        }
    }
    return config->oversample == 1 ? DEBURR_OK : status;
}
