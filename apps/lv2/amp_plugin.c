/* The amp, in mono, with the low-pass cabinet and the low-latency filter. */
#include "amp/presets.h"
#include "plugin.h"

#define KNOB(member, label, unit, min, max, meaning)                                               \
    {#member, label, offsetof(struct amp_controls, member), min, max, unit, 0, CONTROL_KNOB},

static const struct control controls[] = {
    AMP_KNOBS(KNOB) CHOICE_CONTROLS(struct amp_controls),
    ENABLED_CONTROL,
    PARAMETER_CONTROL(struct amp_controls, shape, "Shape", DEBURR_SHAPE),
    PARAMETER_CONTROL(struct amp_controls, auto_gain, "Auto gain", DEBURR_AUTO_GAIN),
    {0},
};

_Static_assert(sizeof controls / sizeof *controls <= PLUGIN_MAX_CONTROLS, "too many controls");

static void *create(double sample_rate) {
    struct amp_config config = {.shaper = deburr_config_default()};
    config.shaper.sample_rate = sample_rate;
    config.shaper.filter = DEBURR_FILTER_LOW_LATENCY;
    config.shaper.max_oversample = DEBURR_MAX_OVERSAMPLE;
    struct amp *amp;
    amp_create(&amp, &config, &presets[PRESET_DEFAULT]);
    return amp;
}

static void destroy(void *amp) {
    amp_destroy(amp);
}

static void set(void *amp, const void *settings) {
    amp_set(amp, settings);
}

static void reset(void *amp) {
    amp_reset(amp);
}

static void process(void *amp, float *samples, size_t frames) {
    amp_process(amp, samples, frames);
}

static int latency(const void *amp) {
    return amp_latency(amp);
}

const struct plugin amp_plugin = {
    .uri = AMP_URI,
    .name = "deburr amp",
    .category = "SimulatorPlugin",
    .channels = 1,
    .controls = controls,
    .defaults = &presets[PRESET_DEFAULT],
    .settings_size = sizeof *presets,
    .preset_name = preset_name,
    .presets = presets,
    .create = create,
    .destroy = destroy,
    .set = set,
    .reset = reset,
    .process = process,
    .latency = latency,
};
