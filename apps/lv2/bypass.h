/* Fades between an effect's output and its input, delayed by the effect's latency. The effect runs
 * on while it is bypassed, so that it comes back with its filters full. */
#ifndef LV2_BYPASS_H
#define LV2_BYPASS_H

#include <stdbool.h>
#include <stddef.h>

struct bypass;

/* Starts with the effect enabled. NULL if there is no memory. [not real-time] */
struct bypass *bypass_create(int channels, int latency, double sample_rate);
void bypass_destroy(struct bypass *bypass);

/* The rest is [real-time]. */

void bypass_enable(struct bypass *bypass, bool enabled);
/* Forgets all audio, and ends a fade. */
void bypass_reset(struct bypass *bypass);
/* On interleaved frames; the result replaces `wet`. Outside a fade it has the bits of one side. */
void bypass_process(struct bypass *bypass, const float *dry, float *wet, size_t frames);

#endif
