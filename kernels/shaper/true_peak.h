/* The ceiling as a smooth look-ahead gain on true peaks, linked across channels.
 *
 * A piece is 1 to DEBURR_TILE frames: write each channel's input, run once, then read each
 * channel's output. A frame is held to the ceiling that it came in with. */
#ifndef DEBURR_TRUE_PEAK_H
#define DEBURR_TRUE_PEAK_H

#include "kernel.h"

typedef struct deburr_true_peak deburr_true_peak;

size_t deburr_true_peak_bytes(const deburr_config *config);
/* `memory` is aligned and zeroed. */
deburr_true_peak *deburr_true_peak_init(const deburr_config *config,
                                        const deburr_routines *routines, char *memory);
void deburr_true_peak_clear(deburr_true_peak *limiter);
/* Its audio only: the gain belongs to all channels. */
void deburr_true_peak_clear_channel(deburr_true_peak *limiter, int channel);
/* In frames. It adds as much to the tail. */
int deburr_true_peak_latency(const deburr_true_peak *limiter);

/* Where to write exactly `frames` unclipped samples. */
float *deburr_true_peak_input(deburr_true_peak *limiter, int channel, size_t frames);
/* Over the first `channels`, with the ceiling as in deburr_output_stage. If off, it only delays. */
void deburr_true_peak_run(deburr_true_peak *limiter, int channels, deburr_ramp inverse_ceiling,
                          float ceiling, size_t frames);
void deburr_true_peak_output(deburr_true_peak *limiter, int channel, float *out, size_t frames);

#endif
