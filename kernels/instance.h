#ifndef DEBURR_INSTANCE_H
#define DEBURR_INSTANCE_H

#include "kernel.h"

enum {
    DEBURR_PARAMETERS = DEBURR_DC_CUTOFF + 1,
    DEBURR_ROW = DEBURR_TILE + DEBURR_WIDEST, /* a tile that is read and written in vectors */
    DEBURR_NAME_SIZE = 80
};

typedef struct deburr_voice {
    deburr_channel channel;
    /* The raw input. It is kept even at mix 1, so that the mix can start to move at any time. */
    float *line;
    size_t line_end;
    float dc_input, dc_output;
    char padding[DEBURR_WIDEST * sizeof(float) - 5 * sizeof(void *) - 2 * sizeof(float)];
} deburr_voice;

struct deburr {
    /* What a plain call reads comes first, to share a cache line. */
    deburr_kernel *kernel;
    deburr_voice *voices;
    deburr_feed feed;
    size_t line_history;
    int channels;
    bool plain; /* audio has started, and every parameter but the drive is neutral */
    bool started;

    const deburr_steps *steps;
    deburr_finish finish;
    deburr_ramp bias;
    int bias_memory; /* frames for which the shaper's window still holds an older bias */
    /* The blocker's pole is 1 - dc_leak. Switching it on or off fades dc_amount. */
    deburr_ramp dc_leak, dc_amount;
    float values[DEBURR_PARAMETERS];
    int glide_frames;
    double sample_rate, latency;
    size_t tail;
    deburr_plan plan;
    float bias_row[DEBURR_PAST + DEBURR_ROW];
    deburr_dry dry;
    char name[DEBURR_NAME_SIZE];
};

/* Ends every glide, for a stream that has not started. */
void deburr_settle(deburr *d);
/* Brings what is derived from the ramps up to date. */
void deburr_refresh(deburr *d);

#endif
