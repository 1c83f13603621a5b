#include "file_view.h"

#include "file_io.h"

#include <assert.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

static int byte_shift(const struct field *field, int index) {
    return 8 * (field->big_endian ? field->bytes - 1 - index : index);
}

bool view_read_at(struct file_view *view, int64_t offset, void *bytes, size_t count) {
    if (offset < 0 || (int64_t)count > view->length - offset)
        return false;
    if (!file_read_at(view->fd, view->start + offset, bytes, count)) {
        view->error = errno;
        return false;
    }
    for (int p = 0; p < view->patch_count; p++) {
        const struct field *patch = &view->patches[p];
        for (int i = 0; i < patch->bytes; i++) {
            int64_t index = patch->offset + i - offset;
            if (index >= 0 && index < (int64_t)count)
                ((uint8_t *)bytes)[index] = (uint8_t)(patch->value >> byte_shift(patch, i));
        }
    }
    return true;
}

size_t view_read(struct file_view *view, void *bytes, size_t count) {
    int64_t left = view->length - view->position;
    if (left > 0 && count > (uint64_t)left)
        count = (size_t)left;
    if (left <= 0 || !view_read_at(view, view->position, bytes, count))
        return 0;
    view->position += (int64_t)count;
    return count;
}

int64_t view_seek(struct file_view *view, int64_t offset, int whence) {
    int64_t origin = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? view->position : view->length;
    if (offset < -origin || offset > INT64_MAX - origin)
        return -1;
    view->position = origin + offset;
    return view->position;
}

bool view_read_field(struct file_view *view, struct field *field) {
    uint8_t bytes[8];
    if (!view_read_at(view, field->offset, bytes, (size_t)field->bytes))
        return false;
    field->value = 0;
    for (int i = 0; i < field->bytes; i++)
        field->value |= (uint64_t)bytes[i] << byte_shift(field, i);
    return true;
}

bool view_has(struct file_view *view, int64_t offset, const char *text) {
    char found[16];
    size_t size = strlen(text);
    assert(size <= sizeof found);
    return view_read_at(view, offset, found, size) && memcmp(found, text, size) == 0;
}

void view_patch(struct file_view *view, struct field field, uint64_t value) {
    assert(view->patch_count < MAX_PATCHES);
    field.value = value;
    view->patches[view->patch_count++] = field;
}

void view_drop_front(struct file_view *view, int64_t count) {
    view->start += count;
    view->length -= count;
}

int64_t view_skip_zeros(struct file_view *view, int64_t offset) {
    uint8_t block[4096];
    while (offset < view->length) {
        int64_t left = view->length - offset;
        size_t count = left < (int64_t)sizeof block ? (size_t)left : sizeof block;
        if (!view_read_at(view, offset, block, count))
            break;
        for (size_t i = 0; i < count; i++, offset++)
            if (block[i])
                return offset;
    }
    return offset;
}

enum { ID3V1_SIZE = 128, ID3V2_HEADER = 10, ID3V2_HAS_FOOTER = 0x10, APE_HEADER = 32 };

/* An APE tag's header and footer are alike. The size in them counts the footer, not the header. */
static int64_t ape_tag_size(struct file_view *view, int64_t offset) {
    struct field size = {.offset = offset + 12, .bytes = 4};
    struct field flags = {.offset = offset + 20, .bytes = 4};
    if (!view_has(view, offset, "APETAGEX") || !view_read_field(view, &size) ||
        !view_read_field(view, &flags))
        return 0;
    bool has_header = flags.value >> 31;
    return (int64_t)size.value + (has_header ? APE_HEADER : 0);
}

int64_t view_tag_size(struct file_view *view, int64_t offset) {
    uint8_t header[ID3V2_HEADER];
    if (!view_has(view, offset, "ID3") || !view_read_at(view, offset, header, sizeof header))
        return ape_tag_size(view, offset);
    /* After "ID3" come two bytes of version, the flags, and the size at seven bits to a byte. */
    int64_t size = 0;
    for (int i = 6; i < ID3V2_HEADER; i++)
        size = size << 7 | (header[i] & 0x7f);
    bool has_footer = header[3] >= 4 && header[5] & ID3V2_HAS_FOOTER;
    return ID3V2_HEADER + size + (has_footer ? ID3V2_HEADER : 0);
}

int64_t view_length_without_end_tags(struct file_view *view) {
    for (int64_t end = view->length;;) {
        int64_t size = ape_tag_size(view, end - APE_HEADER);
        if (!size && view_has(view, end - ID3V1_SIZE, "TAG"))
            size = ID3V1_SIZE;
        if (!size || size > end)
            return end;
        end -= size;
    }
}
