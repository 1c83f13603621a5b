/* What depends on the vector width: SLEEF's tanh, and the core's peak rate of multiply-adds.
 * Compiled once for each of AVX2 and AVX-512. */
#include <stddef.h>

#ifdef __AVX512F__
#define NAME(name) name##_avx512
#define SLEEF_TANH Sleef_tanhf16_u35avx512f
enum { LANES = 16 };
#else
#define NAME(name) name##_avx2
#define SLEEF_TANH Sleef_tanhf8_u35avx2
enum { LANES = 8 };
#endif

typedef float vector __attribute__((vector_size(4 * LANES), aligned(4), may_alias));

vector SLEEF_TANH(vector x);

void NAME(sleef_tanh)(void *state, const float *const *in, float *const *out, size_t frames) {
    const float *from = in[0];
    float *to = out[0];
    (void)state;
    for (size_t i = 0; i < frames; i += LANES) {
        *(vector *)(to + i) = SLEEF_TANH(*(const vector *)(from + i));
    }
}

/* 12 vector multiply-adds for each frame, in enough independent chains to fill the pipes. */
void NAME(fma_peak)(void *state, const float *const *in, float *const *out, size_t frames) {
    const vector x = *(const vector *)in[0];
    vector sums[12], total = x;
    (void)state;
    for (int k = 0; k < 12; ++k) {
        sums[k] = x + (float)k;
    }
    for (size_t i = 0; i < frames; ++i) {
#pragma GCC unroll 12
        for (int k = 0; k < 12; ++k) {
            sums[k] = sums[k] * 0.5f + x;
        }
    }
    for (int k = 0; k < 12; ++k) {
        total += sums[k];
    }
    *(vector *)out[0] = total;
}
