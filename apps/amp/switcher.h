/* A shaper whose curve, order and factor can change while audio runs.
 *
 * A deburr instance keeps its config for life, so there is one for every choice. On a change the
 * new one runs unheard until its filters are full, and is then faded in. At most two ever run: a
 * change during a fade waits for its end. */
#ifndef AMP_SWITCHER_H
#define AMP_SWITCHER_H

#include <deburr.h>

/* Each doubling doubles the memory for all the choices. */
#define SWITCHER_MAX_OVERSAMPLE 16

struct shaper_choice {
    int shaper; /* as menu_shaper counts them */
    int order, oversample;
};

struct switcher_config {
    double sample_rate;
    int channels;
    deburr_filter filter;
    bool switchable;     /* false prepares only the first choice */
    bool steady_latency; /* delays every choice to match the slowest */
};

struct switcher;

/* The library's config for a choice, with the default rate and channels. */
deburr_config switcher_choice_config(struct shaper_choice choice, deburr_filter filter);

/* On failure *switcher is NULL. [not real-time] */
deburr_status switcher_create(struct switcher **switcher, const struct switcher_config *config,
                              struct shaper_choice first);
void switcher_destroy(struct switcher *switcher);

/* The rest is [real-time]. */

/* A choice that was not prepared changes nothing. */
void switcher_choose(struct switcher *switcher, struct shaper_choice choice);
/* As deburr_set. */
void switcher_set(struct switcher *switcher, deburr_parameter parameter, float value);
/* Forgets all audio, and goes to the latest choice and values at once. */
void switcher_reset(struct switcher *switcher);
/* In place, on interleaved frames. */
void switcher_process(struct switcher *switcher, float *samples, size_t frames);
/* Of the latest choice, to the nearest frame; a half rounds down. */
int switcher_latency(const struct switcher *switcher);

#endif
