/* The bytes of a file as a decoder should see them: without the tags around the audio, and with
 * wrong header fields corrected. The file itself is never changed. */
#ifndef CLI_FILE_VIEW_H
#define CLI_FILE_VIEW_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* An unsigned integer in a header. */
struct field {
    int64_t offset;
    int bytes;
    bool big_endian;
    uint64_t value;
};

enum { MAX_PATCHES = 3 };

struct file_view {
    int fd;
    int64_t start, length; /* the part of the file in view; other offsets count from `start` */
    int64_t position;
    int error; /* the errno of a failed read, which decoders take for the end */
    struct field patches[MAX_PATCHES];
    int patch_count;
};

/* These two act like read and lseek. */
size_t view_read(struct file_view *view, void *bytes, size_t count);
int64_t view_seek(struct file_view *view, int64_t offset, int whence);

/* These leave the position alone, and fail outside the view. */
bool view_read_at(struct file_view *view, int64_t offset, void *bytes, size_t count);
bool view_read_field(struct file_view *view, struct field *field);
bool view_has(struct file_view *view, int64_t offset, const char *text);

/* Makes the field read as `value`. */
void view_patch(struct file_view *view, struct field field, uint64_t value);
void view_drop_front(struct file_view *view, int64_t count);
/* The offset of the first byte from `offset` on that is not zero, or the length. */
int64_t view_skip_zeros(struct file_view *view, int64_t offset);

/* Taggers put ID3 and APE tags around files of any format, whether the format allows it or not. */

/* The size of the tag at `offset`, or 0 if none starts there. */
int64_t view_tag_size(struct file_view *view, int64_t offset);
int64_t view_length_without_end_tags(struct file_view *view);

#endif
