/* The floating-point control register, on the targets where the tests know it. */
#ifndef DEBURR_TESTS_FLOAT_MODE_H
#define DEBURR_TESTS_FLOAT_MODE_H

#include <stdint.h>

/* The bits that flush denormals to zero, as audio hosts set them; 0 on other targets. */
extern const uint64_t float_mode_flush;

/* Without the flags that arithmetic raises. */
uint64_t float_mode_get(void);
void float_mode_set(uint64_t mode);

#endif
