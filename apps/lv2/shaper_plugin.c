/* The plain shaper, in stereo, with the linear-phase filter. Its latency never changes, since a
 * host that has to shift a track while it plays can click. */
#include "amp/decibels.h"
#include "amp/menu.h"
#include "plugin.h"

#define CEILING_OFF 12

struct settings {
    struct shaper_choice choice;
    double drive, level, mix, ceiling;
};

static const struct settings defaults = {
    .choice = {MENU_TANH, 2, 4}, .mix = 1, .ceiling = CEILING_OFF};

/* A parameter as the library has it. */
#define PARAMETER(member, label, parameter)                                                        \
    { #member, label, offsetof(struct settings, member), 0, 0, "", parameter, CONTROL_PARAMETER }
/* A gain in decibels, over the part of its range that suits a knob. */
#define GAIN(member, label, parameter, min, max)                                                   \
    { #member, label, offsetof(struct settings, member), min, max, "DB", parameter, CONTROL_KNOB }

static const struct control controls[] = {
    CHOICE_CONTROLS(struct settings),
    GAIN(drive, "Drive", DEBURR_DRIVE, -24, 48),
    GAIN(level, "Level", DEBURR_LEVEL, -48, 12),
    PARAMETER(mix, "Mix", DEBURR_MIX),
    GAIN(ceiling, "Ceiling", DEBURR_CEILING, -24, CEILING_OFF),
    {0},
};

_Static_assert(sizeof controls / sizeof *controls <= PLUGIN_MAX_CONTROLS, "too many controls");

static void *create(double sample_rate) {
    const struct switcher_config config = {.sample_rate = sample_rate,
                                           .channels = 2,
                                           .filter = DEBURR_FILTER_LINEAR_PHASE,
                                           .switchable = true,
                                           .steady_latency = true};
    struct switcher *switcher;
    switcher_create(&switcher, &config, defaults.choice);
    return switcher;
}

static void destroy(void *switcher) {
    switcher_destroy(switcher);
}

static float library_value(const struct control *control, const struct settings *settings) {
    const double value = control_read(control, settings);
    if (control->parameter == DEBURR_CEILING)
        return value < CEILING_OFF ? decibels_to_ceiling(value) : 0;
    return (float)(control->kind == CONTROL_PARAMETER ? value : decibels_to_gain(value));
}

static void set(void *switcher, const void *values) {
    const struct settings *settings = values;
    switcher_choose(switcher, settings->choice);
    for (const struct control *control = controls; control->symbol; control++)
        if (!control_is_integer(control))
            switcher_set(switcher, control->parameter, library_value(control, settings));
}

static void reset(void *switcher) {
    switcher_reset(switcher);
}

static void process(void *switcher, float *samples, size_t frames) {
    switcher_process(switcher, samples, frames);
}

static int latency(const void *switcher) {
    return switcher_latency(switcher);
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
