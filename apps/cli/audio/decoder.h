/* One interface to the libraries that decode audio. libsndfile reads most formats. FLAC and MPEG go
 * straight to the libraries that it uses for them, since it drops tags, refuses some bit depths,
 * and stops at an estimated length. */
#ifndef CLI_DECODER_H
#define CLI_DECODER_H

#include "file_view.h"
#include "metadata.h"

/* What a decoder reads from and fills in. */
struct decoding {
    const char *path;
    struct file_view view;
    SF_INFO info; /* `frames` is negative if unknown */
    struct metadata metadata;
    int64_t frames_read;
    bool ended;        /* set by a decoder that must not be read again */
    void *state;       /* the decoder's own */
    const char *fault; /* the cause of a failure */
};

struct decoder {
    /* Fails without a fault if the format is not this decoder's. */
    bool (*open)(struct decoding *decoding);
    /* Returns the frames read, or 0 at the end. A failure sets the fault. */
    int64_t (*read)(struct decoding *decoding, float *samples, int64_t frames);
    /* Called whenever there is a state, also after a failure to open. */
    void (*close)(void *state);
};

extern const struct decoder flac_decoder, mpeg_decoder, sndfile_decoder;

/* Whether the view starts with the sync bits and a valid layer of an MPEG audio frame. */
bool mpeg_starts(struct file_view *view);
/* Adds the fields of the ID3 tag that fills the view, whatever audio it belongs to. */
void mpeg_read_tag(struct file_view view, struct metadata *metadata);

#define FAULT_DAMAGED "the file is truncated or damaged"
#define FAULT_MEMORY "out of memory"

/* Returns false. */
static inline bool decoding_fail(struct decoding *decoding, const char *fault) {
    decoding->fault = fault;
    return false;
}

#endif
