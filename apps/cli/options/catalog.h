/* What this build offers on this CPU, found by asking the library. */
#ifndef CLI_CATALOG_H
#define CLI_CATALOG_H

#include "cli/word_list.h"
#include "deburr.h"

/* The entries of an option table for two fields of a config; `store` is their OPTION_STORE. */
#define OVERSAMPLE_OPTION(help, store)                                                             \
    {                                                                                              \
        "--oversample", "N", help, store, .min = 1, .max = DEBURR_MAX_OVERSAMPLE,                  \
                                          .range = "1, 2, 4, 8, 16, 32"                            \
    }
#define BANDWIDTH_OPTION(store)                                                                    \
    {                                                                                              \
        "--bandwidth", "HZ", "the band to keep flat and clean; less is faster (default 0)", store, \
            .min = 0, .max = 1e9,                                                                  \
            .range = "0 to 20/44.1 of the sample rate; 0, or more, means all of that"              \
    }

/* Each lists the values that work in at least one configuration. */
struct word_list catalog_methods(void);
struct word_list catalog_orders(int method);
struct word_list catalog_factors(int method); /* or of any method, if negative */
struct word_list catalog_filters(void);
struct word_list catalog_instruction_sets(void);

/* Reports what is wrong with a config, by the option that set it, and what would work. */
bool catalog_check(const deburr_config *config);

#endif
