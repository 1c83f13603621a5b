#ifndef DEBURR_CONFIG_H
#define DEBURR_CONFIG_H

#include "kernel.h"

/* A config that has been checked, and what it selects. */
typedef struct deburr_choice {
    deburr_config config;
    int backend;
    deburr_kernel *kernel;
    const deburr_chain *chain; /* NULL at factor 1, unless there is an equaliser */
} deburr_choice;

deburr_status deburr_choose(deburr_choice *choice, const deburr_config *config);
/* The filters that go with no shaper at all. Leaves the kernel unset. */
deburr_status deburr_choose_filters(deburr_choice *choice, const deburr_config *config);

#endif
