/* Moves audio from a source through a processor into a file, a block at a time. */
#ifndef CLI_STREAM_H
#define CLI_STREAM_H

#include "output.h"

#include <stddef.h>

struct source {
    /* Fills up to `frames` interleaved frames and returns how many: 0 at the end, and negative
     * after reporting a failure. */
    int64_t (*read)(void *context, float *samples, int64_t frames);
    void *context;
};

struct processor {
    /* Works in place on interleaved frames. */
    void (*process)(void *context, float *samples, size_t frames);
    void *context;
    double latency; /* in frames; removed from the output, to the nearest frame */
};

/* The file gets as many frames as the source gave. `processor` may be NULL. Reports failures. */
bool stream_to_file(const struct source *source, const struct processor *processor,
                    const struct output_spec *spec);

#endif
