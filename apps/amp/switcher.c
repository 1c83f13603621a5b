#include "switcher.h"

#include "fade.h"
#include "menu.h"

#include <stdlib.h>
#include <string.h>

enum { TILE = 256 };

/* One choice of shaper, order and factor, ready to be played. */
struct candidate {
    struct shaper_choice choice;
    deburr *instance;
    int latency;
    int delay; /* added before the instance */
};

struct switcher {
    struct candidate *candidates;
    size_t count, channels;
    struct candidate *heard, *coming, *wanted; /* `coming` is NULL between changes */
    int position;                              /* in the fade; negative while `coming` warms up */
    int fade_frames;
    size_t history; /* the frames that `line` holds before a tile */
    float *line, *spare;
};

static bool same_choice(struct shaper_choice a, struct shaper_choice b) {
    return a.shaper == b.shaper && a.order == b.order && a.oversample == b.oversample;
}

/* Returns how many there are, and stores them unless `candidates` is NULL. */
static size_t list_choices(struct candidate *candidates, struct shaper_choice first,
                           bool switchable) {
    const int shapers = switchable ? menu_length() : 0;
    size_t count = 1;
    if (candidates)
        candidates->choice = first;
    for (struct shaper_choice c = {0}; c.shaper < shapers; c.shaper++) {
        for (c.order = 0; c.order <= DEBURR_MAX_ORDER; c.order++) {
            for (c.oversample = 1; c.oversample <= SWITCHER_MAX_OVERSAMPLE; c.oversample *= 2) {
                if (same_choice(c, first))
                    continue;
                if (candidates)
                    candidates[count].choice = c;
                count++;
            }
        }
    }
    return count;
}

deburr_config switcher_choice_config(struct shaper_choice choice, deburr_filter filter) {
    deburr_config config = deburr_config_default();
    config.shaper = menu_shaper(choice.shaper);
    config.order = choice.order;
    config.oversample = choice.oversample;
    config.filter = filter;
    return config;
}

static deburr_status prepare_candidate(struct candidate *candidate,
                                       const struct switcher_config *shared) {
    deburr_config config = switcher_choice_config(candidate->choice, shared->filter);
    config.channels = shared->channels;
    config.sample_rate = shared->sample_rate;
    const deburr_status status = deburr_create(&candidate->instance, &config);
    if (status != DEBURR_OK)
        return status;
    const double latency = deburr_latency(candidate->instance);
    candidate->latency = (int)latency + (latency - (int)latency > 0.5);
    return DEBURR_OK;
}

/* Returns the longest delay. */
static size_t match_latencies(struct candidate *candidates, size_t count) {
    int least = candidates->latency, most = candidates->latency;
    for (size_t i = 0; i < count; i++) {
        least = candidates[i].latency < least ? candidates[i].latency : least;
        most = candidates[i].latency > most ? candidates[i].latency : most;
    }
    for (size_t i = 0; i < count; i++)
        candidates[i].delay = most - candidates[i].latency;
    return (size_t)(most - least);
}

static deburr_status prepare(struct switcher *s, const struct switcher_config *config,
                             struct shaper_choice first) {
    s->candidates = calloc(list_choices(NULL, first, config->switchable), sizeof *s->candidates);
    if (!s->candidates)
        return DEBURR_ERROR_MEMORY;
    s->count = list_choices(s->candidates, first, config->switchable);
    for (size_t i = 0; i < s->count; i++) {
        const deburr_status status = prepare_candidate(&s->candidates[i], config);
        if (status != DEBURR_OK)
            return status;
    }
    s->heard = s->wanted = s->candidates;
    s->channels = (size_t)config->channels;
    s->fade_frames = fade_frames(FADE_SECONDS, config->sample_rate);
    s->history = config->steady_latency ? match_latencies(s->candidates, s->count) : 0;
    s->line = calloc(s->history + TILE, s->channels * sizeof(float));
    s->spare = calloc(TILE, s->channels * sizeof(float));
    return s->line && s->spare ? DEBURR_OK : DEBURR_ERROR_MEMORY;
}

deburr_status switcher_create(struct switcher **switcher, const struct switcher_config *config,
                              struct shaper_choice first) {
    *switcher = calloc(1, sizeof **switcher);
    const deburr_status status =
        *switcher ? prepare(*switcher, config, first) : DEBURR_ERROR_MEMORY;
    if (status != DEBURR_OK) {
        switcher_destroy(*switcher);
        *switcher = NULL;
    }
    return status;
}

void switcher_destroy(struct switcher *s) {
    if (!s)
        return;
    for (size_t i = 0; i < s->count; i++)
        deburr_destroy(s->candidates[i].instance);
    free(s->candidates);
    free(s->line);
    free(s->spare);
    free(s);
}

void switcher_choose(struct switcher *s, struct shaper_choice choice) {
    for (size_t i = 0; i < s->count && !same_choice(s->wanted->choice, choice); i++)
        if (same_choice(s->candidates[i].choice, choice))
            s->wanted = &s->candidates[i];
}

void switcher_set(struct switcher *s, deburr_parameter parameter, float value) {
    deburr_set(s->heard->instance, parameter, value);
    if (s->coming)
        deburr_set(s->coming->instance, parameter, value);
}

/* Clears the wanted candidate, and gives it the values of the one that is heard. */
static struct candidate *wake_wanted(const struct switcher *s) {
    for (deburr_parameter p = 0; deburr_parameter_name((int)p); p++)
        deburr_set(s->wanted->instance, p, deburr_get(s->heard->instance, p));
    deburr_reset(s->wanted->instance);
    return s->wanted;
}

void switcher_reset(struct switcher *s) {
    s->heard = wake_wanted(s);
    s->coming = NULL;
    memset(s->line, 0, s->history * s->channels * sizeof(float));
}

static void run_candidate(const struct switcher *s, const struct candidate *candidate, float *out,
                          size_t frames) {
    const float *in = s->line + (s->history - (size_t)candidate->delay) * s->channels;
    deburr_process_interleaved(candidate->instance, in, out, frames);
}

static void fade_in_coming(struct switcher *s, float *samples, size_t frames) {
    run_candidate(s, s->coming, s->spare, frames);
    for (size_t i = 0; i < frames; i++) {
        if (++s->position <= 0)
            continue;
        const double share = fade_curve((double)s->position / s->fade_frames);
        for (size_t k = i * s->channels; k < (i + 1) * s->channels; k++)
            samples[k] = (float)((1 - share) * samples[k] + share * s->spare[k]);
    }
    if (s->position == s->fade_frames) {
        s->heard = s->coming;
        s->coming = NULL;
    }
}

/* Stops where a fade ends, so that the next starts on the same frame for any block size. Returns
 * the frames done. */
static size_t process_tile(struct switcher *s, float *samples, size_t frames) {
    if (!s->coming && s->wanted != s->heard) {
        s->coming = wake_wanted(s);
        s->position = -(int)deburr_tail(s->coming->instance);
    }
    if (s->coming && frames > (size_t)(s->fade_frames - s->position))
        frames = (size_t)(s->fade_frames - s->position);
    const size_t frame_bytes = s->channels * sizeof(float);
    memcpy(s->line + s->history * s->channels, samples, frames * frame_bytes);
    run_candidate(s, s->heard, samples, frames);
    if (s->coming)
        fade_in_coming(s, samples, frames);
    memmove(s->line, s->line + frames * s->channels, s->history * frame_bytes);
    return frames;
}

void switcher_process(struct switcher *s, float *samples, size_t frames) {
    for (size_t done = 0; done < frames;)
        done += process_tile(s, samples + done * s->channels,
                             frames - done < TILE ? frames - done : TILE);
}

int switcher_latency(const struct switcher *s) {
    return s->wanted->latency + s->wanted->delay;
}
