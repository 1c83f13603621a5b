#include "switch.h"

#if DEBURR_HAS_SWITCH
#include "timing.h"
#include "wet.h"

enum { PAUSE = 64 }; /* frames; a short block */

/* Counts through the timings that a switch can ask for. No shaper has a part in them. Returns
 * false past the last; `index` starts at 0. */
static bool next_candidate(deburr_choice *candidate, int *index) {
    enum { FACTORS = 6, ORDERS = DEBURR_MAX_ORDER + 1 };
    deburr_config *config = &candidate->config;
    for (;;) {
        int rest = (*index)++;
        config->equalize = rest % 2;
        config->oversample = 1 << (rest /= 2) % FACTORS;
        config->delay = (rest /= FACTORS) % DEBURR_PAST;
        config->order = (rest /= DEBURR_PAST) % ORDERS;
        if (rest / ORDERS == deburr_method_count) {
            return false;
        }
        config->method = (deburr_method)(rest / ORDERS);
        if (config->oversample <= config->max_oversample &&
            (!config->delay || deburr_methods[config->method].has_delay) &&
            deburr_check_method(config) == DEBURR_OK && deburr_find_chain(candidate) == DEBURR_OK) {
            return true;
        }
    }
}

static size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}

deburr_room deburr_switch_room(const deburr_choice *choice) {
    deburr_room room = {0, 0, 0, 0, 0};
    deburr_choice candidate = *choice;
    for (int index = 0; next_candidate(&candidate, &index);) {
        const deburr_room own = deburr_room_for(&candidate);
        room.branches = larger(room.branches, own.branches);
        room.dry_taps = larger(room.dry_taps, own.dry_taps);
        room.delay = larger(room.delay, own.delay);
    }
    room.wait = room.delay;
    room.dry_history = (room.dry_taps / DEBURR_PAST + 1) * DEBURR_PAST + room.delay;
    return room;
}

/* To the nearest frame, and no more than the lines hold. */
static size_t whole_latency(const deburr *d, const deburr_path *path) {
    const size_t frames = path->latency > 0 ? (size_t)(path->latency + 0.5) : 0;
    return frames < d->level_history ? frames : d->level_history;
}

static void match_latency(const deburr *d, deburr_path *path) {
    path->wait = d->switcher->latency - whole_latency(d, path);
    path->dry.delay += (int)path->wait;
}

void deburr_switch_init(deburr *d, const deburr_choice *choice) {
    deburr_switcher *s = d->switcher;
    size_t after_latency = 0;
    s->heard = s->incoming = s->latest = *choice;
    for (int index = 0; next_candidate(&s->incoming, &index);) {
        deburr_path_select(&s->path, &s->incoming);
        deburr_path_align(&s->path, &s->incoming);
        const size_t latency = whole_latency(d, &s->path);
        s->latency = larger(s->latency, latency);
        after_latency = larger(after_latency, larger(s->path.tail, latency) - latency);
    }
    s->tail = s->latency + after_latency;
    match_latency(d, &d->path);
}

static bool sound_alike(const deburr_choice *a, const deburr_choice *b) {
    return a->entry == b->entry && a->chain == b->chain && a->config.curve == b->config.curve &&
           (a->config.delay == b->config.delay || !deburr_methods[a->config.method].has_delay);
}

void deburr_switch_settle(deburr *d) {
    deburr_switcher *s = d->switcher;
    if (!sound_alike(&s->latest, &s->heard)) {
        s->heard = s->latest;
        deburr_path_select(&d->path, &s->heard);
        deburr_path_align(&d->path, &s->heard);
        match_latency(d, &d->path);
    }
    s->phase = DEBURR_RESTING;
    s->asked = false;
}

deburr_status deburr_switch(deburr *instance, const deburr_config *config) {
    if (!instance || !config) {
        return DEBURR_ERROR_NULL;
    }
    deburr_switcher *s = instance->switcher;
    if (!s) {
        return DEBURR_ERROR_MAX_OVERSAMPLE;
    }
    deburr_choice choice;
    const deburr_status status = deburr_choose_again(&choice, config, &s->heard);
    if (status == DEBURR_OK && !sound_alike(&choice, &s->latest)) {
        s->latest = choice;
        s->asked = true;
        if (!instance->started) {
            deburr_reset(instance);
        }
    }
    return status;
}

/* Phases last a multiple of 32 frames, so that they seldom cut a host's block in two. */
static int whole_blocks(size_t frames) {
    return (int)(larger(frames, 1) + 31) / 32 * 32;
}

static void enter(deburr_switcher *s, deburr_switch_phase phase, size_t frames) {
    s->phase = phase;
    s->share.remaining = whole_blocks(frames);
}

static void start_warming(deburr *d) {
    deburr_path *path = &d->switcher->path;
    match_latency(d, path);
    enter(d->switcher, DEBURR_WARMING, path->tail + path->wait);
}

static void start(deburr *d) {
    deburr_switcher *s = d->switcher;
    s->incoming = s->latest;
    deburr_path_select(&s->path, &s->incoming);
    if (deburr_is_linear_phase(&s->incoming)) {
        deburr_path_align(&s->path, &s->incoming);
        enter(s, DEBURR_PREPARING, PAUSE);
    } else {
        deburr_impulse_begin(&s->impulse, &s->incoming.config);
        s->path.dry.delay = 0;
        s->path.dry.count = (int)s->path.tail + 1;
        enter(s, DEBURR_PREPARING, s->path.tail + 1);
    }
}

/* With n of a half's h frames left, the share is (1 - n / h)^2 / 2, and then 1 - (n / h)^2 / 2. */
static void start_half(deburr *d, deburr_switch_phase half) {
    const int frames = whole_blocks((size_t)deburr_glide_frames(d->sample_rate) / 2);
    const float step = 1 / (float)frames, bend = step * step / 2;
    const deburr_ramp rising = {0.5f, step, frames, bend}, settling = {1, 0, frames, -bend};
    d->switcher->phase = half;
    d->switcher->share = half == DEBURR_RISING ? rising : settling;
}

static void change_places(deburr *d) {
    deburr_switcher *s = d->switcher;
    const deburr_path old = d->path;
    d->path = s->path;
    s->path = old;
    for (int c = 0; c < d->channels; ++c) {
        deburr_path_state(&d->path, c)->plan = &d->path.plan;
    }
    deburr_path_aim(&d->path, &d->input.knob);
    s->heard = s->incoming;
    s->phase = DEBURR_RESTING;
}

size_t deburr_switch_span(deburr *d, size_t frames) {
    deburr_switcher *s = d->switcher;
    if (s->asked && s->phase == DEBURR_RESTING) {
        enter(s, DEBURR_PAUSING, PAUSE);
    } else if (s->phase == DEBURR_PAUSING && !s->share.remaining) {
        s->asked = false;
        s->phase = DEBURR_RESTING;
        if (!sound_alike(&s->latest, &s->heard)) {
            start(d);
        }
    }
    const size_t remaining = (size_t)s->share.remaining;
    return s->phase != DEBURR_RESTING && remaining < frames ? remaining : frames;
}

/* The output stage's mix does the blending, with what is heard as its dry signal. */
static void fade(const deburr *d, const float *incoming, float *heard, size_t frames) {
    const deburr_output_stage only_a_mix = {NULL, 1, d->switcher->share, {0, 0, 0, 0}, 0};
    d->routines->write_output(&only_a_mix, incoming, heard, heard, frames);
}

void deburr_switch_fade_wet(const deburr *d, int channel, const float *in, float *wet,
                            float *scratch, size_t frames) {
    const deburr_switcher *s = d->switcher;
    float incoming[DEBURR_TILE_BUFFER];
    deburr_input_stage input = d->input;
    deburr_path_aim(&s->path, &input.knob);
    deburr_wet_run(d, &s->path, &input, channel, in, incoming, scratch, frames);
    if (s->phase != DEBURR_WARMING) {
        fade(d, incoming, wet, frames);
    }
}

static bool is_the_same_delay(const deburr_dry *a, const deburr_dry *b) {
    return a->count == 1 && b->count == 1 && a->delay == b->delay;
}

void deburr_switch_fade_dry(const deburr *d, const float *line, float *dry, size_t frames) {
    const deburr_switcher *s = d->switcher;
    if (s->phase != DEBURR_WARMING && !is_the_same_delay(&s->path.dry, &d->path.dry)) {
        float incoming[DEBURR_TILE_BUFFER];
        d->routines->dry(&s->path.dry, line, incoming, frames);
        fade(d, incoming, dry, frames);
    }
}

void deburr_switch_advance(deburr *d, size_t frames) {
    deburr_switcher *s = d->switcher;
    if (s->phase == DEBURR_RESTING) {
        return;
    }
    const bool measures = s->phase == DEBURR_PREPARING && !deburr_is_linear_phase(&s->incoming);
    if (measures) {
        const size_t left = (size_t)(s->path.dry.count - s->impulse.done);
        deburr_impulse_continue(&s->impulse, &s->incoming, deburr_path_state(&s->path, 0),
                                s->path.dry.taps, frames < left ? frames : left);
    }
    deburr_ramp_advance(&s->share, frames);
    if (s->share.remaining || s->phase == DEBURR_PAUSING) {
        return;
    }
    if (measures) {
        s->path.latency = deburr_impulse_group_delay(&s->impulse);
        deburr_impulse_trim(&s->path.dry);
    }
    if (s->phase == DEBURR_PREPARING) {
        start_warming(d);
    } else if (s->phase == DEBURR_SETTLING) {
        change_places(d);
    } else {
        start_half(d, s->phase == DEBURR_WARMING ? DEBURR_RISING : DEBURR_SETTLING);
    }
}
#endif
