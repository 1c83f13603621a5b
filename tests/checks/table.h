/* The table of kernels, found by asking the library. */
#ifndef DEBURR_TESTS_TABLE_H
#define DEBURR_TESTS_TABLE_H

#include "methods.h"

enum { MAX_VARIANTS = 16 };

/* One row: a config, and the instruction sets that this machine can run it with. */
typedef struct kernel {
    deburr_config config;
    shaper shaper;
    const method *method;
    deburr_isa variants[MAX_VARIANTS];
    size_t variant_count;
} kernel;

/* A shaper's rows, for the caller to free. Configs that differ only in a field that their kernel
 * ignores are one row. With `only` other than DEBURR_ISA_AUTO, that is the one variant. A kernel
 * that the tests have no formula or method for is a failure. */
kernel *table_rows(const char *shaper_name, deburr_isa only, bool brief, size_t *count);
size_t table_shaper_count(void);

/* What must be flat and clean, over the sample rate. */
double kernel_band(const kernel *k);
bool kernel_has_one_poles(const kernel *k);
bool kernel_has_filters(const kernel *k);
bool kernel_has_linear_phase(const kernel *k);

#endif
