#include "metadata.h"

#include "deburr.h"
#include "report.h"

#include <string.h>

/* libsndfile writes longer tags into WAV, AIFF and CAF headers that it cannot read back. */
enum { MAX_HEADER_TAG_BYTES = 2000 };

static bool get_channel_map(SNDFILE *file, int channels, int map[DEBURR_MAX_CHANNELS]) {
    return channels <= DEBURR_MAX_CHANNELS &&
           sf_command(file, SFC_GET_CHANNEL_MAP_INFO, map, channels * (int)sizeof *map) == SF_TRUE;
}

bool metadata_has_channel_map(SNDFILE *file, int channels) {
    int map[DEBURR_MAX_CHANNELS];
    return get_channel_map(file, channels, map);
}

static void copy_tags(SNDFILE *from, SNDFILE *to, int container) {
    bool any_length = container == SF_FORMAT_FLAC || container == SF_FORMAT_OGG;
    for (int tag = SF_STR_FIRST; tag <= SF_STR_LAST; tag++) {
        const char *text = sf_get_string(from, tag);
        if (!text || !*text)
            continue;
        if (any_length || strlen(text) <= MAX_HEADER_TAG_BYTES)
            sf_set_string(to, tag, text);
        else
            report_warning("left out a tag of more than %d bytes", MAX_HEADER_TAG_BYTES);
    }
}

void metadata_copy(SNDFILE *from, SNDFILE *to, const SF_INFO *to_info) {
    copy_tags(from, to, to_info->format & SF_FORMAT_TYPEMASK);
    int map[DEBURR_MAX_CHANNELS];
    if (get_channel_map(from, to_info->channels, map))
        sf_command(to, SFC_SET_CHANNEL_MAP_INFO, map, to_info->channels * (int)sizeof *map);
    if (sf_command(from, SFC_WAVEX_GET_AMBISONIC, NULL, 0) == SF_AMBISONIC_B_FORMAT)
        sf_command(to, SFC_WAVEX_SET_AMBISONIC, NULL, SF_AMBISONIC_B_FORMAT);
}
