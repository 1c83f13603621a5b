/* A ceiling that can change between a clip and a true-peak limiter while audio runs.
 *
 * An instance is one or the other for life. So the clip is the shaper's own, and the limiter is a
 * second instance after it, all dry, which only delays the audio while it has no ceiling. */
#ifndef LV2_CEILING_H
#define LV2_CEILING_H

#include <deburr.h>

struct ceiling {
    deburr *shaper, *limiter;
    size_t channels;
    float level; /* 0 is off */
    bool true_peak;
    size_t overlap;      /* how long both hold the level after a change of kind */
    size_t overlap_left; /* in frames */
};

/* For a shaper that was made from `config`, and stays the caller's. [not real-time] */
deburr_status ceiling_open(struct ceiling *ceiling, deburr *shaper, const deburr_config *config);
void ceiling_close(struct ceiling *ceiling);

/* The rest is [real-time], and covers the shaper as well as the limiter. */

void ceiling_set(struct ceiling *ceiling, float level, bool true_peak);
void ceiling_reset(struct ceiling *ceiling);
/* In place, on interleaved frames. */
void ceiling_process(struct ceiling *ceiling, float *samples, size_t frames);
int ceiling_latency(const struct ceiling *ceiling);

#endif
