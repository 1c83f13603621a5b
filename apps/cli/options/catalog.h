/* What this build offers on this CPU, found by asking the library. */
#ifndef CLI_CATALOG_H
#define CLI_CATALOG_H

#include "cli/word_list.h"
#include "deburr.h"

/* Each lists the values that work in at least one configuration. */
struct word_list catalog_methods(void);
struct word_list catalog_orders(int method);
struct word_list catalog_factors(int method); /* or of any method, if negative */
struct word_list catalog_filters(void);
struct word_list catalog_instruction_sets(void);

/* Reports what is wrong with a config, by the option that set it, and what would work. */
bool catalog_check(const deburr_config *config);

#endif
