#include "noise.h"

#include "buffers.h"
#include "report.h"

#include <string.h>

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3U;
    return hash;
}

/* SplitMix64. */
static uint32_t next(noise *source) {
    uint64_t z = source->state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return (uint32_t)(z >> 32);
}

static float from_bits(uint32_t bits) {
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static uint32_t exponent_bits(int exponent) {
    return (uint32_t)(exponent + 127) << 23;
}

size_t noise_index(noise *source, size_t count) {
    return (size_t)(((uint64_t)next(source) * count) >> 32);
}

int noise_integer(noise *source, int low, int high) {
    int count = high - low + 1;
    return low + (int)noise_index(source, (size_t)count);
}

float noise_sample(noise *source, int exponent) {
    float unit = (float)noise_integer(source, -(1 << 24), 1 << 24) * 0x1p-24f;
    return unit * from_bits(exponent_bits(exponent));
}

float noise_any_scale(noise *source, int low, int high) {
    uint32_t sign_and_fraction = next(source) & 0x807fffffU;
    return from_bits(sign_and_fraction | exponent_bits(noise_integer(source, low, high)));
}

float *noise_signal(noise *source, int exponent, size_t frames) {
    float *signal = floats(frames);
    for (size_t i = 0; i < frames; i++)
        signal[i] = noise_sample(source, exponent);
    return signal;
}

void noise_corrupt(noise *source, float *signal, size_t frames) {
    static const uint32_t magnitudes[] = {
        0x7fc00000, /* quiet NaN */
        0x7f800001, /* signalling NaN */
        0x7f800000, /* infinity */
        0x7f7fffff, /* the largest float */
        0x49800001, /* just over the input limit */
        0x00800000, /* the smallest normal */
        0x007fffff, /* the largest denormal */
        0x00000001, /* the smallest denormal */
        0x00000000,
    };
    for (size_t i = 0; i < frames; i++) {
        uint32_t choice = next(source);
        if (choice & 1)
            signal[i] = from_bits(magnitudes[noise_index(source, COUNT(magnitudes))] |
                                  (choice & 0x80000000U));
    }
}
