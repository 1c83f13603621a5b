/* A first-order high-pass after the shaper, by the bilinear transform:
 *
 *   y[n] = (1 - leak) y[n-1] + (1 - leak / 2) (x[n] - x[n-1])
 *
 * A constant input adds nothing. So with p for the pole and h for the impulse response, frame j of
 * a block that follows the input b and the output c is
 *
 *   y[j] = p^(j+1) c + h[j] (x[0] - b) + h[j-1] (x[1] - b) + ... + h[0] (x[j] - b)
 *
 * A vector holds the sums of a block, and only c waits for the block before. Blocks are counted
 * from the last change of the cutoff and not from the start of a call, which keeps the bits the
 * same for any block size. A glide, and a set without vectors, take the recursion itself.
 *
 * The cutoff glides as `dc_leak`. The ramp of DEBURR_DC_CUTOFF itself is the share of the filtered
 * signal in the output, so switching the blocker on or off is a fade. */
#ifndef DEBURR_DC_BLOCKER_H
#define DEBURR_DC_BLOCKER_H

#include "instance.h"

static DEBURR_INLINE bool deburr_dc_blocker_is_on(const deburr *d) {
    const deburr_ramp *amount = deburr_ramp_of(d, DEBURR_DC_CUTOFF);
    return amount->target != 0 || amount->remaining;
}

static DEBURR_INLINE void deburr_dc_blocker_clear(deburr *d, int channel) {
    deburr_dc_state *state = &d->channel[channel].dc;
    state->input = state->output = 0;
    state->phase = 0;
}

/* The same, but it keeps its place in the block, as a channel that had been silent would. */
static DEBURR_INLINE void deburr_dc_blocker_silence(deburr *d, int channel) {
    const deburr_dc_state silent = {0, 0, d->channel[channel].dc.phase, 0, 0, {0}};
    d->channel[channel].dc = silent;
}

/* Call it before the fade starts: a blocker that was off starts empty, and at its new cutoff. */
void deburr_dc_blocker_tune(deburr *d, float hertz);
void deburr_dc_blocker_run(const deburr *d, deburr_channel *channel, float *wet, size_t frames);
/* The frames that it adds to the tail. */
size_t deburr_dc_blocker_tail(const deburr *d);

#endif
