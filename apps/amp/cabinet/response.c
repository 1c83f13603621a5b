#include "response.h"

#include <soxr.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* How far the resampler's filter reaches to either side, in frames at the lower rate. A response
 * that starts on its peak would lose gain and treble if the ringing before it were cut off. */
enum { RINGING = 128 };

static int64_t divide_up(int64_t a, int64_t b) {
    return (a + b - 1) / b;
}

static int64_t common_divisor(int64_t a, int64_t b) {
    return b ? common_divisor(b, a % b) : a;
}

/* Fills `to` from `from`, which it puts after `silence` frames and before some more. */
static const char *convert(const struct response *from, size_t silence, size_t padded_frames,
                           const struct response *to) {
    const size_t channels = (size_t)from->channels;
    float *padded = calloc(padded_frames, channels * sizeof(float));
    if (!padded)
        return "out of memory";
    memcpy(padded + silence * channels, from->samples, from->frames * channels * sizeof(float));
    /* Twice as many taps of the same height would have twice the gain. */
    soxr_io_spec_t io = soxr_io_spec(SOXR_FLOAT32_I, SOXR_FLOAT32_I);
    io.scale = (double)from->sample_rate / to->sample_rate;
    const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, SOXR_ROLLOFF_NONE);
    /* Given a place for the count of frames used, soxr may use fewer and not flush. */
    size_t made = 0;
    const char *failure =
        soxr_oneshot(from->sample_rate, to->sample_rate, (unsigned)channels, padded, padded_frames,
                     NULL, to->samples, to->frames, &made, &io, &quality, NULL);
    free(padded);
    return failure || made == to->frames ? failure : "the resampler stopped early";
}

const char *response_resample(struct response *response, int sample_rate) {
    const int64_t from = response->sample_rate, to = sample_rate;
    if (from == to)
        return NULL;
    if (from < 1 || to < 1 || !response->frames || response->channels < 1)
        return "it is empty, or a rate is not positive";
    const int64_t lower = from < to ? from : to;
    const int64_t ringing = divide_up(RINGING * from, lower);
    /* The silence in front is a whole number of frames at both rates, so time 0 stays on one. */
    const int64_t grid = from / common_divisor(from, to);
    const int64_t silence = divide_up(ringing, grid) * grid;
    if (silence > RESPONSE_MAX_FRAMES || silence * to / from > RESPONSE_MAX_FRAMES)
        return "the two sample rates are too far apart";
    if ((int64_t)response->frames * to / from > RESPONSE_MAX_FRAMES)
        return "it would be too long at that rate";
    const int64_t padded = silence + (int64_t)response->frames + ringing;

    struct response result = {.frames = (size_t)(padded * to / from),
                              .lead = (size_t)(ringing * to / from),
                              .channels = response->channels,
                              .sample_rate = sample_rate};
    const size_t channels = (size_t)result.channels;
    result.samples = calloc(result.frames, channels * sizeof(float));
    if (!result.samples)
        return "out of memory";
    const char *failure = convert(response, (size_t)silence, (size_t)padded, &result);
    if (failure) {
        free(result.samples);
        return failure;
    }
    const size_t surplus = (size_t)(silence * to / from) - result.lead;
    result.frames -= surplus;
    memmove(result.samples, result.samples + surplus * channels,
            result.frames * channels * sizeof(float));
    free(response->samples);
    *response = result;
    return NULL;
}
