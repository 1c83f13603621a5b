/* Writes interleaved floats to an audio file, which appears only once it is complete. Every
 * function reports its own errors. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "format.h"
#include "metadata.h"

struct output_spec {
    const char *path; /* "-" is standard output; must outlive the output */
    /* Rate, channels, length (negative if unknown), and the format to stay close to. */
    SF_INFO audio;
    enum sample_format format;
    float ceiling;                   /* that rounding must not pass, or 0 */
    const struct metadata *metadata; /* or NULL; must outlive the output */
};

struct output;

struct output *output_open(const struct output_spec *spec);
bool output_write(struct output *output, const float *samples, int64_t frames);
/* Both of these free the output. */
bool output_commit(struct output *output);
void output_discard(struct output *output);

#endif
