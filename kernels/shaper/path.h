/* A signal path: the kernel that a config selects, its state for each channel, and its timing. */
#ifndef DEBURR_PATH_H
#define DEBURR_PATH_H

#include "config.h"
#include "memory.h"

enum { DEBURR_NAME_SIZE = 80 };

/* Each starts on a cache line, so that no vector of its past lies across two. */
typedef union deburr_path_channel {
    deburr_kernel_state state;
    char padding[2 * DEBURR_ALIGNMENT];
} deburr_path_channel;

typedef struct deburr_path {
    deburr_kernel *kernel;
    deburr_path_channel *channel;
    const deburr_curve *curve; /* NULL, unless the kernel reads a table */
    deburr_plan plan;
    deburr_dry dry; /* what aligns the dry signal with this path's output */
    double latency; /* in frames, as is the tail */
    size_t tail;
    char name[DEBURR_NAME_SIZE];
} deburr_path;

/* The memory that a path needs beside its struct. */
size_t deburr_path_bytes(const deburr_choice *choice);
/* `path` is zeroed, and `memory` aligned. Clear each channel's state before the first sample. */
void deburr_path_init(deburr_path *path, const deburr_choice *choice, char *memory);

#endif
