/* Chooses the container and the sample format of an output file. */
#ifndef CLI_FORMAT_H
#define CLI_FORMAT_H

#include <sndfile.h>
#include <stdbool.h>
#include <stdint.h>

enum sample_format { FORMAT_KEEP = -1, FORMAT_PCM16, FORMAT_PCM24, FORMAT_FLOAT };

/* The name that --format takes, or NULL past the last. */
const char *format_name(int sample_format);

/* Returns the libsndfile format in which to write audio like `source` to `path`, or reports why
 * there is none and returns 0. `source->frames` is negative if unknown. */
int format_choose(const char *path, const SF_INFO *source, bool has_mask,
                  enum sample_format requested);

/* Of a libsndfile format that format_choose returned. */
int format_integer_bits(int format); /* 0 unless the samples are integers */
bool format_is_lossy(int format);
/* Reports it if that many frames are too many for the container. */
bool format_check_length(const char *path, int format, int channels, int64_t frames);

#endif
