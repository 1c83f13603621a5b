/* One frame of the host's buffers, as interleaved floats. Other layouts go through `buffer`. */
#ifndef DEBURR_VOICES_AUDIO_H
#define DEBURR_VOICES_AUDIO_H

#include "audio.h"

static DEBURR_INLINE const float *deburr_audio_read_frame(const deburr_audio *audio, size_t frame,
                                                          float *buffer) {
    if (audio->layout == DEBURR_INTERLEAVED) {
        return (const float *)audio->in + frame * (size_t)audio->channels;
    }
    for (int c = 0; c < audio->channels; ++c) {
        buffer[c] = audio->layout == DEBURR_PLANAR
                        ? ((const float *const *)audio->in)[c][frame]
                        : (float)((const double *const *)audio->in)[c][frame];
    }
    return buffer;
}

/* deburr_audio_write_frame must follow. */
static DEBURR_INLINE float *deburr_audio_frame_target(const deburr_audio *audio, size_t frame,
                                                      float *buffer) {
    return audio->layout == DEBURR_INTERLEAVED
               ? (float *)audio->out + frame * (size_t)audio->channels
               : buffer;
}

static DEBURR_INLINE void deburr_audio_write_frame(const deburr_audio *audio, size_t frame,
                                                   const float *buffer) {
    for (int c = 0; audio->layout != DEBURR_INTERLEAVED && c < audio->channels; ++c) {
        if (audio->layout == DEBURR_PLANAR) {
            ((float **)audio->out)[c][frame] = buffer[c];
        } else {
            ((double **)audio->out)[c][frame] = (double)buffer[c];
        }
    }
}

#endif
