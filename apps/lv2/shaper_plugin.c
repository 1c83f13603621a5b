/* The plain shaper, in stereo, with the linear-phase filter. Its latency never changes, since a
 * host that has to shift a track while it plays can click. */
#include "amp/decibels.h"
#include "amp/menu.h"
#include "ceiling.h"
#include "plugin.h"

#include <stdlib.h>
#include <string.h>

#define CEILING_OFF 12
/* From this sample rate up, the filters keep only the audible band. */
#define HIGH_RATE 88200
#define AUDIBLE_BAND 20000

struct settings {
    struct shaper_choice choice;
    double drive, level, mix, ceiling, bias, dc_cutoff, shape, auto_gain;
    int true_peak;
};

static const struct settings defaults = {
    .choice = {MENU_TANH, 2, 4}, .mix = 1, .ceiling = CEILING_OFF};

/* A parameter over the part of its range that suits a knob. */
#define KNOB(member, label, parameter, min, max, unit)                                             \
    { #member, label, offsetof(struct settings, member), min, max, unit, parameter, CONTROL_KNOB }

static const struct control controls[] = {
    CHOICE_CONTROLS(struct settings),
    KNOB(drive, "Drive", DEBURR_DRIVE, -24, 48, "DB"),
    KNOB(level, "Level", DEBURR_LEVEL, -48, 12, "DB"),
    PARAMETER_CONTROL(struct settings, mix, "Mix", DEBURR_MIX),
    KNOB(ceiling, "Ceiling", DEBURR_CEILING, -24, CEILING_OFF, "DB"),
    ENABLED_CONTROL,
    KNOB(bias, "Bias", DEBURR_BIAS, -2, 2, ""),
    KNOB(dc_cutoff, "DC blocker", DEBURR_DC_CUTOFF, 0, 100, "HZ"),
    PARAMETER_CONTROL(struct settings, shape, "Shape", DEBURR_SHAPE),
    PARAMETER_CONTROL(struct settings, auto_gain, "Auto gain", DEBURR_AUTO_GAIN),
    {"true_peak", "True peak", offsetof(struct settings, true_peak), 0, 1, "", 0, CONTROL_TOGGLE},
    {0},
};

_Static_assert(sizeof controls / sizeof *controls <= PLUGIN_MAX_CONTROLS, "too many controls");

struct effect {
    deburr_config config;
    deburr *shaper;
    struct ceiling ceiling;
};

static void destroy(void *context) {
    struct effect *effect = context;
    if (!effect)
        return;
    ceiling_close(&effect->ceiling);
    deburr_destroy(effect->shaper);
    free(effect);
}

static void *create(double sample_rate) {
    struct effect *effect = calloc(1, sizeof *effect);
    if (!effect)
        return NULL;
    effect->config = menu_config(deburr_config_default(), defaults.choice);
    effect->config.sample_rate = sample_rate;
    effect->config.bandwidth = sample_rate >= HIGH_RATE ? AUDIBLE_BAND : 0;
    effect->config.channels = shaper_plugin.channels;
    effect->config.max_oversample = DEBURR_MAX_OVERSAMPLE;
    if (deburr_create(&effect->shaper, &effect->config) == DEBURR_OK &&
        ceiling_open(&effect->ceiling, effect->shaper, &effect->config) == DEBURR_OK)
        return effect;
    destroy(effect);
    return NULL;
}

/* The sample rate can make a parameter's range shorter than its port's. */
static void set_parameter(const struct effect *effect, const struct control *control,
                          const struct settings *settings) {
    const double shown = control_read(control, settings);
    const float value = (float)(strcmp(control->unit, "DB") == 0 ? decibels_to_gain(shown) : shown);
    deburr_range range = {0};
    deburr_parameter_range(&range, control->parameter, effect->config.sample_rate);
    deburr_set(effect->shaper, control->parameter, value < range.maximum ? value : range.maximum);
}

static void set(void *context, const void *values) {
    struct effect *effect = context;
    const struct settings *settings = values;
    deburr_config chosen = menu_config(effect->config, settings->choice);
    /* A narrow band would equalise factor 1, and so brighten the sessions that use it. */
    chosen.equalize = chosen.oversample > 1;
    deburr_switch(effect->shaper, &chosen);
    for (const struct control *control = controls; control->symbol; control++)
        if (!control_is_integer(control) && control->parameter != DEBURR_CEILING)
            set_parameter(effect, control, settings);
    ceiling_set(&effect->ceiling,
                settings->ceiling < CEILING_OFF ? decibels_to_ceiling(settings->ceiling) : 0,
                settings->true_peak);
}

static void reset(void *effect) {
    ceiling_reset(&((struct effect *)effect)->ceiling);
}

static void process(void *effect, float *samples, size_t frames) {
    ceiling_process(&((struct effect *)effect)->ceiling, samples, frames);
}

static int latency(const void *effect) {
    return ceiling_latency(&((const struct effect *)effect)->ceiling);
}

const struct plugin shaper_plugin = {
    .uri = SHAPER_URI,
    .name = "deburr shaper",
    .category = "WaveshaperPlugin",
    .channels = 2,
    .controls = controls,
    .defaults = &defaults,
    .settings_size = sizeof defaults,
    .create = create,
    .destroy = destroy,
    .set = set,
    .reset = reset,
    .process = process,
    .latency = latency,
};
