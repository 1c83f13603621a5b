/* Switching: a second path takes over from the instance's own, in these phases.
 *
 *   pausing    Nothing happens, so that the call after deburr_switch is a steady one.
 *   preparing  It is set up. Where its phase is not linear, its impulse response is then found, a
 *              frame of it for each frame of audio. So no call bears the whole cost.
 *   warming    It runs unheard until its filters and its wait hold only real input.
 *   rising     Its share goes from 0 to a half, and then
 *   settling   on to 1, each along a parabola, so that the fade has no corner.
 *
 * Then the two paths change places. Each waits for as many frames as it is faster than the slowest
 * that there can be, so they line up, and the latency never changes. */
#ifndef DEBURR_SWITCH_H
#define DEBURR_SWITCH_H

#include "impulse.h"
#include "path.h"

typedef enum deburr_switch_phase {
    DEBURR_RESTING,
    DEBURR_PAUSING,
    DEBURR_PREPARING,
    DEBURR_WARMING,
    DEBURR_RISING,
    DEBURR_SETTLING
} deburr_switch_phase;

typedef struct deburr_switcher {
    deburr_switch_phase phase;
    bool asked; /* `latest` may differ from what is heard or incoming */
    /* The incoming path's share. In every phase, `remaining` counts the frames to its end. */
    deburr_ramp share;
    deburr_path path; /* the incoming one */
    deburr_choice heard, incoming, latest;
    deburr_impulse impulse;
    size_t latency, tail; /* of every path, with its wait */
} deburr_switcher;

/* For any choice that a switch from this one can ask for. */
deburr_room deburr_switch_room(const deburr_choice *choice);
/* Both paths have been placed, and the instance's own is aligned. */
void deburr_switch_init(deburr *d, const deburr_choice *choice);
/* Goes to the latest choice at once, for a reset. */
void deburr_switch_settle(deburr *d);

/* A piece takes these steps in turn. The first starts a switch that is waiting, and shortens
 * `frames` to one phase. The two that fade are only for when both paths run. */
size_t deburr_switch_span(deburr *d, size_t frames);
void deburr_switch_fade_wet(const deburr *d, int channel, const float *in, float *wet,
                            float *scratch, size_t frames);
void deburr_switch_fade_dry(const deburr *d, const float *line, float *dry, size_t frames);
void deburr_switch_advance(deburr *d, size_t frames);

#endif
