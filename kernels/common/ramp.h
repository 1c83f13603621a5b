/* A parameter on its way to a target. Its value is a function of the frames that remain, never a
 * running sum, so it is the same however the stream is cut. */
#ifndef DEBURR_RAMP_H
#define DEBURR_RAMP_H

#include "platform.h"

#include <stdbool.h>
#include <stddef.h>

/* With n frames left, the value is target - n (step - n bend). */
typedef struct deburr_ramp {
    float target, step;
    int remaining; /* frames up to and including the first that is at the target */
    float bend;    /* 0, unless this is a segment of a glide in decibels */
} deburr_ramp;

static DEBURR_INLINE bool deburr_gliding(deburr_ramp ramp) {
    return ramp.remaining > 1;
}

/* The value of frame `ahead`, counting the next one as 1 and the last one played as 0. */
static inline float deburr_ramp_value(deburr_ramp ramp, size_t ahead) {
    const int left = (size_t)ramp.remaining > ahead ? ramp.remaining - (int)ahead : 0;
    return left ? ramp.target - (ramp.step - ramp.bend * (float)left) * (float)left : ramp.target;
}

static inline void deburr_ramp_to(deburr_ramp *ramp, float target, int frames) {
    if (target == ramp->target) {
        return;
    }
    ramp->step = frames ? (target - deburr_ramp_value(*ramp, 0)) / (float)frames : 0.0f;
    ramp->target = target;
    /* A step too small to matter could round to a denormal. */
    ramp->remaining = ramp->step > 1e-20f || ramp->step < -1e-20f ? frames : 0;
}

/* Shortens `frames` so that the ramp glides through all of them or none. */
static inline size_t deburr_ramp_span(deburr_ramp ramp, size_t frames) {
    return deburr_gliding(ramp) && frames >= (size_t)ramp.remaining ? (size_t)ramp.remaining - 1
                                                                    : frames;
}

static DEBURR_INLINE void deburr_ramp_advance(deburr_ramp *ramp, size_t frames) {
    ramp->remaining = (size_t)ramp->remaining > frames ? ramp->remaining - (int)frames : 0;
}

#endif
