#include "integrity.h"

#include "file_io.h"

#include <stdbool.h>
#include <string.h>

/* These formats are all a header and then chunks, each an id, a size and a body. */
struct layout {
    const char *magic, *audio_id; /* the first four bytes of each */
    int first_chunk;
    int id_bytes, size_bytes;
    int alignment;
    bool big_endian;
    bool size_counts_header;
};

enum { WAV, WAV_BIG_ENDIAN, RF64, WAVE64, AIFF, CAF, LAYOUT_COUNT };

static const struct layout layouts[LAYOUT_COUNT] = {
    [WAV] = {"RIFF", "data", 12, 4, 4, 2, false, false},
    [WAV_BIG_ENDIAN] = {"RIFX", "data", 12, 4, 4, 2, true, false},
    [RF64] = {"RF64", "data", 12, 4, 4, 2, false, false},
    [WAVE64] = {"riff", "data", 40, 16, 8, 8, false, true},
    [AIFF] = {"FORM", "SSND", 12, 4, 4, 2, true, false},
    [CAF] = {"caff", "data", 8, 4, 8, 1, true, false},
};

struct file {
    int fd;
    int64_t length;
    int kind;
    const struct layout *layout;
};

/* A size in the header, and the offset from which it counts. */
struct size_field {
    int64_t offset;
    int bytes;
    int64_t origin;
    uint64_t value;
};

static bool has_id(const struct file *file, int64_t offset, const char *id) {
    char found[4];
    return file_read_at(file->fd, offset, found, 4) && memcmp(found, id, 4) == 0;
}

static int byte_shift(const struct file *file, const struct size_field *field, int index) {
    return 8 * (file->layout->big_endian ? field->bytes - 1 - index : index);
}

static bool read_field(const struct file *file, struct size_field *field) {
    unsigned char bytes[8];
    if (!file_read_at(file->fd, field->offset, bytes, (size_t)field->bytes))
        return false;
    field->value = 0;
    for (int i = 0; i < field->bytes; i++)
        field->value |= (uint64_t)bytes[i] << byte_shift(file, field, i);
    return true;
}

static struct header_patch patch_field(const struct file *file, const struct size_field *field,
                                       uint64_t value) {
    struct header_patch patch = {.offset = field->offset, .size = field->bytes};
    for (int i = 0; i < field->bytes; i++)
        patch.bytes[i] = (unsigned char)(value >> byte_shift(file, field, i));
    return patch;
}

static bool read_chunk_size(const struct file *file, int64_t chunk, struct size_field *size) {
    const struct layout *layout = file->layout;
    size->offset = chunk + layout->id_bytes;
    size->bytes = layout->size_bytes;
    size->origin = layout->size_counts_header ? chunk : size->offset + size->bytes;
    return read_field(file, size);
}

/* RF64 keeps its two real sizes in a ds64 chunk that comes first. */
enum { DS64_CHUNK = 12, DS64_FILE_SIZE = 20, DS64_AUDIO_SIZE = 28 };

static bool widen_from_ds64(const struct file *file, int64_t offset, struct size_field *size) {
    if (file->kind != RF64 || !has_id(file, DS64_CHUNK, "ds64"))
        return true;
    size->offset = offset;
    size->bytes = 8;
    return read_field(file, size);
}

static uint64_t bytes_present(const struct file *file, const struct size_field *size) {
    return (uint64_t)(file->length - size->origin);
}

static bool find_audio(const struct file *file, struct size_field *size) {
    int64_t alignment = file->layout->alignment;
    for (int64_t chunk = file->layout->first_chunk; read_chunk_size(file, chunk, size);) {
        if (has_id(file, chunk, file->layout->audio_id))
            return widen_from_ds64(file, DS64_AUDIO_SIZE, size);
        if (size->value > bytes_present(file, size))
            return false;
        int64_t end = size->origin + (int64_t)size->value;
        if (end <= chunk)
            return false;
        chunk = (end + alignment - 1) / alignment * alignment;
    }
    return false;
}

/* Writers that cannot seek put in the most that they think a reader will take, give or take a
 * header and rounding to whole frames. */
static bool is_huge_placeholder(const struct size_field *size) {
    if (size->bytes == 8)
        return size->value >= UINT64_C(1) << 62;
    static const uint64_t limits[] = {0x7f000000, 0x80000000, 0x100000000};
    const uint64_t slack = 1 << 16;
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++)
        if (size->value + slack >= limits[i] && size->value <= limits[i] + slack)
            return true;
    return false;
}

static bool is_placeholder(const struct file *file, const struct size_field *whole,
                           const struct size_field *audio) {
    if (whole->value == bytes_present(file, whole))
        return false;
    if (audio->value != 0)
        return is_huge_placeholder(audio);
    /* An empty audio chunk is real if the size of the whole accounts for chunks after it. */
    return is_huge_placeholder(whole) || whole->value <= (uint64_t)(audio->origin - whole->origin);
}

/* Makes the audio run to the end of the file. */
static const char *patch_sizes(const struct file *file, const struct size_field *whole,
                               const struct size_field *audio, struct header_patch *patches) {
    uint64_t whole_size = bytes_present(file, whole), audio_size = bytes_present(file, audio);
    if (whole->bytes == 4 && whole_size > UINT32_MAX) {
        if (file->kind == AIFF)
            return "the file is longer than an AIFF header can describe";
        /* libsndfile's own mark of an unfinished WAV, which it reads to any length. */
        whole_size = 8;
        audio_size = 0;
    }
    patches[0] = patch_field(file, audio, audio_size);
    if (file->kind != CAF)
        patches[1] = patch_field(file, whole, whole_size);
    return NULL;
}

static const char *check(const struct file *file, struct header_patch *patches) {
    const char *truncated = "the file is truncated: its header promises more than it holds";
    /* CAF has no size for the whole. The others start like a chunk. */
    struct size_field whole = {.bytes = 8, .value = UINT64_MAX}, audio;
    if (file->kind != CAF &&
        !(read_chunk_size(file, 0, &whole) && widen_from_ds64(file, DS64_FILE_SIZE, &whole)))
        return truncated;
    /* Odd framing in a file of the right length is left to libsndfile, which mends some of it. */
    if (!find_audio(file, &audio))
        return whole.value > bytes_present(file, &whole) ? truncated : NULL;
    if (is_placeholder(file, &whole, &audio))
        return patch_sizes(file, &whole, &audio, patches);
    return audio.value > bytes_present(file, &audio) ? truncated : NULL;
}

const char *integrity_check_chunks(int fd, int64_t length,
                                   struct header_patch patches[MAX_HEADER_PATCHES]) {
    for (int kind = 0; kind < LAYOUT_COUNT; kind++) {
        struct file file = {fd, length, kind, &layouts[kind]};
        if (has_id(&file, 0, layouts[kind].magic))
            return check(&file, patches);
    }
    return NULL;
}
