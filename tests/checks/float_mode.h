/* The floating-point control and status registers, on the targets where the tests know it. */
#ifndef DEBURR_TESTS_FLOAT_MODE_H
#define DEBURR_TESTS_FLOAT_MODE_H

#include <stdbool.h>
#include <stdint.h>

/* The bits that flush denormals to zero, as audio hosts set them; 0 on other targets. */
extern const uint64_t float_mode_flush;

/* Without the flags that arithmetic raises. */
uint64_t float_mode_get(void);
void float_mode_set(uint64_t mode);

void float_flags_clear(void);
/* Whether, since then, a result underflowed or (on x86) an operand was a denormal. */
bool float_flags_denormal(void);
/* False where an underflow raises no flag, as under some emulators. */
bool float_flags_work(void);

#endif
