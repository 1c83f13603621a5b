#include "bypass.h"

#include "amp/fade.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct bypass {
    struct glide wet_share;
    int fade_frames;
    size_t channels;
    size_t length, next; /* of the ring, in samples */
    float ring[];
};

struct bypass *bypass_create(int channels, int latency, double sample_rate) {
    const size_t length = (size_t)channels * (size_t)latency + 1;
    struct bypass *bypass = calloc(1, sizeof *bypass + length * sizeof(float));
    if (!bypass)
        return NULL;
    bypass->wet_share.target = 1;
    bypass->fade_frames = fade_frames(FADE_SECONDS, sample_rate);
    bypass->channels = (size_t)channels;
    bypass->length = length;
    return bypass;
}

void bypass_destroy(struct bypass *bypass) {
    free(bypass);
}

void bypass_enable(struct bypass *bypass, bool enabled) {
    glide_to(&bypass->wet_share, enabled, bypass->fade_frames);
}

void bypass_reset(struct bypass *bypass) {
    bypass->wet_share.remaining = 0;
    memset(bypass->ring, 0, bypass->length * sizeof(float));
}

static float delay(struct bypass *bypass, float sample) {
    bypass->ring[bypass->next] = sample;
    bypass->next = bypass->next + 1 < bypass->length ? bypass->next + 1 : 0;
    return bypass->ring[bypass->next];
}

void bypass_process(struct bypass *bypass, const float *dry, float *wet, size_t frames) {
    for (size_t i = 0; i < frames; i++) {
        glide_advance(&bypass->wet_share);
        const double share = fade_curve(glide_value(&bypass->wet_share));
        for (size_t c = 0; c < bypass->channels; c++, dry++, wet++) {
            const float late = delay(bypass, *dry);
            if (share == 0)
                *wet = late;
            else if (share < 1)
                *wet = (float)(share * *wet + (1 - share) * (isfinite(late) ? late : 0));
        }
    }
}
