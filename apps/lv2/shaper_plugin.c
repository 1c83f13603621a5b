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

static const struct control controls[] = {
    CHOICE_CONTROLS(struct settings),
    {"drive", "Drive", CONTROL_KNOB, offsetof(struct settings, drive), -24, 48, "DB"},
    {"level", "Level", CONTROL_KNOB, offsetof(struct settings, level), -48, 12, "DB"},
    {"mix", "Mix", CONTROL_KNOB, offsetof(struct settings, mix), 0, 1, ""},
    {"ceiling", "Ceiling", CONTROL_KNOB, offsetof(struct settings, ceiling), -24, CEILING_OFF,
     "DB"},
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

static void set(void *switcher, const void *values) {
    const struct settings *settings = values;
    switcher_choose(switcher, settings->choice);
    switcher_set(switcher, DEBURR_DRIVE, (float)decibels_to_gain(settings->drive));
    switcher_set(switcher, DEBURR_LEVEL, (float)decibels_to_gain(settings->level));
    switcher_set(switcher, DEBURR_MIX, (float)settings->mix);
    switcher_set(switcher, DEBURR_CEILING,
                 settings->ceiling < CEILING_OFF ? decibels_to_ceiling(settings->ceiling) : 0);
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
