#include "path.h"

#include "kernel_state.h"
#include "names.h"
#include "timing.h"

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
    *deburr_append(deburr_append(to, "_"), deburr_backends[choice->backend].name) = 0;
}

static size_t dry_history(const deburr_choice *choice) {
    if (!choice->chain) {
        return DEBURR_PAST;
    }
    /* A symmetric response is only delayed to its middle, and the method's delay is its history at
     * most. */
    const size_t tail = deburr_response_tail(choice);
    const bool symmetric = deburr_is_linear_phase(choice);
    return ((symmetric ? tail / 2 + DEBURR_PAST / 2 : tail) / DEBURR_PAST + 1) * DEBURR_PAST;
}

deburr_room deburr_room_for(const deburr_choice *choice) {
    const size_t history = dry_history(choice);
    /* The minimum-phase filters delay by a few frames, far less than their tail. */
    const size_t delay = deburr_is_linear_phase(choice) ? history : (size_t)DEBURR_PAST;
    const deburr_room room = {deburr_branch_floats(choice->chain), deburr_dry_taps(choice), history,
                              delay, 0};
    return room;
}

static size_t wait_bytes(const deburr_room *room) {
    return DEBURR_HAS_SWITCH && room->wait ? deburr_padded(deburr_line_bytes(room->wait)) : 0;
}

static size_t gain_bytes(const deburr_room *room) {
    return DEBURR_HAS_AUTO_GAIN ? deburr_padded(deburr_line_bytes(room->delay)) : 0;
}

static bool has_voices(int channels) {
    return DEBURR_HAS_VOICES && channels > 2;
}

/* Voices need a branch even where there are no filters. */
static size_t branch_bytes(const deburr_room *room, int channels) {
    return (has_voices(channels) && !room->branches ? (size_t)DEBURR_STRIDE : room->branches) *
           sizeof(float);
}

size_t deburr_path_bytes(const deburr_room *room, int channels) {
    const size_t channel =
        sizeof(deburr_padded_channel) + branch_bytes(room, channels) + wait_bytes(room);
    return (size_t)channels * channel + gain_bytes(room) +
           (has_voices(channels) ? deburr_padded(sizeof(deburr_voices)) : 0) +
           deburr_padded(room->dry_taps * sizeof(float));
}

void deburr_path_place(deburr_path *path, const deburr_room *room, int channels, char *memory) {
    path->channel =
        (deburr_padded_channel *)deburr_take(&memory, (size_t)channels * sizeof *path->channel);
    for (int c = 0; c < channels; ++c) {
        path->channel[c].own.branches = (float *)deburr_take(&memory, branch_bytes(room, channels));
    }
    for (int c = 0; DEBURR_HAS_SWITCH && room->wait && c < channels; ++c) {
        deburr_line *waiting = &path->channel[c].own.waiting;
        waiting->frames = (float *)deburr_take(&memory, wait_bytes(room));
        waiting->end = room->wait;
    }
    path->auto_gain.gains.frames = (float *)deburr_take(&memory, gain_bytes(room));
    if (has_voices(channels)) {
        path->voices = (deburr_voices *)deburr_take(&memory, sizeof *path->voices);
        path->voices->channels = channels;
    }
    path->dry.taps = (float *)memory;
}

void deburr_path_select(deburr_path *path, const deburr_choice *choice) {
    const size_t tile = deburr_backends[choice->backend].routines->tile;
    path->kernel = choice->entry->kernel;
    path->curve = choice->config.curve;
    path->tail = deburr_response_tail(choice);
    name_kernel(path->name, choice);
    deburr_plan_init(&path->plan, choice->chain, tile, deburr_padding(choice));
    path->plan.window[DEBURR_PAST + DEBURR_DELAY] = choice->config.delay;
    path->plan.held_window[DEBURR_PAST + DEBURR_DELAY] = choice->config.delay;
    for (int c = 0; c < choice->config.channels; ++c) {
        deburr_path_channel *own = &path->channel[c].own;
        deburr_kernel_state_init(&own->state, &path->plan, own->branches);
    }
    if (DEBURR_HAS_VOICES && path->voices) {
        path->voices->interleaved = false;
        path->voices->shape = choice->entry->shape;
    }
    if (DEBURR_HAS_AUTO_GAIN) {
        /* The first kernel is the cheapest, but it may ask something of the curve. */
        const deburr_entry *first = choice->shaper->entries[choice->backend];
        path->auto_gain.entry = first->status == DEBURR_OK ? first : choice->entry;
        deburr_auto_gain_restart(&path->auto_gain);
    }
}

void deburr_path_align(deburr_path *path, const deburr_choice *choice) {
    path->latency = deburr_align(choice, deburr_path_state(path, 0), &path->dry);
}
