/* AVX-512 for a CPU without it: SIMDe's emulation under Intel's names, and what that lacks. */
#ifndef AVX512_EMULATION_H
#define AVX512_EMULATION_H

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

#include <stdint.h>

#define __mmask16 simde__mmask16

#define EMULATED static inline __attribute__((always_inline, unused))
#define EACH_LANE for (int i = 0; i < 16; i++)
typedef int32_t emulated_ints __attribute__((vector_size(64)));

#undef _mm512_cvtepi32_ps
#define _mm512_cvtepi32_ps(a) __builtin_convertvector((emulated_ints)(a), simde__m512)
#undef _mm512_cvttps_epi32
#define _mm512_cvttps_epi32(a) ((simde__m512i) __builtin_convertvector(a, emulated_ints))

/* The lanes of `low` and then `high`, from lane `count` on. */
EMULATED simde__m512i emulated_alignr(simde__m512i high, simde__m512i low, int count) {
    int32_t both[32];
    simde_mm512_storeu_si512(both, low);
    simde_mm512_storeu_si512(both + 16, high);
    return simde_mm512_loadu_si512(both + count % 16);
}
#undef _mm512_alignr_epi32
#define _mm512_alignr_epi32 emulated_alignr

EMULATED simde__m512 emulated_gather(simde__m512i index, const float *base, int scale) {
    simde__m512 result = {0};
    EACH_LANE {
        result[i] = *(const float *)((const char *)base + ((emulated_ints)index)[i] * scale);
    }
    return result;
}
#undef _mm512_i32gather_ps
#define _mm512_i32gather_ps emulated_gather

/* Like the instructions, these two do not touch the memory of a lane that is masked off. */
EMULATED simde__m512 emulated_masked_load(simde__mmask16 mask, const float *from) {
    simde__m512 result = {0};
    EACH_LANE {
        result[i] = mask >> i & 1 ? from[i] : 0;
    }
    return result;
}
#undef _mm512_maskz_loadu_ps
#define _mm512_maskz_loadu_ps emulated_masked_load

EMULATED void emulated_masked_store(float *to, simde__mmask16 mask, simde__m512 a) {
    EACH_LANE {
        if (mask >> i & 1)
            to[i] = a[i];
    }
}
#undef _mm512_mask_storeu_ps
#define _mm512_mask_storeu_ps emulated_masked_store

/* SIMDe rounds the product unless the CPU has FMA. As a call, this keeps the kernels quick to
 * compile. */
static __attribute__((noinline, unused)) simde__m512 emulated_fma(simde__m512 a, simde__m512 b,
                                                                  simde__m512 c) {
#ifdef __FMA__
    return simde_mm512_fmadd_ps(a, b, c);
#else
    EACH_LANE {
        c[i] = __builtin_fmaf(a[i], b[i], c[i]);
    }
    return c;
#endif
}
#undef _mm512_fmadd_ps
#define _mm512_fmadd_ps emulated_fma
#undef _mm512_fnmadd_ps
#define _mm512_fnmadd_ps(a, b, c) emulated_fma(-(a), b, c)

#define __mmask8 simde__mmask8
typedef int32_t emulated_few_ints __attribute__((vector_size(32)));
#undef _mm512_cvtps_pd
#define _mm512_cvtps_pd(a) __builtin_convertvector(a, simde__m512d)
#undef _mm512_cvtpd_ps
#define _mm512_cvtpd_ps(a) __builtin_convertvector(a, simde__m256)
#undef _mm512_cvtepi32_pd
#define _mm512_cvtepi32_pd(a) __builtin_convertvector((emulated_few_ints)(a), simde__m512d)

EMULATED simde__m512d emulated_round(simde__m512d a, int mode) {
    (void)mode;
    for (int i = 0; i < 8; i++)
        a[i] = __builtin_nearbyint(a[i]);
    return a;
}
#undef _mm512_roundscale_pd
#define _mm512_roundscale_pd emulated_round

static __attribute__((noinline, unused)) simde__m512d
emulated_double_fma(simde__m512d a, simde__m512d b, simde__m512d c) {
#ifdef __FMA__
    return simde_mm512_fmadd_pd(a, b, c);
#else
    for (int i = 0; i < 8; i++)
        c[i] = __builtin_fma(a[i], b[i], c[i]);
    return c;
#endif
}
#undef _mm512_fmadd_pd
#define _mm512_fmadd_pd emulated_double_fma
#undef _mm512_fnmadd_pd
#define _mm512_fnmadd_pd(a, b, c) emulated_double_fma(-(a), b, c)

#endif
