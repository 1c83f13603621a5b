#define _DEFAULT_SOURCE /* MAP_ANONYMOUS */
#include "buffers.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static void **live;
static size_t live_count;
static size_t live_capacity;

static _Noreturn void out_of_memory(void) {
    perror("test buffers");
    abort();
}

void *buffer(size_t count, size_t size) {
    if (live_count == live_capacity) {
        live_capacity = 2 * live_capacity + 64;
        live = realloc(live, live_capacity * sizeof *live);
    }
    void *memory = calloc(count ? count : 1, size);
    if (!live || !memory)
        out_of_memory();
    live[live_count++] = memory;
    return memory;
}

float *floats(size_t count) {
    return buffer(count, sizeof(float));
}

double *doubles(size_t count) {
    return buffer(count, sizeof(double));
}

void buffers_release(void) {
    while (live_count)
        free(live[--live_count]);
}

void guarded_reserve(guarded *region, size_t bytes) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    if (region->begin) {
        size_t held = (size_t)(region->end - region->begin);
        if (held >= bytes)
            return;
        munmap(region->begin - page, held + 2 * page);
    }
    size_t size = (bytes / page + 1) * page;
    unsigned char *map = mmap(NULL, size + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): MAP_FAILED is such a cast
    if (map == MAP_FAILED || mprotect(map + page, size, PROT_READ | PROT_WRITE))
        out_of_memory();
    *region = (guarded){map + page, map + page + size};
}
