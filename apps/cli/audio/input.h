/* Reads an audio file as interleaved floats, or fails if any of its audio is missing. Integers are
 * divided by a power of two. Every function reports its own errors. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "metadata.h"

struct input;

/* "-" is standard input. `path` must outlive the input. */
struct input *input_open(const char *path);
void input_close(struct input *input);

/* `frames` is negative when the file does not say. */
const SF_INFO *input_info(const struct input *input);
const struct metadata *input_metadata(const struct input *input);
/* Whether writing to `path` ("-" is standard output) would write to this input. */
bool input_is_at(const struct input *input, const char *path);

/* Returns the frames read: 0 at the end, and negative on failure. */
int64_t input_read(struct input *input, float *samples, int64_t frames);

#endif
