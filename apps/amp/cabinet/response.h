/* An impulse response, and the same response at another sample rate. */
#ifndef AMP_RESPONSE_H
#define AMP_RESPONSE_H

#include <stddef.h>

/* 43 seconds at 48 kHz. */
enum { RESPONSE_MAX_FRAMES = 1 << 21 };

struct response {
    float *samples; /* interleaved, from malloc */
    size_t frames;
    size_t lead; /* how many of the frames come before time 0 */
    int channels, sample_rate;
};

/* Replaces the samples, keeping the gain and the phase at each frequency that both rates hold.
 * Returns NULL, or the cause of a failure, which changes nothing. */
const char *response_resample(struct response *response, int sample_rate);

#endif
