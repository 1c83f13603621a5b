#ifndef DEBURR_METHOD_H
#define DEBURR_METHOD_H

#include "kernel.h"

/* What a method does to a small signal, at the rate that it runs at. */
typedef struct deburr_response {
    int history;     /* past samples that it reads */
    int half_delays; /* its delay, in half samples */
    float taps[DEBURR_PAST];
} deburr_response;

/* Checks the method, order and delay. */
deburr_status deburr_check_method(const deburr_config *config);
deburr_response deburr_method_response(const deburr_config *config);

#endif
