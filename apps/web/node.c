/* The Web Audio node's side of the library: what package/index.js and package/processor.js call.
 *
 * A node's channel count follows its input, so each channel is a mono instance, which starts in
 * memory that was set aside for it when the channel appears. Nothing here allocates but
 * node_latency, which runs on the main thread.
 */
#include <deburr_curve.h>

#define EXPORT __attribute__((visibility("default")))

enum { MAX_CHANNELS = 32, MAX_OVERSAMPLE = 8 };
enum { DRIVE, BIAS, LEVEL, MIX, CONTROLS }; /* in the order of PARAMETERS in processor.js */

/* A value on its way to a target, in a straight line. */
typedef struct line {
    float target, step;
    int remaining; /* frames */
} line;

typedef struct web_node {
    deburr_config config;
    /* A null curve is a mix of 0, as the dry signal has the right delay. Some curve must stand in
     * meanwhile, and the mix stays 0 until that has faded out. */
    const deburr_curve *stand_in;
    /* The library takes f(0) off and WaveShaperNode does not, so it is added again. */
    float at_zero;
    line offset;
    bool started;
    int frames;     /* of the block at hand */
    size_t ringing; /* frames that may still sound, if nothing is connected */
    int channels;   /* that are running */
    deburr *instances[MAX_CHANNELS];
    size_t instance_bytes;
    char memory[];
} web_node;

static deburr_curve_config curve_config(const float *points, size_t count) {
    deburr_curve_config config = deburr_curve_config_default();
    config.y = points;
    config.count = count;
    return config;
}

/* 0 if the points are refused. */
EXPORT size_t curve_size(const float *points, size_t count) {
    const deburr_curve_config config = curve_config(points, count);
    size_t bytes;
    return deburr_curve_size(&bytes, &config) == DEBURR_OK ? bytes : 0;
}

EXPORT deburr_curve *curve_init(const float *points, size_t count, void *memory, size_t bytes) {
    const deburr_curve_config config = curve_config(points, count);
    deburr_curve *curve;
    return deburr_curve_init(&curve, &config, memory, bytes) == DEBURR_OK ? curve : NULL;
}

/* An instance that can switch has the same size and latency whichever curve it starts with. */
static deburr_config node_config(double sample_rate, const deburr_curve *curve) {
    deburr_config config = deburr_config_default();
    config.curve = curve;
    config.max_oversample = MAX_OVERSAMPLE;
    config.sample_rate = sample_rate;
    return config;
}

static size_t instance_size(const deburr_config *config) {
    size_t bytes;
    return deburr_size(&bytes, config) == DEBURR_OK ? bytes : 0;
}

EXPORT size_t node_size(double sample_rate, const deburr_curve *curve) {
    const deburr_config config = node_config(sample_rate, curve);
    return sizeof(web_node) + MAX_CHANNELS * instance_size(&config);
}

/* In frames; negative if there is no memory to find out. */
EXPORT double node_latency(double sample_rate, const deburr_curve *curve) {
    const deburr_config config = node_config(sample_rate, curve);
    deburr *instance;
    if (deburr_create(&instance, &config) != DEBURR_OK) {
        return -1;
    }
    const double latency = deburr_latency(instance);
    deburr_destroy(instance);
    return latency;
}

/* node_configure must follow. */
EXPORT void node_init(web_node *node, double sample_rate, const deburr_curve *curve) {
    const deburr_config config = node_config(sample_rate, curve);
    *node = (web_node){.config = config, .instance_bytes = instance_size(&config)};
}

EXPORT bool node_uses_curve(const web_node *node, const deburr_curve *curve) {
    /* The channel that started last may be a switch ahead of the others, so ask them all. */
    for (int c = 0; c < node->channels; ++c) {
        if (deburr_uses_curve(node->instances[c], curve)) {
            return true;
        }
    }
    return curve == node->config.curve;
}

static void forget_faded_stand_in(web_node *node) {
    if (node->stand_in && !node_uses_curve(node, node->stand_in)) {
        node->stand_in = NULL;
    }
}

EXPORT deburr_status node_configure(web_node *node, const deburr_curve *curve, bool stands_in,
                                    float at_zero, int order, int oversample) {
    node->config.curve = curve;
    node->config.order = order;
    node->config.oversample = oversample;
    node->at_zero = at_zero;
    if (stands_in) {
        node->stand_in = curve;
    }
    deburr_status status = DEBURR_OK;
    for (int c = 0; c < node->channels && status == DEBURR_OK; ++c) {
        status = deburr_switch(node->instances[c], &node->config);
    }
    forget_faded_stand_in(node);
    return status;
}

static deburr_status run_channels(web_node *node, int count) {
    for (; node->channels < count; ++node->channels) {
        char *memory = node->memory + (size_t)node->channels * node->instance_bytes;
        const deburr_status status = deburr_init(&node->instances[node->channels], &node->config,
                                                 memory, node->instance_bytes);
        if (status != DEBURR_OK) {
            return status;
        }
    }
    node->channels = count;
    return DEBURR_OK;
}

/* Setting the same value again would start its glide anew. */
static void change(deburr *instance, deburr_parameter parameter, float value) {
    if (value != deburr_get(instance, parameter)) {
        deburr_set(instance, parameter, value);
    }
}

static float line_after(const line *l, int frames) {
    return frames < l->remaining ? l->target - l->step * (float)(l->remaining - frames) : l->target;
}

/* Moves the offset past the last block, and turns it to `target`. */
static void steer_offset(web_node *node, float target) {
    line *offset = &node->offset;
    const float now = node->started ? line_after(offset, node->frames) : target;
    offset->remaining = offset->remaining > node->frames ? offset->remaining - node->frames : 0;
    if (target != offset->target) {
        const int frames = (int)(DEBURR_GLIDE_SECONDS * node->config.sample_rate);
        *offset = (line){target, (target - now) / (float)frames, frames};
    }
}

/* Opens a block, after which node_process takes each channel. A node with nothing connected stops
 * its channels once they are silent. It then costs nothing, and changes hold at once. */
EXPORT deburr_status node_begin(web_node *node, const float controls[CONTROLS], int channels,
                                bool connected, int frames) {
    if (channels > MAX_CHANNELS) {
        return DEBURR_ERROR_CHANNELS;
    }
    const deburr_status status = run_channels(node, connected || node->ringing ? channels : 0);
    if (status != DEBURR_OK) {
        return status;
    }
    if (connected) {
        node->ringing = deburr_tail(node->instances[0]);
    } else {
        node->ringing -= node->ringing < (size_t)frames ? node->ringing : (size_t)frames;
    }

    forget_faded_stand_in(node);
    const float mix = node->stand_in ? 0 : controls[MIX];
    for (int c = 0; c < node->channels; ++c) {
        change(node->instances[c], DEBURR_DRIVE, controls[DRIVE]);
        change(node->instances[c], DEBURR_BIAS, controls[BIAS]);
        change(node->instances[c], DEBURR_LEVEL, controls[LEVEL]);
        change(node->instances[c], DEBURR_MIX, mix);
    }
    steer_offset(node, node->at_zero * controls[LEVEL] * mix);
    node->frames = frames;
    node->started = true;
    return DEBURR_OK;
}

/* In place. */
EXPORT void node_process(web_node *node, int channel, float *audio) {
    if (channel < node->channels) {
        deburr_process_mono(node->instances[channel], audio, audio, (size_t)node->frames);
    }
    for (int i = 0; i < node->frames; ++i) {
        audio[i] += line_after(&node->offset, i + 1);
    }
}
