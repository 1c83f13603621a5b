/* The life cycle that every kind of instance has: size, init, create and destroy. */
#ifndef DEBURR_LIFECYCLE_H
#define DEBURR_LIFECYCLE_H

#include "memory.h"

/* Defines the four functions for `type`. `choose` checks a config and fills a `choice_type`,
 * `bytes_for` gives the memory that this needs, and `build` sets an instance up in zeroed memory.
 */
#define DEBURR_LIFE_CYCLE(type, config_type, choice_type, choose, bytes_for, build)                \
    deburr_status type##_size(size_t *bytes, const config_type *config) {                          \
        choice_type choice;                                                                        \
        const deburr_status status = choose(&choice, config);                                      \
        if (bytes) {                                                                               \
            *bytes = status == DEBURR_OK ? bytes_for(&choice) + DEBURR_OVERHEAD : 0;               \
        }                                                                                          \
        return status;                                                                             \
    }                                                                                              \
    deburr_status type##_init(struct type **instance, const config_type *config, void *memory,     \
                              size_t bytes){                                                       \
        DEBURR_MAKE(type, choice_type, choose, build,                                              \
                    deburr_place(&status, bytes_for(&choice), memory,                              \
                                 bytes))} DEBURR_ON_THE_HEAP(type, config_type, choice_type,       \
                                                             choose, bytes_for, build)

#define DEBURR_MAKE(type, choice_type, choose, build, get_memory)                                  \
    choice_type choice;                                                                            \
    if (!instance) {                                                                               \
        return DEBURR_ERROR_NULL;                                                                  \
    }                                                                                              \
    deburr_status status = choose(&choice, config);                                                \
    *instance = status == DEBURR_OK ? (struct type *)(get_memory) : NULL;                          \
    if (*instance) {                                                                               \
        build(*instance, &choice);                                                                 \
    }                                                                                              \
    return status;

#if DEBURR_ALLOCATES
#define DEBURR_ON_THE_HEAP(type, config_type, choice_type, choose, bytes_for, build)               \
    deburr_status type##_create(struct type **instance, const config_type *config) {               \
        DEBURR_MAKE(type, choice_type, choose, build,                                              \
                    deburr_allocate(&status, bytes_for(&choice)))                                  \
    }                                                                                              \
    void type##_destroy(struct type *instance) {                                                   \
        deburr_release(instance);                                                                  \
    }
#else
#define DEBURR_ON_THE_HEAP(type, config_type, choice_type, choose, bytes_for, build)
#endif

#endif
