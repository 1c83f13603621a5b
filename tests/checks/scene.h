/* A signal and a score of parameter changes that together use every stage, at rest and gliding.
 * Made without libm, so that machines can compare what they render. */
#ifndef DEBURR_TESTS_SCENE_H
#define DEBURR_TESTS_SCENE_H

#include "noise.h"

#include <deburr.h>

/* Low, so that whole glides fit in a short scene. */
#define SCENE_RATE 2400.0

typedef struct scene {
    const float *in;
    size_t frames;
} scene;

/* Longer at low factors, where frames are cheap and the kernels' tiles hold more of them. */
size_t scene_length(const deburr_config *config, bool brief);
scene scene_make(noise *source, size_t frames);
/* Makes the changes that are due at `frame`, and returns how many frames pass until the next. */
size_t scene_cue(const scene *s, deburr *d, size_t frame);
/* In as few calls as the score allows. */
float *scene_render(const scene *s, deburr *d);
/* Zeroes what instruction sets need not agree on: values below 1e-30, and so the sign of 0. */
float *scene_comparable(float *out, size_t frames);

#endif
