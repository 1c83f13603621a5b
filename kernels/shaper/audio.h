/* The host's buffers, in whichever layout, as floats of one channel. */
#ifndef DEBURR_AUDIO_H
#define DEBURR_AUDIO_H

#include "kernel.h"

typedef enum deburr_layout { DEBURR_PLANAR, DEBURR_INTERLEAVED, DEBURR_DOUBLES } deburr_layout;

enum { DEBURR_WORTH_A_CALL = 8 }; /* fewer frames are copied one by one */

typedef struct deburr_audio {
    deburr_layout layout;
    int channels;
    const void *in;
    void *out; /* for the planar layouts, the array of pointers is never written */
} deburr_audio;

/* Returns the channel's frames from `from` on. Any but planar floats are copied to `buffer`. */
static DEBURR_INLINE const float *deburr_audio_read(const deburr_routines *routines,
                                                    const deburr_audio *audio, int channel,
                                                    size_t from, float *buffer, size_t frames) {
    if (audio->layout == DEBURR_PLANAR) {
        return ((const float *const *)audio->in)[channel] + from;
    }
    if (DEBURR_HAS_DOUBLE && audio->layout == DEBURR_DOUBLES) {
        const double *in = ((const double *const *)audio->in)[channel] + from;
        if (!DEBURR_COMPACT && frames >= DEBURR_WORTH_A_CALL) {
            routines->from_doubles(in, buffer, frames);
            return buffer;
        }
        for (size_t i = 0; i < frames; ++i) {
            buffer[i] = (float)in[i];
        }
        return buffer;
    }
    const size_t channels = (size_t)audio->channels;
    const float *in = (const float *)audio->in + from * channels + channel;
    for (size_t i = 0; i < frames; ++i) {
        buffer[i] = in[i * channels];
    }
    return buffer;
}

/* Where to put the channel's output. deburr_audio_write must follow. */
static DEBURR_INLINE float *deburr_audio_target(const deburr_audio *audio, int channel, size_t from,
                                                float *buffer) {
    return audio->layout == DEBURR_PLANAR ? ((float **)audio->out)[channel] + from : buffer;
}

static DEBURR_INLINE void deburr_audio_write(const deburr_routines *routines,
                                             const deburr_audio *audio, int channel, size_t from,
                                             const float *buffer, size_t frames) {
    if (DEBURR_HAS_DOUBLE && audio->layout == DEBURR_DOUBLES) {
        double *out = ((double **)audio->out)[channel] + from;
        if (!DEBURR_COMPACT && frames >= DEBURR_WORTH_A_CALL) {
            routines->to_doubles(buffer, out, frames);
            return;
        }
        for (size_t i = 0; i < frames; ++i) {
            out[i] = (double)buffer[i];
        }
    } else if (audio->layout == DEBURR_INTERLEAVED) {
        const size_t channels = (size_t)audio->channels;
        float *out = (float *)audio->out + from * channels + channel;
        for (size_t i = 0; i < frames; ++i) {
            out[i * channels] = buffer[i];
        }
    }
}

#endif
