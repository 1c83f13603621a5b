/* The pointer just before an instance is what to free, or NULL if the memory is the caller's. */
#include "memory.h"

#if DEBURR_ALLOCATES
#include <stdlib.h>
#endif

void *deburr_place(deburr_status *status, size_t bytes, void *memory, size_t available) {
    if (!memory || available < bytes + DEBURR_OVERHEAD) {
        *status = memory ? DEBURR_ERROR_MEMORY : DEBURR_ERROR_NULL;
        return NULL;
    }
    char *cursor = (char *)memory + sizeof(void *);
    char *start = (char *)deburr_take(&cursor, bytes);
    for (char *byte = start; byte < cursor; ++byte) {
        *byte = 0;
    }
    ((void **)(void *)start)[-1] = NULL;
    return start;
}

#if DEBURR_ALLOCATES
void *deburr_allocate(deburr_status *status, size_t bytes) {
    void *memory = malloc(bytes + DEBURR_OVERHEAD);
    if (!memory) {
        *status = DEBURR_ERROR_MEMORY;
        return NULL;
    }
    void **start = (void **)deburr_place(status, bytes, memory, bytes + DEBURR_OVERHEAD);
    start[-1] = memory; /* NOLINT(clang-analyzer-core.NullDereference): the block is large enough */
    return start;
}

void deburr_release(void *instance) {
    if (instance) {
        free(((void **)instance)[-1]);
    }
}
#endif
