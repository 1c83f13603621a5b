#ifndef DEBURR_INSTANCE_H
#define DEBURR_INSTANCE_H

#include "gain.h"
#include "line.h"

enum {
    DEBURR_PARAMETERS = DEBURR_GLIDE + 1,
    DEBURR_TILE_BUFFER =
        DEBURR_TILE + DEBURR_WIDEST, /* a tile that is read and written in vectors */
    DEBURR_NAME_SIZE = 80
};

typedef struct deburr_channel {
    deburr_kernel_state state;
    /* The raw input. It is kept even at mix 1, so that the mix can start to move at any time. */
    deburr_line line;
    float dc_input, dc_output;
    char padding[DEBURR_WIDEST * sizeof(float) - 5 * sizeof(void *) - 2 * sizeof(float)];
} deburr_channel;

struct deburr {
    /* What a plain call reads comes first, to share a cache line. */
    deburr_kernel *kernel;
    deburr_channel *channel;
    deburr_input_stage input;
    size_t line_history;
    int channels;
    bool plain; /* audio has started, and every parameter but the drive is neutral */
    bool started;

    const deburr_routines *routines;
    deburr_gain drive; /* the input has its current segment */
    deburr_output_stage output;
    /* A level is heard `level_delay` frames late, so that it meets the audio that the drive of the
     * same moment met. While it moves, its values pass through a line of their own. */
    deburr_gain level;
    deburr_line levels;
    size_t level_history;
    int level_delay;
    int level_memory; /* frames until the last change has been heard to its end */
    deburr_ramp bias;
    int bias_memory; /* frames for which the shaper's window still holds an older bias */
    /* The blocker's pole is 1 - dc_leak. Switching it on or off fades dc_amount. */
    deburr_ramp dc_leak, dc_amount;
    float values[DEBURR_PARAMETERS];
    int glide_frames;
    double sample_rate, latency;
    size_t tail;
    deburr_plan plan;
    float bias_line[DEBURR_PAST + DEBURR_TILE_BUFFER];
    deburr_dry dry;
    char name[DEBURR_NAME_SIZE];
};

/* Ends every glide, for a stream that has not started. */
void deburr_settle(deburr *d);
/* Brings what is derived from the ramps up to date. */
void deburr_refresh(deburr *d);

#endif
