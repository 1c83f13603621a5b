/* Gives ID3's fields the names of Vorbis comments. */
#ifndef CLI_ID3_H
#define CLI_ID3_H

#include "metadata.h"

#include <mpg123.h>

/* From the tags that the handle has parsed. Fields that `metadata` has already are kept. */
void id3_copy(mpg123_handle *handle, struct metadata *metadata);

#endif
