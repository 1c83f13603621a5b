#include "ogg_pages.h"

#include <stdbool.h>
#include <string.h>

/* Offsets into a page. A table of segment sizes follows the header, and then the segments. */
enum { FLAGS = 5, SERIAL = 14, SEQUENCE = 18, CHECKSUM = 22, SEGMENT_COUNT = 26, HEADER = 27 };
enum { MAX_PAGE = HEADER + 255 + 255 * 255 };
enum { FIRST_PAGE_FLAG = 2, LAST_PAGE_FLAG = 4 };

#define CHECKSUM_POLYNOMIAL 0x04c11db7u

static uint32_t little_endian(const unsigned char *bytes) {
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static void fill_checksum_table(uint32_t table[256]) {
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t remainder = byte << 24;
        for (int bit = 0; bit < 8; bit++)
            remainder = remainder << 1 ^ (remainder >> 31 ? CHECKSUM_POLYNOMIAL : 0);
        table[byte] = remainder;
    }
}

static bool checksum_matches(const uint32_t table[256], unsigned char *page, size_t size) {
    uint32_t stored = little_endian(page + CHECKSUM), sum = 0;
    memset(page + CHECKSUM, 0, 4);
    for (size_t i = 0; i < size; i++)
        sum = sum << 8 ^ table[sum >> 24 ^ page[i]];
    return sum == stored;
}

static bool read_header(struct file_view *view, int64_t offset, unsigned char *page) {
    return view_read_at(view, offset, page, HEADER) && memcmp(page, "OggS", 4) == 0;
}

/* Returns the size of the page whose header has been read, or 0 if the file ends within it. */
static size_t read_body(struct file_view *view, int64_t offset, unsigned char *page) {
    size_t segments = page[SEGMENT_COUNT], size = HEADER + segments;
    if (!view_read_at(view, offset + HEADER, page + HEADER, segments))
        return 0;
    for (size_t i = 0; i < segments; i++)
        size += page[HEADER + i];
    return view_read_at(view, offset, page, size) ? size : 0;
}

const char *ogg_check_pages(struct file_view *view) {
    const char *truncated = "the file is truncated: its Ogg stream has no end";
    const char *damaged = "the file is damaged: an Ogg page is corrupt or missing";
    unsigned char page[MAX_PAGE];
    if (!read_header(view, 0, page))
        return NULL;
    uint32_t table[256];
    fill_checksum_table(table);
    uint32_t serial = little_endian(page + SERIAL), sequence = little_endian(page + SEQUENCE);

    int64_t offset = 0;
    for (bool ended = false; !ended;) {
        if (!read_header(view, offset, page))
            return view->length - offset < HEADER ? truncated : damaged;
        size_t size = read_body(view, offset, page);
        if (!size)
            return truncated;
        if (!checksum_matches(table, page, size))
            return damaged;
        offset += (int64_t)size;
        if (little_endian(page + SERIAL) != serial)
            continue;
        if (little_endian(page + SEQUENCE) != sequence++)
            return damaged;
        ended = page[FLAGS] & LAST_PAGE_FLAG;
    }
    for (; offset < view->length && !view->error; offset++)
        if (read_header(view, offset, page) && page[FLAGS] & FIRST_PAGE_FLAG)
            return "it chains several Ogg streams, and only the first could be read";
    return NULL;
}
