/* What differs between compilers and targets. Every source file includes this first. */
#ifndef DEBURR_PLATFORM_H
#define DEBURR_PLATFORM_H

#if defined(__STDC_HOSTED__) && !__STDC_HOSTED__
#define DEBURR_FREESTANDING 1
#else
#define DEBURR_FREESTANDING 0
#endif

/* Small code, with the filters as loops over tables. */
#ifndef DEBURR_COMPACT
#if defined(__OPTIMIZE_SIZE__) || DEBURR_FREESTANDING
#define DEBURR_COMPACT 1
#else
#define DEBURR_COMPACT 0
#endif
#endif

/* Under fast math, clang marks calls of built-ins as inexact whatever the pragmas say, and makes a
 * square root from a reciprocal estimate. Not every such flag defines a macro to tell by. */
#if defined(__clang__) && !defined(DEBURR_STRICT_FLAGS)
#define DEBURR_CLANG_ESTIMATES 1
#else
#define DEBURR_CLANG_ESTIMATES 0
#endif

/* Whether __builtin_sqrtf is sure to be an instruction and no call. */
#if defined(__wasm__) || (defined(DEBURR_STRICT_FLAGS) && defined(__OPTIMIZE__) &&                 \
                          (defined(__SSE2__) || defined(__aarch64__)))
#define DEBURR_BARE_SQRT 1
#else
#define DEBURR_BARE_SQRT 0
#endif

/* ARM64EC is AArch64 code that defines the macros of x86-64, whose data layout it shares. */
#if defined(__aarch64__) || defined(_M_ARM64) || defined(_M_ARM64EC) || defined(__arm64ec__)
#define DEBURR_ARM64 1
#else
#define DEBURR_ARM64 0
#endif
#if (defined(__x86_64__) || defined(_M_X64)) && !DEBURR_ARM64
#define DEBURR_X86 1
#else
#define DEBURR_X86 0
#endif

/* Whether #pragma float_control works. */
#if defined(__clang__)
#if DEBURR_X86 || defined(__i386__) || (DEBURR_ARM64 && __clang_major__ >= 16)
#define DEBURR_FLOAT_CONTROL 1
#else
#define DEBURR_FLOAT_CONTROL 0
#endif
#elif defined(_MSC_VER)
#define DEBURR_FLOAT_CONTROL 1
#else
#define DEBURR_FLOAT_CONTROL 0
#endif

/* Whether the compiler leaves out vzeroupper, as gcc does unless it optimises for speed. */
#if defined(__GNUC__) && !defined(__clang__) &&                                                    \
    (DEBURR_COMPACT || defined(__OPTIMIZE_SIZE__) || !defined(__OPTIMIZE__))
#define DEBURR_OWN_VZEROUPPER 1
#else
#define DEBURR_OWN_VZEROUPPER 0
#endif

/* Whether floats may be held with more bits than they have in memory, as on the x87. The kernels
 * round to whole numbers by adding a large constant, which needs every sum to be a float. */
#if (defined(__FLT_EVAL_METHOD__) && __FLT_EVAL_METHOD__ != 0 && __FLT_EVAL_METHOD__ < 16) ||      \
    (defined(__i386__) && !defined(__SSE2_MATH__)) || (defined(_M_IX86_FP) && _M_IX86_FP < 2)
#define DEBURR_EXCESS_PRECISION 1
#else
#define DEBURR_EXCESS_PRECISION 0
#endif

/* Whether GNU attributes and assembly are there. For MSVC's targets, clang omits __GNUC__. */
#if defined(__GNUC__) || defined(__clang__)
#define DEBURR_GNU 1
#else
#define DEBURR_GNU 0
#endif

#if DEBURR_GNU
#define DEBURR_INLINE inline __attribute__((always_inline, unused))
#define DEBURR_NOINLINE __attribute__((noinline))
#define DEBURR_MAYBE_UNUSED __attribute__((unused))
#define DEBURR_RARELY(condition) __builtin_expect(condition, 0)
#define DEBURR_RESTRICT __restrict
#define DEBURR_ALIGNED __attribute__((aligned(64)))
#define DEBURR_COPY __builtin_memcpy
#elif defined(_MSC_VER)
#include <string.h>
#define DEBURR_INLINE __forceinline
#define DEBURR_NOINLINE __declspec(noinline)
#define DEBURR_MAYBE_UNUSED
#define DEBURR_ALIGNED __declspec(align(64))
#define DEBURR_RESTRICT __restrict
#define DEBURR_COPY memcpy
#define DEBURR_RARELY(condition) (condition)
#else
#include <string.h>
#define DEBURR_INLINE inline
#define DEBURR_NOINLINE
#define DEBURR_MAYBE_UNUSED
#define DEBURR_ALIGNED
#define DEBURR_RESTRICT
#define DEBURR_COPY memcpy
#define DEBURR_RARELY(condition) (condition)
#endif

/* A bundle's files include this themselves. */
#include "begin.h"

#endif
