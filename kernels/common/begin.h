/* Sets the compiler's options, up to end.h or the end of the translation unit.
 *
 * The kernels rely on IEEE arithmetic as written: on NaN comparing false, on sums in their order,
 * and on no fused multiply-add but the explicit ones. A host's flags must not reach them, and in a
 * unity build these options must not reach the host's code. */
#ifndef DEBURR_BEGUN
#define DEBURR_BEGUN

#include "platform.h"

#if DEBURR_FLOAT_CONTROL
#pragma float_control(precise, on, push)
#endif

#if defined(__clang__)
#if DEBURR_FLOAT_CONTROL
#elif defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error                                                                                             \
    "deburr: this clang cannot switch fast math off by pragma; add -fno-fast-math for these files"
#elif __clang_major__ >= 12
#pragma clang fp reassociate(off)
#endif
#pragma clang fp contract(off)
#elif defined(__GNUC__)
#pragma GCC push_options
#pragma GCC diagnostic push
#ifdef __cplusplus
/* GCC 12 warns of the deliberately undefined vectors in its own AVX-512 header. */
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#if DEBURR_COMPACT && defined(__OPTIMIZE__)
#pragma GCC optimize("Os")
#endif
/* The generated order keeps values in registers. These passes would reorder it, and spill. */
#pragma GCC optimize("no-tree-ter", "no-schedule-insns")
#if !defined(DEBURR_STRICT_FLAGS)
#pragma GCC optimize("no-fast-math", "no-unsafe-math-optimizations", "no-finite-math-only")
#pragma GCC optimize("no-associative-math", "no-reciprocal-math", "signed-zeros", "fp-contract=off")
#endif
/* Without this, -O1 emits no vzeroupper. */
#pragma GCC optimize("expensive-optimizations")
#elif defined(_MSC_VER)
#pragma fp_contract(off)
#elif defined(__FAST_MATH__)
#error "deburr: cannot switch fast math off for this compiler; build these files without it"
#endif

#endif
