#include "float_mode.h"

#include <float.h>

#if defined(__SSE__)
#include <xmmintrin.h>

const uint64_t float_mode_flush = 0x8040; /* FTZ and DAZ */

uint64_t float_mode_get(void) {
    return _mm_getcsr() & ~(unsigned)_MM_EXCEPT_MASK;
}

void float_mode_set(uint64_t mode) {
    _mm_setcsr((unsigned)mode);
}

void float_flags_clear(void) {
    float_mode_set(float_mode_get());
}

bool float_flags_denormal(void) {
    return _mm_getcsr() & (_MM_EXCEPT_DENORM | _MM_EXCEPT_UNDERFLOW);
}

#elif defined(__aarch64__)
const uint64_t float_mode_flush = 1U << 24; /* FZ */

uint64_t float_mode_get(void) {
    uint64_t mode;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
}

void float_mode_set(uint64_t mode) {
    __asm__ volatile("msr fpcr, %0" : : "r"(mode));
}

void float_flags_clear(void) {
    __asm__ volatile("msr fpsr, xzr");
}

bool float_flags_denormal(void) {
    uint64_t flags;
    __asm__ volatile("mrs %0, fpsr" : "=r"(flags));
    return flags & 1U << 3; /* UFC */
}

#else
#include <fenv.h>

const uint64_t float_mode_flush = 0;

uint64_t float_mode_get(void) {
    return (uint64_t)fegetround();
}

void float_mode_set(uint64_t mode) {
    fesetround((int)mode);
}

void float_flags_clear(void) {}

bool float_flags_denormal(void) {
    return false;
}
#endif

bool float_flags_work(void) {
    volatile float x = FLT_MIN;
    float_flags_clear();
    x = x / 3;
    return float_flags_denormal();
}
