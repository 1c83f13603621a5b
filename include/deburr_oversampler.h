/* deburr's rate changers alone, for a nonlinearity of your own that has memory.
 *
 *   in -> deburr_oversampler_up -> your process -> deburr_oversampler_down -> out
 *
 * The filters pass config.bandwidth, by default 0.4535 of the base rate, reject by 100 dB whatever
 * images from or folds into that band, and are not equalised. The conventions are deburr.h's.
 */
#ifndef DEBURR_OVERSAMPLER_H
#define DEBURR_OVERSAMPLER_H

#include "deburr.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct deburr_oversampler deburr_oversampler;

/* Of the config, these read oversample, filter, channels, isa, sample_rate and bandwidth.
 * [not real-time] */
DEBURR_API deburr_status deburr_oversampler_create(deburr_oversampler **instance,
                                                   const deburr_config *config);
DEBURR_API void deburr_oversampler_destroy(deburr_oversampler *instance);
DEBURR_API deburr_status deburr_oversampler_size(size_t *bytes, const deburr_config *config);
DEBURR_API deburr_status deburr_oversampler_init(deburr_oversampler **instance,
                                                 const deburr_config *config, void *memory,
                                                 size_t bytes);

/* `frames` counts base-rate frames: each channel of `oversampled` has `oversample` times as many
 * samples. The two directions keep their own state, so their blocks need not match. Buffers may
 * not overlap. NaN counts as 0, and the output is finite. Factor 1 copies. [real-time] */
DEBURR_API void deburr_oversampler_up(deburr_oversampler *instance, const float *const *in,
                                      float *const *oversampled, size_t frames);
DEBURR_API void deburr_oversampler_down(deburr_oversampler *instance,
                                        const float *const *oversampled, float *const *out,
                                        size_t frames);

/* Forgets all audio. [real-time] */
DEBURR_API void deburr_oversampler_reset(deburr_oversampler *instance);
/* Of up and down together, in base-rate frames, as deburr_latency and deburr_tail. [real-time] */
DEBURR_API double deburr_oversampler_latency(const deburr_oversampler *instance);
DEBURR_API size_t deburr_oversampler_tail(const deburr_oversampler *instance);

#ifdef __cplusplus
}
#endif

#endif
