/* Voices: one frame of many channels, with a channel in each lane.
 *
 * A kernel's vectors run along time, so a call of one frame leaves all lanes but one idle. For such
 * calls a path keeps its branches interleaved instead. A branch is then one long vector in which a
 * sample's past lies a channel count before it:
 *
 *   branch j   | ... | frame t - 1: channel 0, 1, 2, ... | frame t: channel 0, 1, 2, ... | spare |
 *
 * The same sums in the same order, and the same shape function, then give the same bits. */
#ifndef DEBURR_VOICES_FRAME_H
#define DEBURR_VOICES_FRAME_H

#include "kernel.h"

enum {
    /* A branch holds DEBURR_TILE_BUFFER frames: the history, these, and room for a vector. */
    DEBURR_VOICES_TILE = DEBURR_TILE - DEBURR_HISTORY,
    DEBURR_VOICES_BUFFER = DEBURR_MAX_CHANNELS + DEBURR_WIDEST
};

typedef struct deburr_voices {
    bool interleaved; /* or the channels' own states hold the audio, and the rest means nothing */
    int channels;
    int room;         /* frames until the history must move to the front */
    float *now;       /* the next frame, in the first branch */
    ptrdiff_t stride; /* from one branch to the next */
    const deburr_chain *chain;
    deburr_shape *shape;
    int window[DEBURR_PAST + DEBURR_DELAY + 1]; /* the plan's, for this layout */
    const int *held_window;                     /* the plan's own */
    float wet[DEBURR_VOICES_BUFFER];            /* the latest output, for the stages that follow */
} deburr_voices;

#endif
