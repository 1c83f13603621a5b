#define _POSIX_C_SOURCE 200809L

#include "metadata.h"

#include "cli/report.h"

#include <FLAC/format.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* libsndfile writes longer tags into WAV, AIFF and CAF headers that it cannot read back. */
enum { MAX_HEADER_TAG_BYTES = 2000 };

static const struct {
    int id;
    const char *key;
} sndfile_tags[] = {
    {SF_STR_TITLE, "TITLE"},       {SF_STR_COPYRIGHT, "COPYRIGHT"},
    {SF_STR_SOFTWARE, "SOFTWARE"}, {SF_STR_ARTIST, "ARTIST"},
    {SF_STR_COMMENT, "COMMENT"},   {SF_STR_DATE, "DATE"},
    {SF_STR_ALBUM, "ALBUM"},       {SF_STR_LICENSE, "LICENSE"},
    {SF_STR_GENRE, "GENRE"},       {SF_STR_TRACKNUMBER, "TRACKNUMBER"},
};

/* The speaker of each bit of a channel mask. */
static const int speakers[] = {
    SF_CHANNEL_MAP_LEFT,
    SF_CHANNEL_MAP_RIGHT,
    SF_CHANNEL_MAP_CENTER,
    SF_CHANNEL_MAP_LFE,
    SF_CHANNEL_MAP_REAR_LEFT,
    SF_CHANNEL_MAP_REAR_RIGHT,
    SF_CHANNEL_MAP_FRONT_LEFT_OF_CENTER,
    SF_CHANNEL_MAP_FRONT_RIGHT_OF_CENTER,
    SF_CHANNEL_MAP_REAR_CENTER,
    SF_CHANNEL_MAP_SIDE_LEFT,
    SF_CHANNEL_MAP_SIDE_RIGHT,
    SF_CHANNEL_MAP_TOP_CENTER,
    SF_CHANNEL_MAP_TOP_FRONT_LEFT,
    SF_CHANNEL_MAP_TOP_FRONT_CENTER,
    SF_CHANNEL_MAP_TOP_FRONT_RIGHT,
    SF_CHANNEL_MAP_TOP_REAR_LEFT,
    SF_CHANNEL_MAP_TOP_REAR_CENTER,
    SF_CHANNEL_MAP_TOP_REAR_RIGHT,
};

/* The code points of Windows-1252's bytes 0x80 to 0x9f. Every other byte is its own. */
static const uint16_t windows_1252[32] = {
    0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
    0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178};

/* Writes up to three bytes, and returns their end. */
static char *put_as_utf8(char *out, unsigned char byte) {
    unsigned code = byte >= 0x80 && byte < 0xa0 ? windows_1252[byte - 0x80] : byte;
    int trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : 2;
    static const unsigned lead[] = {0, 0xc0, 0xe0};
    *out++ = (char)(lead[trailing] | code >> 6 * trailing);
    while (trailing--)
        *out++ = (char)(0x80 | (code >> 6 * trailing & 0x3f));
    return out;
}

/* Appends "key=text", or only the text if there is no key. */
static void append(struct metadata *metadata, const char *key, const char *text, size_t length) {
    struct comment *list =
        realloc(metadata->comments, (metadata->comment_count + 1) * sizeof *list);
    if (list)
        metadata->comments = list;
    size_t prefix = key ? strlen(key) + 1 : 0;
    char *copy = list ? calloc(prefix + 3 * length + 1, 1) : NULL;
    if (!copy) {
        metadata->out_of_memory = true;
        return;
    }
    if (key)
        snprintf(copy, prefix + 1, "%s=", key);
    char *value = copy + prefix, *end = value;
    /* The copy is what is checked, because libFLAC reads past an unfinished last character. */
    for (size_t i = 0; i < length; i++)
        *end++ = text[i];
    if (!FLAC__format_vorbiscomment_entry_value_is_legal((FLAC__byte *)value, (uint32_t)length)) {
        end = value;
        for (size_t i = 0; i < length; i++)
            end = put_as_utf8(end, (unsigned char)text[i]);
    }
    list[metadata->comment_count++] = (struct comment){copy, (size_t)(end - copy)};
}

/* NULL if the comment has another key. */
static const char *value_of(const struct comment *comment, const char *key) {
    size_t length = strlen(key);
    bool matches = strncasecmp(comment->text, key, length) == 0 && comment->text[length] == '=';
    return matches ? comment->text + length + 1 : NULL;
}

bool metadata_has_key(const struct metadata *metadata, const char *key) {
    for (size_t i = 0; i < metadata->comment_count; i++)
        if (value_of(&metadata->comments[i], key))
            return true;
    return false;
}

void metadata_add_comment(struct metadata *metadata, const char *text, size_t length,
                          int channels) {
    append(metadata, NULL, text, length);
    if (metadata->out_of_memory)
        return;
    const char *mask = value_of(&metadata->comments[metadata->comment_count - 1], MASK_KEY);
    if (mask)
        metadata_set_mask(metadata, (uint32_t)strtoul(mask, NULL, 16), channels);
}

void metadata_add_field(struct metadata *metadata, const char *key, const char *value,
                        size_t length) {
    if (length && !metadata_has_key(metadata, key))
        append(metadata, key, value, length);
}

void metadata_free(struct metadata *metadata) {
    for (size_t i = 0; i < metadata->comment_count; i++)
        free(metadata->comments[i].text);
    free(metadata->comments);
    *metadata = (struct metadata){0};
}

void metadata_set_mask(struct metadata *metadata, uint32_t mask, int channels) {
    metadata->has_mask = true;
    metadata->mask = mask;
    int mapped = 0;
    for (size_t bit = 0; bit < COUNT(speakers); bit++)
        if (mask >> bit & 1)
            metadata->map[mapped++] = speakers[bit];
    metadata->has_map = mapped >= channels;
}

/* A mask can only describe channels that come in the order of its bits. */
static void derive_mask(struct metadata *metadata, int channels) {
    uint32_t mask = 0;
    int matched = 0;
    for (size_t bit = 0; bit < COUNT(speakers) && matched < channels; bit++) {
        if (metadata->map[matched] == speakers[bit]) {
            mask |= UINT32_C(1) << bit;
            matched++;
        }
    }
    metadata->has_mask = matched == channels;
    metadata->mask = metadata->has_mask ? mask : 0;
}

void metadata_read_sndfile(struct metadata *metadata, SNDFILE *file, int channels) {
    for (size_t i = 0; i < COUNT(sndfile_tags); i++) {
        const char *text = sf_get_string(file, sndfile_tags[i].id);
        if (text)
            metadata_add_field(metadata, sndfile_tags[i].key, text, strlen(text));
    }
    metadata->has_map = channels <= DEBURR_MAX_CHANNELS &&
                        sf_command(file, SFC_GET_CHANNEL_MAP_INFO, metadata->map,
                                   channels * (int)sizeof *metadata->map) == SF_TRUE;
    if (metadata->has_map)
        derive_mask(metadata, channels);
    metadata->ambisonic =
        sf_command(file, SFC_WAVEX_GET_AMBISONIC, NULL, 0) == SF_AMBISONIC_B_FORMAT;
}

/* libsndfile has room for one value to a key. The caller frees the result. */
static char *join_values(const struct metadata *metadata, const char *key) {
    char *joined = NULL;
    size_t size;
    FILE *stream = open_memstream(&joined, &size);
    if (!stream)
        return NULL;
    for (size_t i = 0; i < metadata->comment_count; i++) {
        const char *value = value_of(&metadata->comments[i], key);
        if (value && *value)
            fprintf(stream, "%s%s", ftell(stream) ? "; " : "", value);
    }
    fclose(stream);
    return joined;
}

void metadata_write_sndfile(const struct metadata *metadata, SNDFILE *file, const SF_INFO *info) {
    bool any_length = (info->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG;
    for (size_t i = 0; i < COUNT(sndfile_tags); i++) {
        char *text = join_values(metadata, sndfile_tags[i].key);
        if (!text)
            report_warning("left out a tag for lack of memory");
        else if (!any_length && strlen(text) > MAX_HEADER_TAG_BYTES)
            report_warning("left out a tag of more than %d bytes", MAX_HEADER_TAG_BYTES);
        else if (*text)
            sf_set_string(file, sndfile_tags[i].id, text);
        free(text);
    }
    if (metadata->has_map)
        sf_command(file, SFC_SET_CHANNEL_MAP_INFO, (void *)metadata->map,
                   info->channels * (int)sizeof *metadata->map);
    if (metadata->ambisonic)
        sf_command(file, SFC_WAVEX_SET_AMBISONIC, NULL, SF_AMBISONIC_B_FORMAT);
}
