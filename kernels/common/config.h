#ifndef DEBURR_CONFIG_H
#define DEBURR_CONFIG_H

#include "kernel.h"

/* Every kind of config starts with its size. This is that of one which ends with `field`. */
#define DEBURR_SIZE_TO(type, field) (offsetof(type, field) + sizeof(((type *)0)->field))

/* Fills the first `size` bytes. */
void deburr_fill_config(void *config, size_t size, const void *defaults);
/* Copies a caller's config. `least` is the size of its first release; fields added since take their
 * defaults. */
deburr_status deburr_adopt_config(void *to, const void *given, const void *defaults, size_t least);

static inline bool deburr_is_sample_rate(double rate) {
    return rate >= 1 && rate <= 1e9;
}

static inline int deburr_glide_frames(double sample_rate) {
    return (int)(sample_rate * DEBURR_GLIDE_SECONDS + 0.5);
}

/* A config that has been checked, and what it selects. */
typedef struct deburr_choice {
    deburr_config config;
    int backend;
    const deburr_shaper *shaper;
    const deburr_entry *entry;
    const deburr_chain *chain; /* NULL at factor 1, unless there is an equaliser */
} deburr_choice;

deburr_status deburr_choose(deburr_choice *choice, const deburr_config *config);
/* For a switch away from `now`. It keeps the back end, and so does not ask the CPU. */
deburr_status deburr_choose_again(deburr_choice *choice, const deburr_config *config,
                                  const deburr_choice *now);
/* Sets the chain from a config that has been checked. */
deburr_status deburr_find_chain(deburr_choice *choice);
/* The filters that go with no shaper at all. Leaves the shaper and its entry unset. */
deburr_status deburr_choose_filters(deburr_choice *choice, const deburr_config *config);

#endif
