/* What the run time knows of the methods, all of it from a generated table. */
#ifndef DEBURR_METHOD_H
#define DEBURR_METHOD_H

#include "kernel.h"

enum { DEBURR_NO_SUCH_ORDER = -1 };

typedef struct deburr_order_info {
    signed char history;           /* past samples that it reads, or DEBURR_NO_SUCH_ORDER */
    signed char taps[DEBURR_PAST]; /* proportional to its small-signal impulse response */
} deburr_order_info;

typedef struct deburr_method_info {
    const char *name;
    bool has_delay; /* then a small signal is only delayed, by config.delay, and has no taps here */
    deburr_order_info orders[DEBURR_MAX_ORDER + 1];
} deburr_method_info;

/* Generated, and indexed by deburr_method. It has the methods that are left out of a build too. */
extern const deburr_method_info deburr_methods[];
extern const int deburr_method_count;
/* Generated: the text of a status that depends on the methods, or NULL for any other. */
const char *deburr_method_message(deburr_status status);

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
