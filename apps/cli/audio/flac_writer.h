/* Writes FLAC through libFLAC, since libsndfile keeps only ten tags and alters one of those. */
#ifndef CLI_FLAC_WRITER_H
#define CLI_FLAC_WRITER_H

#include "metadata.h"

struct flac_writer;

/* The bytes go to the write, seek and tell of `io`. Returns NULL on failure. */
struct flac_writer *flac_writer_open(SF_VIRTUAL_IO io, void *context, const SF_INFO *info,
                                     const struct metadata *metadata);
/* Takes interleaved samples in the top bits of each int, and overwrites them. */
bool flac_writer_write(struct flac_writer *writer, int *samples, int64_t frames);
/* Completes the file and frees the writer. */
bool flac_writer_close(struct flac_writer *writer);

#endif
