/* The life cycle of an instance. Its memory holds, in order: the struct, the channels, the
 * controls, the line of levels, each channel's dry line, and the path's memory. */
#include "instance.h"

#include "dc_blocker.h"
#include "kernel_state.h"
#include "lifecycle.h"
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

static size_t line_bytes(size_t history) {
    return (history + DEBURR_TILE_BUFFER) * sizeof(float);
}

static size_t instance_bytes(const deburr_choice *choice) {
    const size_t channels = (size_t)choice->config.channels;
    const size_t head = sizeof(deburr) + channels * sizeof(deburr_channel) +
                        (size_t)deburr_parameter_count * sizeof(deburr_control) +
                        line_bytes(level_history(choice));
    return deburr_padded(head) + channels * deburr_padded(line_bytes(line_history(choice))) +
           deburr_path_bytes(choice);
}

static void build(deburr *d, const deburr_choice *choice) {
    d->routines = deburr_backends[choice->backend].routines;
    d->channels = choice->config.channels;
    d->sample_rate = choice->config.sample_rate;
    d->line_history = line_history(choice);
    d->level_history = level_history(choice);
    d->channel = (deburr_channel *)(d + 1);
    d->controls = (deburr_control *)(d->channel + d->channels);
    d->levels.frames = (float *)(d->controls + deburr_parameter_count);
    char *cursor = (char *)d->levels.frames + line_bytes(d->level_history);
    for (int c = 0; c < d->channels; ++c) {
        d->channel[c].line.frames = (float *)deburr_take(&cursor, line_bytes(d->line_history));
    }
    deburr_path_init(&d->path, choice, (char *)deburr_take(&cursor, deburr_path_bytes(choice)));
    const double longest = (double)d->level_history;
    const double wait = d->path.latency < longest ? d->path.latency : longest;
    d->level_delay = wait > 0 ? (int)(wait + 0.5) : 0;
    deburr_parameters_init(d);
    deburr_reset(d);
}

DEBURR_LIFE_CYCLE(deburr, deburr_config, deburr_choice, deburr_choose, instance_bytes, build)

void deburr_reset(deburr *instance) {
    for (int c = 0; c < instance->channels; ++c) {
        deburr_channel *channel = &instance->channel[c];
        deburr_kernel_state_clear(&instance->path.channel[c].state);
        deburr_fill(channel->line.frames, 0, instance->line_history + DEBURR_TILE_BUFFER);
        channel->line.end = instance->line_history;
        channel->dc_input = channel->dc_output = 0;
    }
    instance->started = false;
    deburr_parameters_settle(instance);
}

double deburr_latency(const deburr *instance) {
    return instance->path.latency;
}

size_t deburr_tail(const deburr *instance) {
    return instance->path.tail + deburr_dc_blocker_tail(instance);
}

const char *deburr_kernel_name(const deburr *instance) {
    return instance->path.name;
}
