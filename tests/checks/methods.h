/* All that the checks know about a method. A new method is one row in methods.c. */
#ifndef DEBURR_TESTS_METHODS_H
#define DEBURR_TESTS_METHODS_H

#include "definitions.h"

#include <complex.h>

/* Samples, delays and frequencies are those of the oversampled rate. */
typedef struct method {
    deburr_method id;
    bool reads_delay;
    bool equalizes_at_factor_1; /* by one-poles, which bend the phase */
    bool keeps_harmonics;       /* when oversampled and equalised */
    /* How many samples one output depends on. */
    size_t (*window)(const deburr_config *config);
    definition *exact;
    double (*delay)(const deburr_config *config);
    /* To small signals, before the oversampling filters equalise it; in cycles a sample. */
    double complex (*response)(const deburr_config *config, double frequency);
    /* In dB, of hard clip at +20 dB, equalised, with ideal filters; NULL or NaN if unknown. */
    double (*alias_figure)(const deburr_config *config);
} method;

/* NULL if there is no row. */
const method *method_find(deburr_method id);

#endif
