/* Runs a struct plugin in an LV2 host. */
#include "bypass.h"
#include "plugin.h"

#include <lv2/core/lv2.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TILE = 256, MAX_PORTS = 2 * PLUGIN_MAX_CHANNELS + 1 + PLUGIN_MAX_CONTROLS };

struct instance {
    const struct plugin *plugin;
    void *effect;
    struct bypass *bypass;
    bool started; /* has run a frame since it was activated */
    float *ports[MAX_PORTS];
    float seen[PLUGIN_MAX_CONTROLS]; /* what each control port held last */
    float dry[TILE * PLUGIN_MAX_CHANNELS], tile[TILE * PLUGIN_MAX_CHANNELS];
    max_align_t settings[];
};

static void cleanup(LV2_Handle handle) {
    struct instance *self = handle;
    self->plugin->destroy(self->effect);
    bypass_destroy(self->bypass);
    free(self);
}

static LV2_Handle instantiate(const LV2_Descriptor *descriptor, double sample_rate,
                              const char *bundle, const LV2_Feature *const *features) {
    (void)bundle;
    (void)features;
    const struct plugin *plugin =
        strcmp(descriptor->URI, AMP_URI) == 0 ? &amp_plugin : &shaper_plugin;
    struct instance *self = calloc(1, sizeof *self + plugin->settings_size);
    if (!self)
        return NULL;
    self->plugin = plugin;
    memcpy(self->settings, plugin->defaults, plugin->settings_size);
    for (int i = 0; i < PLUGIN_MAX_CONTROLS; i++)
        self->seen[i] = NAN;
    self->effect = plugin->create(sample_rate);
    if (self->effect)
        self->bypass = bypass_create(plugin->channels, plugin->latency(self->effect), sample_rate);
    if (self->bypass)
        return self;
    cleanup(self);
    return NULL;
}

static void connect_port(LV2_Handle handle, uint32_t port, void *data) {
    struct instance *self = handle;
    if (port < MAX_PORTS)
        self->ports[port] = data;
}

/* The ports may not be connected yet, so the reset waits for run. */
static void activate(LV2_Handle handle) {
    ((struct instance *)handle)->started = false;
}

/* Tells whether any has changed. */
static bool read_controls(struct instance *self, float *const *ports) {
    bool changed = false;
    for (int i = 0; self->plugin->controls[i].symbol; i++) {
        if (!ports[i] || isnan(*ports[i]) || *ports[i] == self->seen[i])
            continue;
        self->seen[i] = *ports[i];
        const struct control *control = &self->plugin->controls[i];
        if (control->kind == CONTROL_ENABLED)
            bypass_enable(self->bypass, self->seen[i] > 0);
        control_write(control, self->settings, self->seen[i]);
        changed = true;
    }
    return changed;
}

/* Reads every channel before it writes any, as a host may use any input for any output. */
static void run_tile(struct instance *self, size_t start, size_t frames) {
    const size_t channels = (size_t)self->plugin->channels;
    for (size_t c = 0; c < channels; c++)
        for (size_t i = 0; i < frames; i++)
            self->tile[i * channels + c] = self->ports[c][start + i];
    memcpy(self->dry, self->tile, frames * channels * sizeof(float));
    self->plugin->process(self->effect, self->tile, frames);
    bypass_process(self->bypass, self->dry, self->tile, frames);
    for (size_t c = 0; c < channels; c++)
        for (size_t i = 0; i < frames; i++)
            self->ports[channels + c][start + i] = self->tile[i * channels + c];
}

static void run(LV2_Handle handle, uint32_t frames) {
    struct instance *self = handle;
    const struct plugin *plugin = self->plugin;
    float *const *latency = self->ports + 2 * plugin->channels;
    if (read_controls(self, latency + 1))
        plugin->set(self->effect, self->settings);
    if (!self->started && frames) {
        plugin->reset(self->effect);
        bypass_reset(self->bypass);
        self->started = true;
    }
    for (size_t done = 0; done < frames; done += TILE)
        run_tile(self, done, frames - done < TILE ? frames - done : TILE);
    if (*latency)
        **latency = (float)plugin->latency(self->effect);
}

#define DESCRIPTOR(uri)                                                                            \
    { uri, instantiate, connect_port, activate, run, NULL, cleanup, NULL }

LV2_SYMBOL_EXPORT const LV2_Descriptor *lv2_descriptor(uint32_t index) {
    static const LV2_Descriptor descriptors[] = {DESCRIPTOR(AMP_URI), DESCRIPTOR(SHAPER_URI)};
    return index < sizeof descriptors / sizeof *descriptors ? &descriptors[index] : NULL;
}
