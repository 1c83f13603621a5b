/* A value's way to its target, as one ramp after another. A straight line is a single ramp.
 *
 * A gain glides evenly in decibels. That is an exponential, which would cost more than some kernels
 * do. So the glide is cut into segments of up to 6 dB, and each is the parabola through its two
 * ends and their geometric mean. This stays within 0.03 dB of the exponential, for one more
 * multiply-add than a line.
 *
 * Silence is infinitely many decibels away, so a glide to or from it is a straight line, which of
 * all ways has the gentlest steepest step. */
#ifndef DEBURR_GLIDE_H
#define DEBURR_GLIDE_H

#include "ramp.h"

typedef struct deburr_glide {
    deburr_ramp segment;
    float peak;   /* the higher end of the segment */
    float target; /* of the whole glide */
    int after;    /* frames of the glide that follow this segment */
    bool linear;  /* to or from silence */
} deburr_glide;

void deburr_glide_linearly(deburr_glide *glide, float target, int frames);
void deburr_glide_in_decibels(deburr_glide *glide, float target, int frames);
/* Starts the next segment, once this one has ended. */
void deburr_glide_continue(deburr_glide *glide);
/* Ends the glide at its target. */
void deburr_glide_settle(deburr_glide *glide);

/* Whether the next frame is short of the target. */
static DEBURR_INLINE bool deburr_glide_moves(const deburr_glide *glide) {
    return glide->after || deburr_gliding(glide->segment);
}

/* Shortens `frames` so that they lie in one segment, or all at the target. */
static inline size_t deburr_glide_span(const deburr_glide *glide, size_t frames) {
    const size_t remaining = (size_t)glide->segment.remaining;
    if (glide->after) {
        return frames < remaining ? frames : remaining;
    }
    return deburr_ramp_span(glide->segment, frames);
}

static DEBURR_INLINE void deburr_glide_advance(deburr_glide *glide, size_t frames) {
    deburr_ramp_advance(&glide->segment, frames);
    if (glide->after && !glide->segment.remaining) {
        deburr_glide_continue(glide);
    }
}

#endif
