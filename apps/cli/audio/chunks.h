/* What libsndfile gets wrong about WAV, RF64, Wave64, AIFF and CAF: it believes the length in the
 * header, says nothing of a truncated file, and makes up channel masks. */
#ifndef CLI_CHUNKS_H
#define CLI_CHUNKS_H

#include "file_view.h"

struct chunk_report {
    const char *fault; /* why the file cannot be read, or NULL */
    bool checked;      /* false for other formats */
    bool extended;     /* the header stated a length, and the audio runs past it */
};

/* Corrects the view so that its header describes all of the audio. */
struct chunk_report chunks_mend(struct file_view *view);
/* Finds the channel mask of an extensible WAV, RF64 or Wave64 file. */
bool chunks_find_mask(struct file_view *view, struct field *mask);

#endif
