/* Checks a file's framing, because libsndfile reads what there is of a truncated file and skips
 * damaged Ogg pages without a word. */
#ifndef CLI_INTEGRITY_H
#define CLI_INTEGRITY_H

#include <stdint.h>

/* A program that writes to a pipe, or is killed, leaves placeholders for the lengths in the header.
 * A patch is bytes to read in place of one. */
struct header_patch {
    int64_t offset;
    int size; /* 0 if unused */
    unsigned char bytes[8];
};

enum { MAX_HEADER_PATCHES = 2 };

/* Both return what is wrong, or NULL, which is also the answer for a format they do not know. */

/* WAV, RF64, Wave64, AIFF and CAF. `patches` starts zeroed. */
const char *integrity_check_chunks(int fd, int64_t length,
                                   struct header_patch patches[MAX_HEADER_PATCHES]);
const char *integrity_check_ogg(int fd, int64_t length);

#endif
