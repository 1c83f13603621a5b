#include "float_mode.h"

#if defined(__SSE__)
#include <xmmintrin.h>

const uint64_t float_mode_flush = 0x8040; /* FTZ and DAZ */

uint64_t float_mode_get(void) {
    return _mm_getcsr() & ~(unsigned)_MM_EXCEPT_MASK;
}

void float_mode_set(uint64_t mode) {
    _mm_setcsr((unsigned)mode);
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

#else
#include <fenv.h>

const uint64_t float_mode_flush = 0;

uint64_t float_mode_get(void) {
    return (uint64_t)fegetround();
}

void float_mode_set(uint64_t mode) {
    fesetround((int)mode);
}
#endif
