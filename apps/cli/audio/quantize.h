/* Floats to integers: scaled by a power of two, rounded to nearest, saturated. */
#ifndef CLI_QUANTIZE_H
#define CLI_QUANTIZE_H

#include <stddef.h>
#include <stdint.h>

struct quantizer {
    double full_scale;
    double lowest, highest;
    double justify;    /* libsndfile takes every width in the top bits of an int */
    int64_t saturated; /* how many samples were beyond full scale */
};

/* No result's magnitude exceeds `ceiling`, unless that is 0. */
struct quantizer quantizer_make(int bits, float ceiling);
void quantize(struct quantizer *quantizer, const float *in, int *out, size_t count);

#endif
