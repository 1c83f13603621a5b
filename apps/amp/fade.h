/* Changes that take time. Each counts frames, so none depends on the block size. */
#ifndef AMP_FADE_H
#define AMP_FADE_H

#include <stdbool.h>

/* How long a knob takes to reach a new value, and a bypass to fade in or out. */
#define FADE_SECONDS 0.02

/* At least 1. */
static inline int fade_frames(double seconds, double sample_rate) {
    const int frames = (int)(seconds * sample_rate + 0.5);
    return frames > 0 ? frames : 1;
}

/* From 0 to 1 as t goes from 0 to 1, with no corner at either end. */
static inline double fade_curve(double t) {
    return t * t * (3 - 2 * t);
}

/* A value on a straight line to its target. */
struct glide {
    double target, step;
    int remaining;
};

static inline double glide_value(const struct glide *glide) {
    return glide->target - glide->step * glide->remaining;
}

static inline void glide_to(struct glide *glide, double target, int frames) {
    if (target != glide->target)
        *glide = (struct glide){target, (target - glide_value(glide)) / frames, frames};
}

/* Moves on by a frame, and tells whether that changed the value. */
static inline bool glide_advance(struct glide *glide) {
    if (!glide->remaining)
        return false;
    glide->remaining--;
    return true;
}

#endif
