/* The life cycle of an instance. Its memory holds, in order: the struct, the channels, the
 * controls, the line of levels, each channel's dry line, and the path's memory. If the config asks
 * for them, the switcher with its path's memory follows, and the limiter. */
#include "instance.h"

#include "dc_blocker.h"
#include "kernel_state.h"
#include "lifecycle.h"

#define SWITCHES(choice) (DEBURR_HAS_SWITCH && (choice)->config.max_oversample)
#define LIMITS(choice) (DEBURR_HAS_TRUE_PEAK && (choice)->config.true_peak)

static deburr_room room_for(const deburr_choice *choice) {
    return SWITCHES(choice) ? deburr_switch_room(choice) : deburr_room_for(choice);
}

static size_t instance_bytes(const deburr_choice *choice) {
    const deburr_room room = room_for(choice);
    const size_t channels = (size_t)choice->config.channels;
    const size_t path = deburr_path_bytes(&room, choice->config.channels);
    const size_t head = sizeof(deburr) + channels * sizeof(deburr_channel) +
                        (size_t)deburr_parameter_count * sizeof(deburr_control) +
                        deburr_line_bytes(room.delay);
    return deburr_padded(head) + channels * deburr_padded(deburr_line_bytes(room.dry_history)) +
           path + (SWITCHES(choice) ? deburr_padded(sizeof(deburr_switcher)) + path : 0) +
           (LIMITS(choice) ? deburr_true_peak_bytes(&choice->config) : 0);
}

static void place_path(deburr_path *path, const deburr_room *room, int channels, char **cursor) {
    char *memory = (char *)deburr_take(cursor, deburr_path_bytes(room, channels));
    deburr_path_place(path, room, channels, memory);
}

/* Up to the output stage. */
static double wet_latency(const deburr *d) {
    return DEBURR_CAN_SWITCH(d) ? (double)d->switcher->latency : d->path.latency;
}

static void build(deburr *d, const deburr_choice *choice) {
    const deburr_room room = room_for(choice);
    d->routines = deburr_backends[choice->backend].routines;
    d->channels = choice->config.channels;
    d->sample_rate = choice->config.sample_rate;
    d->line_history = room.dry_history;
    d->level_history = room.delay;
    d->channel = (deburr_channel *)(d + 1);
    d->controls = (deburr_control *)(d->channel + d->channels);
    d->levels.frames = (float *)(d->controls + deburr_parameter_count);
    char *cursor = (char *)d->levels.frames + deburr_line_bytes(d->level_history);
    for (int c = 0; c < d->channels; ++c) {
        d->channel[c].line.frames =
            (float *)deburr_take(&cursor, deburr_line_bytes(d->line_history));
    }
    place_path(&d->path, &room, d->channels, &cursor);
    deburr_path_select(&d->path, choice);
    deburr_path_align(&d->path, choice);
    if (SWITCHES(choice)) {
        d->switcher = (deburr_switcher *)deburr_take(&cursor, sizeof *d->switcher);
        place_path(&d->switcher->path, &room, d->channels, &cursor);
        deburr_switch_init(d, choice);
    }
    if (LIMITS(choice)) {
        char *memory = (char *)deburr_take(&cursor, deburr_true_peak_bytes(&choice->config));
        d->limiter = deburr_true_peak_init(&choice->config, d->routines, memory);
    }
    const int delay = wet_latency(d) > 0 ? (int)(wet_latency(d) + 0.5) : 0;
    d->level_delay = delay < (int)d->level_history ? delay : (int)d->level_history;
    deburr_parameters_init(d);
    deburr_reset(d);
}

DEBURR_LIFE_CYCLE(deburr, deburr_config, deburr_choice, deburr_choose, instance_bytes, build)

void deburr_reset(deburr *instance) {
    if (DEBURR_CAN_SWITCH(instance)) {
        deburr_switch_settle(instance);
    }
    if (DEBURR_LIMITS(instance)) {
        deburr_true_peak_clear(instance->limiter);
    }
    for (int c = 0; c < instance->channels; ++c) {
        deburr_channel *channel = &instance->channel[c];
        deburr_path_channel *own = &instance->path.channel[c].own;
        deburr_kernel_state_clear(&own->state);
        if (DEBURR_CAN_SWITCH(instance)) {
            deburr_line_fill(&own->waiting, 0, instance->level_history);
        }
        deburr_line_fill(&channel->line, 0, instance->line_history);
        deburr_dc_blocker_clear(instance, c);
    }
    if (DEBURR_HAS_VOICES && instance->path.voices) {
        instance->path.voices->interleaved = false;
    }
    instance->started = false;
    deburr_parameters_settle(instance);
}

static int look_ahead(const deburr *d) {
    return DEBURR_LIMITS(d) ? deburr_true_peak_latency(d->limiter) : 0;
}

double deburr_latency(const deburr *instance) {
    return wet_latency(instance) + look_ahead(instance);
}

size_t deburr_tail(const deburr *instance) {
    const size_t wet = DEBURR_CAN_SWITCH(instance) ? instance->switcher->tail : instance->path.tail;
    return wet + deburr_dc_blocker_tail(instance) + (size_t)look_ahead(instance);
}

const char *deburr_kernel_name(const deburr *instance) {
    return instance->path.name;
}

#if DEBURR_HAS_SWITCH || DEBURR_HAS_CURVES
bool deburr_uses_curve(const deburr *instance, const deburr_curve *curve) {
    if (!instance || !curve) {
        return false;
    }
    const deburr_switcher *s = instance->switcher;
    return curve == instance->path.curve ||
           (s && (curve == s->latest.config.curve ||
                  (s->phase >= DEBURR_PREPARING && curve == s->path.curve)));
}
#endif
