/* Inputs on which divided differences go wrong. */
#ifndef DEBURR_TESTS_PATTERNS_H
#define DEBURR_TESTS_PATTERNS_H

#include "noise.h"
#include "shapers.h"

enum { PATTERN_FRAMES = 16 };

typedef struct pattern {
    const char *name;
    /* Writes PATTERN_FRAMES samples, at a new scale or place each time. */
    void (*fill)(noise *source, const shaper *s, float *out);
} pattern;

extern const pattern patterns[];
extern const size_t pattern_count;

#endif
