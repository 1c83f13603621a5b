#include "amp.h"

#include "decibels.h"
#include "fade.h"
#include "filter.h"

#include <stdlib.h>

/* After the shaper. Only a curve that never levels off gets here: 90 dB into a rectifier. */
#define RAIL 16.0F
#define SHELF_Q 0.70710678118654752

enum { DC_IN, CUT_LOWS, CUT_HIGHS, DC_OUT, BASS, MID, TREBLE, SPEAKER_1, SPEAKER_2, FILTERS };

static const struct filter_design designs[FILTERS] = {
    [DC_IN] = {FILTER_DC_BLOCKER, 10, 1},
    [CUT_LOWS] = {FILTER_LOW_SHELF, 250, SHELF_Q},
    [CUT_HIGHS] = {FILTER_HIGH_SHELF, 3500, SHELF_Q},
    /* Not the library's blocker, which would start again, with a thump, for each new shaper. */
    [DC_OUT] = {FILTER_DC_BLOCKER, 10, 1},
    [BASS] = {FILTER_LOW_SHELF, 150, SHELF_Q},
    [MID] = {FILTER_BELL, 700, 0.7},
    [TREBLE] = {FILTER_HIGH_SHELF, 2500, SHELF_Q},
    /* Together a fourth-order Butterworth filter. */
    [SPEAKER_1] = {FILTER_LOW_PASS, 5000, 0.54119610014619698},
    [SPEAKER_2] = {FILTER_LOW_PASS, 5000, 1.30656296487637653},
};

/* A gain that glides in decibels: in a straight line, 90 dB would be over within a frame or two. */
struct volume {
    struct glide decibels;
    double gain;
};

struct channel {
    struct gate_state gate;
    struct filter_state filters[FILTERS];
};

struct amp {
    struct amp_config config;
    struct switcher *shaper;
    struct gate gate;
    struct volume gain, level;
    struct filter filters[FILTERS];
    struct glide filter_decibels[FILTERS];
    struct channel channels[];
};

deburr_status amp_create(struct amp **amp, const struct amp_config *config,
                         const struct amp_controls *controls) {
    *amp = NULL;
    struct switcher *shaper;
    const deburr_status status = switcher_create(&shaper, &config->shaper, controls->choice);
    if (status != DEBURR_OK)
        return status;
    struct amp *a = calloc(1, sizeof *a + (size_t)config->shaper.channels * sizeof *a->channels);
    if (!a) {
        switcher_destroy(shaper);
        return DEBURR_ERROR_MEMORY;
    }
    a->config = *config;
    a->shaper = shaper;
    switcher_set(shaper, DEBURR_CEILING, RAIL);
    for (int f = 0; f < FILTERS; f++)
        a->filters[f] = filter_make(designs[f], config->shaper.sample_rate);
    amp_set(a, controls);
    amp_reset(a);
    *amp = a;
    return DEBURR_OK;
}

void amp_destroy(struct amp *amp) {
    if (amp)
        switcher_destroy(amp->shaper);
    free(amp);
}

void amp_set(struct amp *amp, const struct amp_controls *controls) {
    const double rate = amp->config.shaper.sample_rate;
    const int frames = fade_frames(FADE_SECONDS, rate);
    const double decibels[FILTERS] = {[CUT_LOWS] = -controls->emphasis,
                                      [CUT_HIGHS] = -controls->emphasis,
                                      [BASS] = controls->bass,
                                      [MID] = controls->mid,
                                      [TREBLE] = controls->treble};
    for (int f = 0; f < FILTERS; f++)
        glide_to(&amp->filter_decibels[f], decibels[f], frames);
    glide_to(&amp->gain.decibels, controls->gain, frames);
    glide_to(&amp->level.decibels, controls->level, frames);
    amp->gate = gate_make(controls->gate, rate);
    switcher_set(amp->shaper, DEBURR_BIAS, (float)controls->bias);
    switcher_choose(amp->shaper, controls->choice);
}

static void settle_volume(struct volume *volume) {
    volume->decibels.remaining = 0;
    volume->gain = decibels_to_gain(volume->decibels.target);
}

void amp_reset(struct amp *amp) {
    for (int f = 0; f < FILTERS; f++) {
        amp->filter_decibels[f].remaining = 0;
        filter_set_gain(&amp->filters[f], amp->filter_decibels[f].target);
    }
    settle_volume(&amp->gain);
    settle_volume(&amp->level);
    for (int c = 0; c < amp->config.shaper.channels; c++)
        amp->channels[c] = (struct channel){.gate = gate_at_rest(&amp->gate)};
    switcher_reset(amp->shaper);
}

static double advance_volume(struct volume *volume) {
    if (glide_advance(&volume->decibels))
        volume->gain = decibels_to_gain(glide_value(&volume->decibels));
    return volume->gain;
}

static void advance_filters(struct amp *amp, int first, int last) {
    for (int f = first; f <= last; f++)
        if (glide_advance(&amp->filter_decibels[f]))
            filter_set_gain(&amp->filters[f], glide_value(&amp->filter_decibels[f]));
}

static double run_filters(struct amp *amp, int channel, int first, int last, double x) {
    for (int f = first; f <= last; f++)
        x = filter_step(&amp->filters[f], &amp->channels[channel].filters[f], x);
    return x;
}

/* A NaN or an infinity would stay in the filters for good. */
static double clean(float x) {
    const float limit = DEBURR_INPUT_LIMIT;
    return x >= -limit && x <= limit ? x : x > 0 ? limit : x < 0 ? -limit : 0;
}

static void run_preamp(struct amp *amp, float *sample, size_t frames) {
    for (size_t i = 0; i < frames; i++) {
        advance_filters(amp, CUT_LOWS, CUT_HIGHS);
        const double gain = advance_volume(&amp->gain);
        for (int c = 0; c < amp->config.shaper.channels; c++, sample++) {
            double x = run_filters(amp, c, DC_IN, DC_IN, clean(*sample));
            x = gate_step(&amp->gate, &amp->channels[c].gate, x);
            *sample = (float)(gain * run_filters(amp, c, CUT_LOWS, CUT_HIGHS, x));
        }
    }
}

static void run_tone(struct amp *amp, int last_filter, float *sample, size_t frames) {
    for (size_t i = 0; i < frames; i++) {
        advance_filters(amp, BASS, TREBLE);
        for (int c = 0; c < amp->config.shaper.channels; c++, sample++)
            *sample = (float)run_filters(amp, c, DC_OUT, last_filter, *sample);
    }
}

static void run_level(struct amp *amp, float *sample, size_t frames) {
    for (size_t i = 0; i < frames; i++) {
        const double level = advance_volume(&amp->level);
        for (int c = 0; c < amp->config.shaper.channels; c++, sample++)
            *sample = (float)(level * *sample);
    }
}

void amp_process(struct amp *amp, float *samples, size_t frames) {
    const struct amp_cabinet *cabinet = &amp->config.cabinet;
    run_preamp(amp, samples, frames);
    switcher_process(amp->shaper, samples, frames);
    run_tone(amp, cabinet->process ? TREBLE : SPEAKER_2, samples, frames);
    if (cabinet->process)
        cabinet->process(cabinet->context, samples, frames);
    run_level(amp, samples, frames);
}

int amp_latency(const struct amp *amp) {
    return switcher_latency(amp->shaper) + amp->config.cabinet.latency;
}
