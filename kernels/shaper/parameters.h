/* The parameters of an instance. The table in parameters.c has a row for each. */
#ifndef DEBURR_PARAMETERS_H
#define DEBURR_PARAMETERS_H

#include "glide.h"

#include "deburr.h"

/* One parameter's state. A stage reads its ramp, `glide.segment`. */
typedef struct deburr_control {
    deburr_glide glide;
    float value; /* as it was last set */
    /* Frames until its stage has seen the last of a change: the glide, and any delay after it. */
    int unsettled;
} deburr_control;

extern const int deburr_parameter_count;

/* Gives each parameter its default. A reset must follow. */
void deburr_parameters_init(deburr *d);
/* Before the first frame. From here on, changes glide. */
void deburr_parameters_start(deburr *d);
/* Ends every glide, for a stream that has not started. */
void deburr_parameters_settle(deburr *d);
/* Shortens `frames` so that each ramp glides through all of them or none. */
size_t deburr_parameters_span(const deburr *d, size_t frames);
/* Moves every glide past a span that has been played. */
void deburr_parameters_advance(deburr *d, size_t frames);

static DEBURR_INLINE void deburr_control_advance(deburr_control *control, size_t frames) {
    deburr_glide_advance(&control->glide, frames);
    control->unsettled = (size_t)control->unsettled > frames ? control->unsettled - (int)frames : 0;
}

#endif
