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
    [DC_OUT] = {FILTER_DC_BLOCKER, 10, 1},
    [BASS] = {FILTER_LOW_SHELF, 150, SHELF_Q},
    [MID] = {FILTER_BELL, 700, 0.7},
    [TREBLE] = {FILTER_HIGH_SHELF, 2500, SHELF_Q},
    /* Together a fourth-order Butterworth filter. */
    [SPEAKER_1] = {FILTER_LOW_PASS, 5000, 0.54119610014619698},
    [SPEAKER_2] = {FILTER_LOW_PASS, 5000, 1.30656296487637653},
};

/* A gain that glides in decibels: in a straight line, 72 dB would be over within a frame or two. */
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
    deburr *shaper;
    struct gate gate;
    struct volume level;
    struct filter filters[FILTERS];
    struct glide filter_decibels[FILTERS];
    struct channel channels[];
};

deburr_status amp_create(struct amp **amp, const struct amp_config *config,
                         const struct amp_controls *controls) {
    *amp = NULL;
    deburr *shaper;
    const deburr_config first = menu_config(config->shaper, controls->choice);
    const deburr_status status = deburr_create(&shaper, &first);
    if (status != DEBURR_OK)
        return status;
    struct amp *a = calloc(1, sizeof *a + (size_t)config->shaper.channels * sizeof *a->channels);
    if (!a) {
        deburr_destroy(shaper);
        return DEBURR_ERROR_MEMORY;
    }
    a->config = *config;
    a->shaper = shaper;
    deburr_set(shaper, DEBURR_CEILING, RAIL);
    deburr_set(shaper, DEBURR_GLIDE, (float)FADE_SECONDS);
    for (int f = 0; f < FILTERS; f++)
        a->filters[f] = filter_make(designs[f], config->shaper.sample_rate);
    amp_set(a, controls);
    amp_reset(a);
    *amp = a;
    return DEBURR_OK;
}

void amp_destroy(struct amp *amp) {
    if (amp)
        deburr_destroy(amp->shaper);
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
    glide_to(&amp->level.decibels, controls->level, frames);
    amp->gate = gate_make(controls->gate, rate);
    deburr_set(amp->shaper, DEBURR_DRIVE, (float)decibels_to_gain(controls->gain));
    deburr_set(amp->shaper, DEBURR_BIAS, (float)controls->bias);
    deburr_set(amp->shaper, DEBURR_SHAPE, (float)controls->shape);
    deburr_set(amp->shaper, DEBURR_AUTO_GAIN, (float)controls->auto_gain);
    if (amp->config.shaper.max_oversample) {
        const deburr_config chosen = menu_config(amp->config.shaper, controls->choice);
        deburr_switch(amp->shaper, &chosen);
    }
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
    settle_volume(&amp->level);
    for (int c = 0; c < amp->config.shaper.channels; c++)
        amp->channels[c] = (struct channel){.gate = gate_at_rest(&amp->gate)};
    deburr_reset(amp->shaper);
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
        for (int c = 0; c < amp->config.shaper.channels; c++, sample++) {
            double x = run_filters(amp, c, DC_IN, DC_IN, clean(*sample));
            x = gate_step(&amp->gate, &amp->channels[c].gate, x);
            *sample = (float)run_filters(amp, c, CUT_LOWS, CUT_HIGHS, x);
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
    deburr_process_interleaved(amp->shaper, samples, samples, frames);
    run_tone(amp, cabinet->process ? TREBLE : SPEAKER_2, samples, frames);
    if (cabinet->process)
        cabinet->process(cabinet->context, samples, frames);
    run_level(amp, samples, frames);
}

int amp_latency(const struct amp *amp) {
    const double latency = deburr_latency(amp->shaper);
    const int nearest = (int)latency + (latency - (int)latency > 0.5); /* a half rounds down */
    return nearest + amp->config.cabinet.latency;
}
