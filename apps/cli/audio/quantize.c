#include "quantize.h"

#include <math.h>

struct quantizer quantizer_make(int bits, float ceiling) {
    double full_scale = ldexp(1, bits - 1);
    double limit = ceiling > 0 ? fmin(floor(ceiling * full_scale), full_scale) : full_scale;
    return (struct quantizer){.full_scale = full_scale,
                              .lowest = -limit,
                              .highest = fmin(limit, full_scale - 1),
                              .justify = ldexp(1, 32 - bits)};
}

void quantize(struct quantizer *quantizer, const float *in, int *out, size_t count) {
    for (size_t i = 0; i < count; i++) {
        double value = rint(in[i] * quantizer->full_scale);
        /* +1 itself is one step too high, but a clipper that reaches it has not overloaded. */
        quantizer->saturated += fabs(value) > quantizer->full_scale;
        value = value > quantizer->lowest ? value : quantizer->lowest;
        value = value < quantizer->highest ? value : quantizer->highest;
        out[i] = (int)(value * quantizer->justify);
    }
}
