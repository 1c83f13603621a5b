/* Carries text tags and the channel map from one file to another. */
#ifndef CLI_METADATA_H
#define CLI_METADATA_H

#include <sndfile.h>
#include <stdbool.h>

bool metadata_has_channel_map(SNDFILE *file, int channels);
/* Before any audio is written. What the container has no place for is left out. */
void metadata_copy(SNDFILE *from, SNDFILE *to, const SF_INFO *to_info);

#endif
