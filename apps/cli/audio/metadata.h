/* A file's text tags and speaker layout, in a form that is no one container's. */
#ifndef CLI_METADATA_H
#define CLI_METADATA_H

#include "deburr.h"

#include <sndfile.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The Vorbis comment in which FLAC keeps a channel mask. */
#define MASK_KEY "WAVEFORMATEXTENSIBLE_CHANNEL_MASK"

/* "KEY=value" in UTF-8. A zero byte follows it, and the value may hold others. */
struct comment {
    char *text;
    size_t length;
};

/* Starts zeroed. */
struct metadata {
    struct comment *comments; /* in the file's order */
    size_t comment_count;
    bool out_of_memory; /* a comment is missing */
    bool has_mask, has_map, ambisonic;
    uint32_t mask;                /* WAV's: a bit for each speaker that is used */
    int map[DEBURR_MAX_CHANNELS]; /* libsndfile's: the speaker of each channel */
};

void metadata_free(struct metadata *metadata);

/* These two take text that is not UTF-8 for Windows-1252, which includes Latin-1's letters. */
void metadata_add_comment(struct metadata *metadata, const char *text, size_t length, int channels);
/* Does nothing if the value is empty or the key is there already. */
void metadata_add_field(struct metadata *metadata, const char *key, const char *value,
                        size_t length);
bool metadata_has_key(const struct metadata *metadata, const char *key);
void metadata_set_mask(struct metadata *metadata, uint32_t mask, int channels);

void metadata_read_sndfile(struct metadata *metadata, SNDFILE *file, int channels);
/* Before any audio is written. What libsndfile has no place for is left out. */
void metadata_write_sndfile(const struct metadata *metadata, SNDFILE *file, const SF_INFO *info);

#endif
