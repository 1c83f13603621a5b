/* The life cycle of an instance. */
#include "instance.h"

#include "kernel_state.h"
#include "lifecycle.h"
#include "names.h"
#include "timing.h"

static size_t line_history(const deburr_choice *choice) {
    if (!choice->chain) {
        return DEBURR_PAST;
    }
    /* A symmetric response is only delayed to its middle, and the method's delay is its history at
     * most. */
    const size_t tail = deburr_response_tail(choice);
    const bool symmetric = deburr_is_linear_phase(choice);
    return ((symmetric ? tail / 2 + DEBURR_PAST / 2 : tail) / DEBURR_PAST + 1) * DEBURR_PAST;
}

/* The minimum-phase filters delay by a few frames, far less than their tail. */
static size_t level_history(const deburr_choice *choice) {
    return deburr_is_linear_phase(choice) ? line_history(choice) : (size_t)DEBURR_PAST;
}

static size_t channel_floats(const deburr_choice *choice) {
    return deburr_branch_floats(choice->chain) + line_history(choice) + DEBURR_TILE_BUFFER;
}

static size_t instance_bytes(const deburr_choice *choice) {
    const size_t channel =
        sizeof(deburr_channel) + deburr_padded(channel_floats(choice) * sizeof(float));
    const size_t shared = level_history(choice) + DEBURR_TILE_BUFFER + deburr_dry_taps(choice);
    return deburr_padded(sizeof(deburr) + shared * sizeof(float)) +
           (size_t)choice->config.channels * channel;
}

static void name_kernel(char *to, const deburr_choice *choice) {
    const deburr_config *config = &choice->config;
    to = deburr_append(deburr_append(deburr_append(to, "deburr_"), config->shaper), "_");
    to = deburr_append(to, deburr_method_name((int)config->method));
    *to++ = (char)('0' + config->order);
    to = deburr_append(to, "_x");
    if (config->oversample > 9) {
        *to++ = (char)('0' + config->oversample / 10);
    }
    *to++ = (char)('0' + config->oversample % 10);
    deburr_append(deburr_append(to, "_"),
                  deburr_isa_name((int)deburr_backends[choice->backend].isa));
}

static void build(deburr *d, const deburr_choice *choice) {
    const deburr_config *config = &choice->config;
    d->kernel = choice->kernel;
    d->routines = deburr_backends[choice->backend].routines;
    d->channels = config->channels;
    d->sample_rate = config->sample_rate;
    d->line_history = line_history(choice);
    d->level_history = level_history(choice);
    d->tail = deburr_response_tail(choice);
    name_kernel(d->name, choice);
    deburr_plan_init(&d->plan, choice->chain, d->routines->tile, deburr_padding(choice));
    d->plan.window[DEBURR_PAST + DEBURR_DELAY] = config->delay;
    d->plan.held_window[DEBURR_PAST + DEBURR_DELAY] = config->delay;
    d->levels.frames = (float *)(d + 1);
    d->dry.taps = d->levels.frames + d->level_history + DEBURR_TILE_BUFFER;
    char *cursor = (char *)(d->dry.taps + deburr_dry_taps(choice));
    d->channel = (deburr_channel *)deburr_take(&cursor, (size_t)d->channels * sizeof *d->channel);
    for (int c = 0; c < d->channels; ++c) {
        float *floats = (float *)deburr_take(&cursor, channel_floats(choice) * sizeof(float));
        deburr_kernel_state_init(&d->channel[c].state, &d->plan, floats);
        d->channel[c].line.frames = floats + deburr_branch_floats(choice->chain);
    }
    d->latency = deburr_align(choice, &d->channel->state, &d->dry);
    const double wait =
        d->latency < (double)d->level_history ? d->latency : (double)d->level_history;
    d->level_delay = wait > 0 ? (int)(wait + 0.5) : 0;
    deburr_set(d, DEBURR_GLIDE, (float)DEBURR_GLIDE_SECONDS);
    deburr_set(d, DEBURR_DRIVE, 1);
    deburr_set(d, DEBURR_LEVEL, 1);
    deburr_set(d, DEBURR_MIX, 1);
    deburr_reset(d);
}

DEBURR_LIFE_CYCLE(deburr, deburr_config, deburr_choice, deburr_choose, instance_bytes, build)

void deburr_reset(deburr *instance) {
    for (int c = 0; c < instance->channels; ++c) {
        deburr_channel *channel = &instance->channel[c];
        deburr_kernel_state_clear(&channel->state);
        deburr_fill(channel->line.frames, 0, instance->line_history + DEBURR_TILE_BUFFER);
        channel->line.end = instance->line_history;
        channel->dc_input = channel->dc_output = 0;
    }
    instance->started = false;
    deburr_settle(instance);
}

double deburr_latency(const deburr *instance) {
    return instance->latency;
}

size_t deburr_tail(const deburr *instance) {
    if (instance->dc_amount.target == 0) {
        return instance->tail + (size_t)instance->dc_amount.remaining;
    }
    /* The pole decays by 120 dB, and 6 more for a step from one extreme to the other, in 14.6 time
     * constants. */
    const double decay = 14.6 / (double)instance->dc_leak.target;
    return instance->tail + (size_t)instance->dc_leak.remaining +
           (size_t)(decay < 2e9 ? decay : 2e9);
}

const char *deburr_kernel_name(const deburr *instance) {
    return instance->name;
}
