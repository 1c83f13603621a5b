/* Reads a short audio file whole: an impulse response, or one cycle of a wave. */
#ifndef CLI_CLIP_H
#define CLI_CLIP_H

#include <stdbool.h>
#include <stddef.h>

struct clip {
    float *samples; /* interleaved; the caller frees them */
    size_t frames;
    int channels, sample_rate;
};

struct clip_rules {
    const char *role; /* for messages: "an impulse response" */
    size_t min_frames, max_frames;
    const char *output_path; /* which must be another file */
};

/* Also refuses silence, NaN and huge samples. Reports failures. */
bool clip_read(struct clip *clip, const char *path, const struct clip_rules *rules);

#endif
