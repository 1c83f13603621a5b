/* The small-signal impulse response of a path whose phase is not linear, and its group delay. They
 * are measured on the real filters, a few frames at a time if need be. */
#ifndef DEBURR_IMPULSE_H
#define DEBURR_IMPULSE_H

#include "config.h"
#include "trig.h"

/* With z on the unit circle, the group delay is the real part of
 * (sum of n h[n] z^n) / (sum of h[n] z^n). */
typedef struct deburr_impulse {
    int done; /* frames of the response so far */
    deburr_complex z, power, plain, weighted;
} deburr_impulse;

void deburr_impulse_begin(deburr_impulse *impulse, const deburr_config *config);
/* Adds `frames` to the response in `taps`. The state starts clear, and is so again at the end. */
void deburr_impulse_continue(deburr_impulse *impulse, const deburr_choice *choice,
                             deburr_kernel_state *state, float *taps, size_t frames);
/* In frames, at 1 kHz. */
double deburr_impulse_group_delay(const deburr_impulse *impulse);

/* Drops the last taps of a measured response, which together weigh less than one rounding. */
void deburr_impulse_trim(deburr_dry *dry);

#endif
