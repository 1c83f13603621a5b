/* Laying an instance out in the caller's memory. */
#ifndef DEBURR_MEMORY_H
#define DEBURR_MEMORY_H

#include "platform.h"

#include "deburr.h"

#include <stdint.h>

#if !DEBURR_FREESTANDING && !defined(DEBURR_NO_MALLOC)
#define DEBURR_ALLOCATES 1
#else
#define DEBURR_ALLOCATES 0
#endif

enum {
    DEBURR_ALIGNMENT = 64, /* a cache line, and the widest vector */
    DEBURR_OVERHEAD = DEBURR_ALIGNMENT + sizeof(void *)
};

static DEBURR_INLINE size_t deburr_padded(size_t bytes) {
    return (bytes + DEBURR_ALIGNMENT - 1) / DEBURR_ALIGNMENT * DEBURR_ALIGNMENT;
}

/* The next aligned `bytes` from *cursor, which moves past them. */
static DEBURR_INLINE void *deburr_take(char **cursor, size_t bytes) {
    char *start = *cursor + (0 - (uintptr_t)*cursor) % DEBURR_ALIGNMENT;
    *cursor = start + bytes;
    return start;
}

/* Zeroes the caller's memory, and returns where in it an instance of `bytes` starts. The block must
 * have DEBURR_OVERHEAD more than that. Returns NULL, and the reason, if it cannot be used. */
void *deburr_place(deburr_status *status, size_t bytes, void *memory, size_t available);
#if DEBURR_ALLOCATES
/* The same from the heap. */
void *deburr_allocate(deburr_status *status, size_t bytes);
/* Frees an instance if it came from deburr_allocate. */
void deburr_release(void *instance);
#endif

static DEBURR_INLINE void deburr_fill(float *to, float value, size_t count) {
    for (size_t i = 0; i < count; ++i) {
        to[i] = value;
    }
}

#endif
