/* A signal path: the kernel that a config selects, its state for each channel, and its timing. Its
 * memory is laid out once, and then serves any choice that there is room for. */
#ifndef DEBURR_PATH_H
#define DEBURR_PATH_H

#include "auto_gain.h"
#include "config.h"
#include "line.h"
#include "memory.h"
#include "voices_frame.h"

enum { DEBURR_NAME_SIZE = 80 };

/* What a choice needs, or the most that any of several does. All are counts of floats. */
typedef struct deburr_room {
    size_t branches, dry_taps;
    size_t dry_history; /* these three are the histories of lines */
    size_t delay;       /* at least the latency */
    size_t wait;        /* 0, unless the path has to match the latency of others */
} deburr_room;

typedef struct deburr_path_channel {
    deburr_kernel_state state;
    float *branches;
    deburr_line waiting; /* the kernel's output */
} deburr_path_channel;

/* Each starts on a cache line, so that no vector of its past lies across two. */
typedef union deburr_padded_channel {
    deburr_path_channel own;
    char padding[2 * DEBURR_ALIGNMENT];
} deburr_padded_channel;

typedef struct deburr_path {
    deburr_kernel *kernel;
    deburr_padded_channel *channel;
    const deburr_curve *curve; /* NULL, unless the kernel reads a table */
    deburr_voices *voices;     /* NULL if the channels are too few */
    deburr_plan plan;
    deburr_dry dry; /* what aligns the dry signal with this path's output */
    double latency; /* of the kernel, in frames, as are the next two */
    size_t tail;
    size_t wait; /* the further delay of its output */
    deburr_auto_gain auto_gain;
    char name[DEBURR_NAME_SIZE];
} deburr_path;

deburr_room deburr_room_for(const deburr_choice *choice);
/* The memory that a path needs beside its struct. */
size_t deburr_path_bytes(const deburr_room *room, int channels);
/* `path` is zeroed, and so is `memory`, which is aligned. */
void deburr_path_place(deburr_path *path, const deburr_room *room, int channels, char *memory);
/* Starts the path afresh on a choice. Its latency and `dry` are then still to be found. */
void deburr_path_select(deburr_path *path, const deburr_choice *choice);
/* Finds them at once. */
void deburr_path_align(deburr_path *path, const deburr_choice *choice);

static DEBURR_INLINE deburr_kernel_state *deburr_path_state(const deburr_path *path, int channel) {
    return &path->channel[channel].own.state;
}

/* Points an input stage at the path's curve. */
static DEBURR_INLINE void deburr_path_aim(const deburr_path *path, deburr_knob *knob) {
    knob->curve = path->curve;
    knob->table = path->curve ? path->curve->tables : NULL;
}

#endif
