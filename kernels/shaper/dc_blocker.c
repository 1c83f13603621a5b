#include "dc_blocker.h"

#include "trig.h"

void deburr_dc_blocker_tune(deburr *d, float hertz) {
    const bool was_on = deburr_dc_blocker_is_on(d);
    /* The bilinear transform puts the pole at (1 - tan) / (1 + tan). */
    const deburr_complex z = deburr_phasor(DEBURR_PI * (double)hertz / d->sample_rate);
    const float leak = (float)(2 * z.im / (z.re + z.im));
    if (!was_on) {
        d->dc_leak.remaining = 0;
        for (int c = 0; c < d->channels; ++c) {
            d->channel[c].dc_input = d->channel[c].dc_output = 0;
        }
    }
    deburr_ramp_to(&d->dc_leak, leak > 1e-7f ? leak : 1e-7f, was_on ? d->glide_frames : 0);
}

void deburr_dc_blocker_run(const deburr *d, deburr_channel *channel, float *wet, size_t frames) {
    const deburr_ramp *fade = deburr_ramp_of(d, DEBURR_DC_CUTOFF);
    float before = channel->dc_input, y = channel->dc_output;
    for (size_t i = 0; i < frames; ++i) {
        const float leak = deburr_ramp_value(d->dc_leak, i + 1);
        const float amount = deburr_ramp_value(*fade, i + 1);
        const float x = wet[i];
        y = (1 - leak) * y + (1 - 0.5f * leak) * (x - before);
        if (y < DEBURR_LEAST_OUTPUT && y > -DEBURR_LEAST_OUTPUT) {
            y = 0;
        }
        before = x;
        wet[i] = amount == 1 ? y : x + amount * (y - x);
    }
    channel->dc_input = before;
    channel->dc_output = y;
}

size_t deburr_dc_blocker_tail(const deburr *d) {
    const deburr_ramp *amount = deburr_ramp_of(d, DEBURR_DC_CUTOFF);
    if (amount->target == 0) {
        return (size_t)amount->remaining;
    }
    /* The pole decays by 120 dB, and 6 more for a step from one extreme to the other, in 14.6 time
     * constants. */
    const double decay = 14.6 / (double)d->dc_leak.target;
    return (size_t)d->dc_leak.remaining + (size_t)(decay < 2e9 ? decay : 2e9);
}
