#define _POSIX_C_SOURCE 200809L

#include "format.h"

#include "cli/report.h"
#include "cli/word_list.h"

#include <string.h>
#include <strings.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* The audio that 32-bit sizes can describe, leaving room for a header with tags. */
#define MAX_BYTES_32_BIT (INT64_C(0x100000000) - (1 << 16))

enum { MAX_VORBIS_RATE = 200000 };

struct container {
    const char *extension, *name;
    int type;
    int codec; /* 0 if it holds samples as they are */
};

static const struct container containers[] = {
    {".wav", "WAV", SF_FORMAT_WAV, 0},
    {".wave", "WAV", SF_FORMAT_WAV, 0},
    {".rf64", "RF64", SF_FORMAT_RF64, 0},
    {".w64", "Wave64", SF_FORMAT_W64, 0},
    {".aiff", "AIFF", SF_FORMAT_AIFF, 0},
    {".aif", "AIFF", SF_FORMAT_AIFF, 0},
    {".aifc", "AIFF", SF_FORMAT_AIFF, 0},
    {".caf", "CAF", SF_FORMAT_CAF, 0},
    {".flac", "FLAC", SF_FORMAT_FLAC, 0},
    {".ogg", "Ogg", SF_FORMAT_OGG, SF_FORMAT_VORBIS},
    {".oga", "Ogg", SF_FORMAT_OGG, SF_FORMAT_VORBIS},
    {".opus", "Opus", SF_FORMAT_OGG, SF_FORMAT_OPUS},
};

struct encoding {
    const char *name;
    int subtype;
    int bits;
    bool integer;
};

enum { PCM8, PCM8_UNSIGNED, PCM16, PCM24, PCM32, FLOAT, DOUBLE, ENCODING_COUNT };

/* Narrowest first. */
static const struct encoding encodings[ENCODING_COUNT] = {
    [PCM8] = {"pcm8", SF_FORMAT_PCM_S8, 8, true},
    [PCM8_UNSIGNED] = {"pcm8", SF_FORMAT_PCM_U8, 8, true},
    [PCM16] = {"pcm16", SF_FORMAT_PCM_16, 16, true},
    [PCM24] = {"pcm24", SF_FORMAT_PCM_24, 24, true},
    [PCM32] = {"pcm32", SF_FORMAT_PCM_32, 32, true},
    [FLOAT] = {"float", SF_FORMAT_FLOAT, 32, false},
    [DOUBLE] = {"double", SF_FORMAT_DOUBLE, 64, false},
};

static const int requestable[] = {
    [FORMAT_PCM16] = PCM16, [FORMAT_PCM24] = PCM24, [FORMAT_FLOAT] = FLOAT};

const char *format_name(int sample_format) {
    if (sample_format < 0 || sample_format >= (int)COUNT(requestable))
        return NULL;
    return encodings[requestable[sample_format]].name;
}

static const struct encoding *encoding_of(int format) {
    for (int i = 0; i < ENCODING_COUNT; i++)
        if (encodings[i].subtype == (format & SF_FORMAT_SUBMASK))
            return &encodings[i];
    return NULL;
}

int format_integer_bits(int format) {
    const struct encoding *encoding = encoding_of(format);
    return encoding && encoding->integer ? encoding->bits : 0;
}

bool format_is_lossy(int format) {
    return !encoding_of(format);
}

static bool passes_32_bit_sizes(int format, int channels, int64_t frames) {
    const struct encoding *encoding = encoding_of(format);
    return encoding && frames > MAX_BYTES_32_BIT / (channels * encoding->bits / 8);
}

bool format_check_length(const char *path, int format, int channels, int64_t frames) {
    int type = format & SF_FORMAT_TYPEMASK;
    bool limited = type == SF_FORMAT_WAV || type == SF_FORMAT_WAVEX || type == SF_FORMAT_AIFF;
    if (!limited || !passes_32_bit_sizes(format, channels, frames))
        return true;
    report_error("cannot write '%s': its container holds at most 4 GB; use .rf64", path);
    return false;
}

/* With no extension to go by, as on a pipe: the source's container, or failing that WAV. */
static const struct container *container_like(int format) {
    for (size_t i = 0; i < COUNT(containers); i++)
        if (containers[i].type == (format & SF_FORMAT_TYPEMASK))
            return &containers[i];
    return &containers[0];
}

static const struct container *choose_container(const char *path, int source_format) {
    const char *extension = strrchr(path, '.');
    if (!extension || strchr(extension, '/'))
        return container_like(source_format);
    struct word_list known = {0};
    for (size_t i = 0; i < COUNT(containers); i++) {
        if (strcasecmp(extension, containers[i].extension) == 0)
            return &containers[i];
        word_list_add(&known, containers[i].extension);
    }
    report_error("cannot write '%s': unknown extension; choose from: %s", path, known.text);
    return NULL;
}

/* Compressed samples map to the plain format that they decode to. */
static int decoded_encoding(int format) {
    const struct encoding *plain = encoding_of(format);
    if (plain)
        return plain->bits == 8 ? PCM8 : (int)(plain - encodings);
    switch (format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_ULAW:
    case SF_FORMAT_ALAW:
    case SF_FORMAT_IMA_ADPCM:
    case SF_FORMAT_MS_ADPCM:
    case SF_FORMAT_GSM610:
    case SF_FORMAT_ALAC_16:
        return PCM16;
    case SF_FORMAT_ALAC_20:
    case SF_FORMAT_ALAC_24:
        return PCM24;
    case SF_FORMAT_ALAC_32:
        return PCM32;
    default:
        return FLOAT;
    }
}

static bool holds(const struct container *container, int encoding, const SF_INFO *source) {
    /* libsndfile would count the byte that pads such a file as one more frame. */
    if (container->type == SF_FORMAT_AIFF && encodings[encoding].bits == 8 &&
        source->channels == 1 && source->frames % 2 != 0)
        return false;
    SF_INFO probe = {.samplerate = 48000,
                     .channels = 1,
                     .format = container->type | encodings[encoding].subtype};
    return !container->codec && sf_format_check(&probe);
}

/* The narrowest that the container holds and that loses nothing, or else its widest. */
static int nearest_encoding(const struct container *container, const SF_INFO *source) {
    int wanted = decoded_encoding(source->format), nearest = PCM16;
    for (int i = 0; i < ENCODING_COUNT; i++) {
        if (holds(container, i, source)) {
            nearest = i;
            if (i >= wanted)
                break;
        }
    }
    return nearest;
}

static int choose_subtype(const char *path, const struct container *container,
                          const SF_INFO *source, enum sample_format requested) {
    if (requested != FORMAT_KEEP) {
        if (holds(container, requestable[requested], source))
            return encodings[requestable[requested]].subtype;
        report_error("cannot write '%s': %s cannot hold --format %s", path, container->name,
                     format_name(requested));
        return 0;
    }
    if (container->codec)
        return (source->format & SF_FORMAT_SUBMASK) == SF_FORMAT_OPUS ? SF_FORMAT_OPUS
                                                                      : container->codec;
    const struct encoding *chosen = &encodings[nearest_encoding(container, source)];
    const struct encoding *original = encoding_of(source->format);
    if (original && chosen->bits < original->bits)
        report_warning("%s cannot hold %s samples; writing %s", container->name, original->name,
                       chosen->name);
    return chosen->subtype;
}

static int choose_wav_type(const SF_INFO *source, bool has_mask, int subtype) {
    int type = source->format & SF_FORMAT_TYPEMASK;
    if (type == SF_FORMAT_RF64 || source->frames < 0 ||
        passes_32_bit_sizes(subtype, source->channels, source->frames))
        return SF_FORMAT_RF64;
    return type == SF_FORMAT_WAVEX || has_mask ? SF_FORMAT_WAVEX : SF_FORMAT_WAV;
}

/* These two encoders would refuse a rate late, or without saying why. */
static bool holds_rate(int format, int rate) {
    /* A FLAC frame header has 16 bits for the rate, in hertz or in tens. */
    if ((format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC)
        return rate <= UINT16_MAX || (rate % 10 == 0 && rate / 10 <= UINT16_MAX);
    return (format & SF_FORMAT_SUBMASK) != SF_FORMAT_VORBIS || rate <= MAX_VORBIS_RATE;
}

int format_choose(const char *path, const SF_INFO *source, bool has_mask,
                  enum sample_format requested) {
    const struct container *container = choose_container(path, source->format);
    int subtype = container ? choose_subtype(path, container, source, requested) : 0;
    if (!subtype)
        return 0;
    SF_INFO info = *source;
    info.format =
        subtype | (container->type == SF_FORMAT_WAV ? choose_wav_type(source, has_mask, subtype)
                                                    : container->type);
    if (!sf_format_check(&info)) {
        report_error("cannot write '%s': %s cannot hold %d channels", path, container->name,
                     info.channels);
        return 0;
    }
    if (!holds_rate(info.format, info.samplerate)) {
        report_error("cannot write '%s': %s cannot hold a sample rate of %d Hz", path,
                     container->name, info.samplerate);
        return 0;
    }
    if (subtype == SF_FORMAT_OPUS && info.frames == 0) {
        report_error("cannot write '%s': an Opus file with no frames could not be read", path);
        return 0;
    }
    return format_check_length(path, info.format, info.channels, info.frames) ? info.format : 0;
}
