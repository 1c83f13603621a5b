/* A delay line whose newest frames, and `history` frames before them, lie side by side. It has
 * room for the history, a tile and a vector. The history is a multiple of DEBURR_PAST. */
#ifndef DEBURR_LINE_H
#define DEBURR_LINE_H

#include "kernel.h"
#include "memory.h"

typedef struct deburr_line {
    float *frames;
    size_t end;
} deburr_line;

static DEBURR_INLINE size_t deburr_line_bytes(size_t history) {
    return (history + DEBURR_TILE_BUFFER) * sizeof(float);
}

/* Makes it as if the line had only ever held `value`. */
static DEBURR_INLINE void deburr_line_fill(deburr_line *line, float value, size_t history) {
    deburr_fill(line->frames, value, history);
    line->end = history;
}

/* The latest `frames`, as they come out after a delay. */
static DEBURR_INLINE const float *deburr_line_delayed(const deburr_line *line, size_t delay,
                                                      size_t frames) {
    return line->frames + (line->end - frames - delay);
}

/* Makes room for up to a tile, and returns where to write it. */
static DEBURR_INLINE float *deburr_line_extend(deburr_line *line, size_t history, size_t frames) {
    if (line->end + frames > history + DEBURR_TILE) {
        const float *old = line->frames + line->end - history;
        for (size_t i = 0; i < history; i += DEBURR_PAST) {
            float part[DEBURR_PAST]; /* the two stretches can overlap */
            DEBURR_COPY(part, old + i, sizeof part);
            DEBURR_COPY(line->frames + i, part, sizeof part);
        }
        line->end = history;
    }
    float *newest = line->frames + line->end;
    line->end += frames;
    return newest;
}

#endif
