#include "chunks.h"

#include <ctype.h>

/* These formats are all a header and then chunks, each an id, a size and a body. */
struct layout {
    const char *magic, *audio_id; /* the first four bytes of each */
    int first_chunk;
    int id_bytes, size_bytes;
    int alignment;
    int audio_prefix; /* the bytes of the audio chunk that come before its samples */
    bool big_endian;
    bool size_counts_header;
};

enum { WAV, WAV_BIG_ENDIAN, RF64, WAVE64, AIFF, CAF, LAYOUT_COUNT };

static const struct layout layouts[LAYOUT_COUNT] = {
    [WAV] = {"RIFF", "data", 12, 4, 4, 2, 0, false, false},
    [WAV_BIG_ENDIAN] = {"RIFX", "data", 12, 4, 4, 2, 0, true, false},
    [RF64] = {"RF64", "data", 12, 4, 4, 2, 0, false, false},
    [WAVE64] = {"riff", "data", 40, 16, 8, 8, 0, false, true},
    [AIFF] = {"FORM", "SSND", 12, 4, 4, 2, 8, true, false},
    [CAF] = {"caff", "data", 8, 4, 8, 1, 4, true, false},
};

#define FOUR_GB (UINT64_C(1) << 32)

/* Zeros that fill the last block of a disk or a transfer. */
enum { MAX_PADDING = 4096 };

struct file {
    struct file_view *view;
    int kind;
    const struct layout *layout;
};

struct chunk {
    struct field size;
    int64_t origin; /* from which the size counts */
    int64_t body;
};

static bool identify(struct file_view *view, struct file *file) {
    for (int kind = 0; kind < LAYOUT_COUNT; kind++) {
        *file = (struct file){view, kind, &layouts[kind]};
        if (view_has(view, 0, layouts[kind].magic))
            return true;
    }
    return false;
}

/* The value is 0 outside the file. */
static struct field field_at(const struct file *file, int64_t offset, int bytes) {
    struct field field = {offset, bytes, file->layout->big_endian, 0};
    view_read_field(file->view, &field);
    return field;
}

static bool read_chunk(const struct file *file, int64_t offset, struct chunk *chunk) {
    const struct layout *layout = file->layout;
    chunk->size = field_at(file, offset + layout->id_bytes, layout->size_bytes);
    chunk->body = chunk->size.offset + chunk->size.bytes;
    chunk->origin = layout->size_counts_header ? offset : chunk->body;
    return chunk->body <= file->view->length;
}

static uint64_t bytes_present(const struct file *file, const struct chunk *chunk) {
    return (uint64_t)(file->view->length - chunk->origin);
}

static int64_t align(const struct file *file, int64_t offset) {
    int64_t alignment = file->layout->alignment;
    return (offset + alignment - 1) / alignment * alignment;
}

static bool find_chunk(const struct file *file, const char *id, struct chunk *chunk) {
    for (int64_t offset = file->layout->first_chunk; read_chunk(file, offset, chunk);) {
        if (view_has(file->view, offset, id))
            return true;
        if (chunk->size.value > bytes_present(file, chunk))
            return false;
        int64_t end = chunk->origin + (int64_t)chunk->size.value;
        if (end <= offset)
            return false;
        offset = align(file, end);
    }
    return false;
}

/* Writers that cannot seek put in the most that they think a reader will take, give or take a
 * header and rounding to whole frames. */
static bool is_huge_placeholder(const struct field *size) {
    if (size->bytes == 8)
        return size->value >= UINT64_C(1) << 62;
    static const uint64_t limits[] = {0x7f000000, 0x80000000, FOUR_GB};
    const uint64_t slack = 1 << 16;
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++)
        if (size->value + slack >= limits[i] && size->value <= limits[i] + slack)
            return true;
    return false;
}

/* Samples can spell an id by chance, but hardly also a size that fits. The size of the whole
 * vouches for a last chunk that was cut short. */
static bool chunk_starts_at(const struct file *file, const struct chunk *whole, int64_t offset) {
    unsigned char id[4];
    struct chunk chunk;
    if (!view_read_at(file->view, offset, id, sizeof id) || !read_chunk(file, offset, &chunk))
        return false;
    for (size_t i = 0; i < sizeof id; i++)
        if (!isprint(id[i]))
            return false;
    uint64_t before = (uint64_t)(chunk.origin - whole->origin);
    return chunk.size.value <= bytes_present(file, &chunk) ||
           (!is_huge_placeholder(&whole->size) && whole->size.value >= before &&
            chunk.size.value <= whole->size.value - before);
}

/* The one test of a stated length: what follows it is a chunk, a tag, padding or nothing. */
static bool audio_can_end_at(const struct file *file, const struct chunk *whole, int64_t end) {
    struct file_view *view = file->view;
    int64_t next = align(file, end), last = view_length_without_end_tags(view);
    if (next >= last || (last - next <= MAX_PADDING && view_skip_zeros(view, next) >= last))
        return true;
    /* Some writers leave out the bytes that align the next chunk. */
    return chunk_starts_at(file, whole, next) || chunk_starts_at(file, whole, end) ||
           view_tag_size(view, next) || view_tag_size(view, end);
}

/* A writer that goes back to update its header, unaware that it writes to a pipe, leaves copies of
 * the header before and after the samples. Returns whether there were any. */
static bool drop_header_copies(const struct file *file, const struct chunk *audio) {
    struct file_view *view = file->view;
    const struct layout *layout = file->layout;
    int64_t header = audio->body + layout->audio_prefix, length = view->length;
    int64_t id = audio->body - layout->size_bytes - layout->id_bytes;
    while (view_has(view, header, layout->magic) && view_has(view, header + id, layout->audio_id))
        view_drop_front(view, header);
    int64_t copy = view->length - header;
    if (copy >= header && view_has(view, copy, layout->magic) &&
        view_has(view, copy + id, layout->audio_id))
        view->length = copy;
    return view->length != length;
}

/* Makes the audio, and with it the file, end at `end`. Returns a fault or NULL. */
static const char *end_audio_at(const struct file *file, const struct chunk *whole,
                                const struct chunk *audio, int64_t end) {
    file->view->length = end;
    uint64_t whole_size = bytes_present(file, whole), audio_size = bytes_present(file, audio);
    if (whole->size.bytes == 4 && whole_size > UINT32_MAX) {
        if (file->kind == AIFF)
            return "the file is longer than the 4 GB that an AIFF header can describe";
        /* libsndfile's own mark of an unfinished WAV, which it reads to any length. */
        whole_size = 8;
        audio_size = 0;
    }
    view_patch(file->view, audio->size, audio_size);
    if (file->kind != CAF)
        view_patch(file->view, whole->size, whole_size);
    return NULL;
}

static const char truncated[] = "the file is truncated: its header promises more than it holds";

static const char *mend_length(const struct file *file, const struct chunk *whole,
                               const struct chunk *audio, bool *extended) {
    struct file_view *view = file->view;
    if (drop_header_copies(file, audio))
        return end_audio_at(file, whole, audio, view->length);
    uint64_t stated = audio->size.value, present = bytes_present(file, audio);
    int64_t samples = audio->body + file->layout->audio_prefix;
    bool placeholder = is_huge_placeholder(&audio->size);
    if (stated > present && !placeholder)
        return truncated;
    if (stated <= present) {
        /* A 32-bit size holds the length modulo 4 GB. */
        uint64_t wrapped = audio->size.bytes == 4 ? (present - stated) / FOUR_GB * FOUR_GB : 0;
        int64_t end = audio->origin + (int64_t)stated;
        if (wrapped && audio_can_end_at(file, whole, end + (int64_t)wrapped))
            return end_audio_at(file, whole, audio, end + (int64_t)wrapped);
        bool has_more = whole->size.value < bytes_present(file, whole);
        int64_t file_end = has_more ? whole->origin + (int64_t)whole->size.value : end;
        if (view_has(view, file_end, file->layout->magic))
            return "it joins several files, and only the first could be read";
        if (end >= samples && audio_can_end_at(file, whole, end)) {
            /* libsndfile reads Wave64 to the end of the file, whatever follows the audio. */
            return file->kind == WAVE64 ? end_audio_at(file, whole, audio, end) : NULL;
        }
        *extended = end > samples && !placeholder;
    }
    int64_t end = view_length_without_end_tags(view);
    return end < samples ? truncated : end_audio_at(file, whole, audio, end);
}

/* A sample with bits to spare sits at the top of its bytes, so it can be read as if it filled them.
 * libsndfile has its own guesses for WAV depths that are whole bytes. */
static void round_up_depth(const struct file *file) {
    struct chunk format;
    struct field bits;
    uint64_t channels, frame_bytes;
    if (file->kind == CAF) {
        if (!find_chunk(file, "desc", &format) || !view_has(file->view, format.body + 8, "lpcm"))
            return;
        frame_bytes = field_at(file, format.body + 16, 4).value;
        channels = field_at(file, format.body + 24, 4).value;
        bits = field_at(file, format.body + 28, 4);
    } else {
        if (!find_chunk(file, "fmt ", &format))
            return;
        channels = field_at(file, format.body + 2, 2).value;
        frame_bytes = field_at(file, format.body + 12, 2).value;
        bits = field_at(file, format.body + 14, 2);
        if (bits.value % 8 == 0)
            return;
    }
    /* The frames of compressed audio are longer than four bytes to a channel. */
    uint64_t room = channels ? 8 * (frame_bytes / channels) : 0;
    if (bits.value < room && room <= 32)
        view_patch(file->view, bits, room);
}

/* RF64 keeps its two real sizes in a ds64 chunk that comes first. */
enum { DS64_CHUNK = 12, DS64_FILE_SIZE = 20, DS64_AUDIO_SIZE = 28 };

struct chunk_report chunks_mend(struct file_view *view) {
    struct chunk_report report = {0};
    struct file file;
    if (!identify(view, &file))
        return report;
    /* CAF has no size for the whole. The others start like a chunk. */
    struct chunk whole = {.size = {.bytes = 8, .value = UINT64_MAX}}, audio;
    if (file.kind != CAF && !read_chunk(&file, 0, &whole))
        return (struct chunk_report){.fault = truncated};
    report.checked = find_chunk(&file, file.layout->audio_id, &audio);
    if (file.kind == RF64 && view_has(view, DS64_CHUNK, "ds64")) {
        whole.size = field_at(&file, DS64_FILE_SIZE, 8);
        audio.size = field_at(&file, DS64_AUDIO_SIZE, 8);
    }
    if (!report.checked) {
        /* Odd framing in a file of the right length is left to libsndfile, which mends some. */
        report.fault = whole.size.value > bytes_present(&file, &whole) ? truncated : NULL;
        return report;
    }
    report.fault = mend_length(&file, &whole, &audio, &report.extended);
    round_up_depth(&file);
    return report;
}

bool chunks_find_mask(struct file_view *view, struct field *mask) {
    enum { WAVE_FORMAT_EXTENSIBLE = 0xfffe, MASK_OFFSET = 20 };
    struct file file;
    struct chunk format;
    if (!identify(view, &file) || !find_chunk(&file, "fmt ", &format) ||
        field_at(&file, format.body, 2).value != WAVE_FORMAT_EXTENSIBLE)
        return false;
    *mask = field_at(&file, format.body + MASK_OFFSET, 4);
    return true;
}
