/* A gain that glides evenly in decibels.
 *
 * That is an exponential, which would cost more than some kernels do. So the glide is cut into
 * segments of up to 6 dB, and each is the parabola through its two ends and their geometric mean.
 * This stays within 0.03 dB of the exponential, for one more multiply-add than a line.
 *
 * Silence is infinitely many decibels away, so a glide to or from it is a straight line, which of
 * all ways has the gentlest steepest step. */
#ifndef DEBURR_GAIN_H
#define DEBURR_GAIN_H

#include "ramp.h"

typedef struct deburr_gain {
    deburr_ramp segment;
    float peak;   /* the higher end of the segment */
    float target; /* of the whole glide */
    int after;    /* frames of the glide that follow this segment */
    bool linear;
} deburr_gain;

void deburr_gain_to(deburr_gain *gain, float target, int frames);
/* Starts the next segment, once this one has ended. */
void deburr_gain_continue(deburr_gain *gain);
/* Ends the glide at its target. */
void deburr_gain_settle(deburr_gain *gain);

/* Whether the next frame is short of the target. */
static DEBURR_INLINE bool deburr_gain_moves(const deburr_gain *gain) {
    return gain->after || deburr_gliding(gain->segment);
}

/* Shortens `frames` so that they lie in one segment, or all at the target. */
static inline size_t deburr_gain_span(const deburr_gain *gain, size_t frames) {
    const size_t remaining = (size_t)gain->segment.remaining;
    if (gain->after) {
        return frames < remaining ? frames : remaining;
    }
    return deburr_ramp_span(gain->segment, frames);
}

static DEBURR_INLINE void deburr_gain_advance(deburr_gain *gain, size_t frames) {
    deburr_ramp_advance(&gain->segment, frames);
    if (gain->after && !gain->segment.remaining) {
        deburr_gain_continue(gain);
    }
}

#endif
