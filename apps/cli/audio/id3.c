#define _POSIX_C_SOURCE 200809L
#define _FILE_OFFSET_BITS 64

#include "id3.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static const struct {
    const char *id, *key;
} text_frames[] = {
    {"TIT2", "TITLE"},    {"TPE1", "ARTIST"},   {"TALB", "ALBUM"}, {"TRCK", "TRACKNUMBER"},
    {"TDRC", "DATE"},     {"TYER", "DATE"},     {"TCON", "GENRE"}, {"TCOP", "COPYRIGHT"},
    {"TSSE", "SOFTWARE"}, {"TENC", "SOFTWARE"},
};

/* The numbered genres of the ID3v1 standard. */
static const char genres[] =
    "Blues,Classic Rock,Country,Dance,Disco,Funk,Grunge,Hip-Hop,Jazz,Metal,New Age,Oldies,Other,"
    "Pop,R&B,Rap,Reggae,Rock,Techno,Industrial,Alternative,Ska,Death Metal,Pranks,Soundtrack,"
    "Euro-Techno,Ambient,Trip-Hop,Vocal,Jazz+Funk,Fusion,Trance,Classical,Instrumental,Acid,House,"
    "Game,Sound Clip,Gospel,Noise,Alternative Rock,Bass,Soul,Punk,Space,Meditative,"
    "Instrumental Pop,Instrumental Rock,Ethnic,Gothic,Darkwave,Techno-Industrial,Electronic,"
    "Pop-Folk,Eurodance,Dream,Southern Rock,Comedy,Cult,Gangsta,Top 40,Christian Rap,Pop/Funk,"
    "Jungle,Native American,Cabaret,New Wave,Psychedelic,Rave,Showtunes,Trailer,Lo-Fi,Tribal,"
    "Acid Punk,Acid Jazz,Polka,Retro,Musical,Rock & Roll,Hard Rock,";

static void add_numbered_genre(struct metadata *metadata, long number) {
    const char *name = genres;
    for (; number > 0 && *name; number--)
        name += strcspn(name, ",") + 1;
    metadata_add_field(metadata, "GENRE", name, strcspn(name, ","));
}

static void copy_version_2(const mpg123_id3v2 *tag, struct metadata *metadata) {
    for (size_t i = 0; i < tag->texts; i++) {
        const mpg123_text *frame = &tag->text[i];
        const char *text = frame->text.fill ? frame->text.p : "";
        /* A genre may be given by its number, as "(17)" or "17". */
        const char *digits = text + (text[0] == '(');
        char *rest;
        long number = strtol(digits, &rest, 10);
        if (memcmp(frame->id, "TCON", 4) == 0 && isdigit((unsigned char)*digits) &&
            (!*rest || *rest == ')'))
            add_numbered_genre(metadata, number);
        for (size_t k = 0; k < COUNT(text_frames); k++)
            if (memcmp(frame->id, text_frames[k].id, 4) == 0)
                metadata_add_field(metadata, text_frames[k].key, text, strlen(text));
    }
    if (tag->comment && tag->comment->fill)
        metadata_add_field(metadata, "COMMENT", tag->comment->p, strlen(tag->comment->p));
}

static void add_padded(struct metadata *metadata, const char *key, const char *text, size_t room) {
    size_t length = strnlen(text, room);
    while (length && text[length - 1] == ' ')
        length--;
    metadata_add_field(metadata, key, text, length);
}

static void copy_version_1(const mpg123_id3v1 *tag, struct metadata *metadata) {
    add_padded(metadata, "TITLE", tag->title, sizeof tag->title);
    add_padded(metadata, "ARTIST", tag->artist, sizeof tag->artist);
    add_padded(metadata, "ALBUM", tag->album, sizeof tag->album);
    add_padded(metadata, "DATE", tag->year, sizeof tag->year);
    add_padded(metadata, "COMMENT", tag->comment, sizeof tag->comment);
    /* ID3v1.1 keeps the track number in the comment's last byte. */
    if (!tag->comment[28] && tag->comment[29]) {
        char track[4];
        snprintf(track, sizeof track, "%d", (unsigned char)tag->comment[29]);
        metadata_add_field(metadata, "TRACKNUMBER", track, strlen(track));
    }
    add_numbered_genre(metadata, tag->genre);
}

void id3_copy(mpg123_handle *handle, struct metadata *metadata) {
    mpg123_id3v1 *version_1 = NULL;
    mpg123_id3v2 *version_2 = NULL;
    mpg123_id3(handle, &version_1, &version_2);
    if (version_2)
        copy_version_2(version_2, metadata);
    if (version_1)
        copy_version_1(version_1, metadata);
}
