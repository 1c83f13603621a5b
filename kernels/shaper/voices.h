/* When a path runs its channels as voices, and how their history changes layout. */
#ifndef DEBURR_VOICES_H
#define DEBURR_VOICES_H

#include "audio.h"
#include "instance.h"
#include "voices_frame.h"

#define DEBURR_IS_INTERLEAVED(path)                                                                \
    (DEBURR_HAS_VOICES && (path)->voices && (path)->voices->interleaved)

/* Whether a call of this many channels and frames is to run a frame at a time, across them. */
bool deburr_voices_suit(deburr *d, int channels, size_t frames);
/* Puts the history of every path that runs in the layout asked for. */
void deburr_voices_arrange(deburr *d, bool interleaved);
/* One frame through every path that runs, into its `wet`. */
void deburr_voices_run(const deburr *d, const float *in);
void deburr_voices_rewind(deburr_voices *voices);
/* Runs a call whose every frame is a piece. `buffer` has a tile. */
void deburr_voices_process(deburr *d, const deburr_audio *audio, float *buffer, size_t frames);

/* Appends a frame to each channel's dry line. */
static DEBURR_INLINE void deburr_voices_remember(const deburr *d, const float *in) {
    deburr_channel *const channel = d->channel;
    const size_t history = d->line_history;
    for (int c = 0, channels = d->channels; c < channels; ++c) {
        /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): `in` has every channel */
        *deburr_line_extend(&channel[c].line, history, 1) = in[c];
    }
}

/* What a kernel does, for a frame of every channel. */
static DEBURR_INLINE void deburr_voices_step(const deburr *d, deburr_voices *voices,
                                             const deburr_input_stage *input, const float *in,
                                             float *out) {
    d->routines->voices_frame(voices, input, in, out);
    voices->now += voices->channels;
    if (!--voices->room) {
        deburr_voices_rewind(voices);
    }
}

#endif
