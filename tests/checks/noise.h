/* Seeded random inputs. No libm and no inexact arithmetic, so every machine makes the same. */
#ifndef DEBURR_TESTS_NOISE_H
#define DEBURR_TESTS_NOISE_H

#include <stddef.h>
#include <stdint.h>

typedef struct noise {
    uint64_t state;
} noise;

/* FNV-1a, continuing from `hash`. */
uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t count);

/* From `low` to `high`, both included. */
int noise_integer(noise *source, int low, int high);
size_t noise_index(noise *source, size_t count);
/* Uniform from -2^exponent to 2^exponent. */
float noise_sample(noise *source, int exponent);
/* Either sign, with the binary exponent uniform from `low` to `high`. */
float noise_any_scale(noise *source, int low, int high);
float *noise_signal(noise *source, int exponent, size_t frames);
/* Overwrites about half the samples with NaN, infinities, huge values, denormals and zeros. */
void noise_corrupt(noise *source, float *signal, size_t frames);

#endif
