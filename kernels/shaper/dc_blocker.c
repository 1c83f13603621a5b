#include "dc_blocker.h"

#include "trig.h"

static void design(deburr_dc_filter *filter, float leak) {
    const double pole = (double)(1 - leak), gain = (double)(1 - 0.5f * leak);
    double power = 1, response = gain;
    for (int k = 0; k < DEBURR_DC_BLOCK; ++k) {
        filter->response[DEBURR_DC_BLOCK - 1 + k] = (float)response;
        response = gain * (pole - 1) * power;
        /* A power that is lost in the rounding could only make denormals. */
        power = power * pole > 1e-8 ? power * pole : 0;
        filter->powers[k] = (float)power;
    }
}

void deburr_dc_blocker_tune(deburr *d, float hertz) {
    const bool was_on = deburr_dc_blocker_is_on(d);
    /* The bilinear transform puts the pole at (1 - tan) / (1 + tan). */
    const deburr_complex z = deburr_phasor(DEBURR_PI * (double)hertz / d->sample_rate);
    const float leak = (float)(2 * z.im / (z.re + z.im));
    if (!was_on) {
        d->dc_leak.remaining = 0;
    }
    for (int c = 0; c < d->channels; ++c) {
        d->channel[c].dc.phase = 0; /* a block has one pole */
        if (!was_on) {
            deburr_dc_blocker_clear(d, c);
        }
    }
    deburr_ramp_to(&d->dc_leak, leak > 1e-7f ? leak : 1e-7f, was_on ? d->glide_frames : 0);
    design(&d->dc_filter, d->dc_leak.target);
}

/* The recursion as it stands, with the fade. */
static void run_serially(const deburr *d, deburr_dc_state *state, float *wet, size_t frames) {
    const deburr_ramp *fade = deburr_ramp_of(d, DEBURR_DC_CUTOFF);
    float before = state->input, y = state->output;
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
    state->input = before;
    state->output = y;
    state->phase = 0;
}

static DEBURR_NOINLINE void run_gliding(const deburr *d, deburr_dc_state *state, float *wet,
                                        size_t frames) {
    const int fades = deburr_ramp_of(d, DEBURR_DC_CUTOFF)->remaining, tunes = d->dc_leak.remaining;
    const size_t glides = (size_t)(fades > tunes ? fades : tunes);
    const size_t serial = d->routines->block_dc && glides < frames ? glides : frames;
    run_serially(d, state, wet, serial);
    if (serial < frames) {
        d->routines->block_dc(&d->dc_filter, state, wet + serial, frames - serial);
    }
}

void deburr_dc_blocker_run(const deburr *d, deburr_channel *channel, float *wet, size_t frames) {
    if (deburr_ramp_of(d, DEBURR_DC_CUTOFF)->remaining || d->dc_leak.remaining ||
        !d->routines->block_dc) {
        run_gliding(d, &channel->dc, wet, frames);
    } else {
        d->routines->block_dc(&d->dc_filter, &channel->dc, wet, frames);
    }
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
