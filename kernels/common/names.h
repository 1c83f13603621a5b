#ifndef DEBURR_NAMES_H
#define DEBURR_NAMES_H

#include "platform.h"

#include <stddef.h>

/* NULL outside the array. */
#define DEBURR_LOOK_UP(names, index)                                                               \
    ((size_t)(index) < sizeof(names) / sizeof *(names) ? (names)[index] : NULL)

/* Appends a word to a kernel's name in zeroed memory, and returns the new end. */
char *deburr_append(char *to, const char *word);

#endif
