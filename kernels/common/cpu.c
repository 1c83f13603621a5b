/* Dispatch. The CPU is asked each time an instance is made, so there is no global to race on. */
#include "cpu.h"

#if DEBURR_HAS_AVX2 || DEBURR_HAS_AVX512
#if defined(_MSC_VER) && !defined(__clang__)
#include <intrin.h>

static void cpuid(unsigned leaf, unsigned registers[4]) {
    __cpuidex((int *)registers, (int)leaf, 0);
}

static unsigned saved_state(void) {
    return (unsigned)_xgetbv(0);
}
#else
/* Not from <cpuid.h>, whose macros clash with <intrin.h> in a unity build. */
static void cpuid(unsigned leaf, unsigned registers[4]) {
    unsigned a, b, c, d;
    __asm__ __volatile__("cpuid" : "=a"(a), "=b"(b), "=c"(c), "=d"(d) : "a"(leaf), "c"(0));
    registers[0] = a, registers[1] = b, registers[2] = c, registers[3] = d;
}

static unsigned saved_state(void) {
    unsigned low, high;
    __asm__ __volatile__("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}
#endif

static bool has(unsigned bits, unsigned wanted) {
    return (bits & wanted) == wanted;
}

#if defined(__APPLE__) && !DEBURR_FREESTANDING
#include <stdlib.h>
#include <sys/sysctl.h>

/* macOS masks AVX-512 in XCR0 until a thread first uses it, and reports it by sysctl instead (XNU,
 * osfmk/i386/fpu.c). Before Darwin 21.3, a signal could corrupt the mask registers. */
static bool system_saves_zmm(void) {
    int enabled = 0;
    char release[32] = {0}, *rest;
    size_t size = sizeof enabled, length = sizeof release - 1;
    if (sysctlbyname("hw.optional.avx512f", &enabled, &size, NULL, 0) || !enabled ||
        sysctlbyname("kern.osrelease", release, &length, NULL, 0)) {
        return false;
    }
    const long darwin = strtol(release, &rest, 10);
    return darwin > 21 || (darwin == 21 && *rest == '.' && strtol(rest + 1, NULL, 10) >= 3);
}
#else
static bool system_saves_zmm(void) {
    const unsigned zmm_state = 0xe6;
    return has(saved_state(), zmm_state);
}
#endif

/* The widest x86 set that both the CPU and the operating system support. */
static deburr_isa widest_x86(void) {
    const unsigned fma = 1u << 12, osxsave = 1u << 27, avx = 1u << 28;
    const unsigned avx2 = 1u << 5, avx512_f_dq_vl = 1u << 16 | 1u << 17 | 1u << 31;
    const unsigned ymm_state = 0x06;
    unsigned registers[4];
    cpuid(0, registers);
    if (registers[0] < 7) {
        return DEBURR_ISA_SCALAR;
    }
    cpuid(1, registers);
    /* XGETBV is an illegal instruction unless OSXSAVE is set. */
    if (!has(registers[2], fma | osxsave | avx) || !has(saved_state(), ymm_state)) {
        return DEBURR_ISA_SCALAR;
    }
    cpuid(7, registers);
    if (!has(registers[1], avx2)) {
        return DEBURR_ISA_SCALAR;
    }
    const bool wide = has(registers[1], avx512_f_dq_vl) && system_saves_zmm();
    return wide ? DEBURR_ISA_AVX512 : DEBURR_ISA_AVX2;
}
#else
static deburr_isa widest_x86(void) {
    return DEBURR_ISA_SCALAR;
}
#endif

/* With no default, a set that is added to the enum draws a warning until it has a case here. */
static bool runs(deburr_isa isa) {
    switch (isa) {
    case DEBURR_ISA_SCALAR:
    case DEBURR_ISA_PORTABLE:
        return true;
    case DEBURR_ISA_AVX2:
        return widest_x86() != DEBURR_ISA_SCALAR;
    case DEBURR_ISA_NEON:
        return DEBURR_ARM64;
    case DEBURR_ISA_AVX512:
#ifdef DEBURR_EMULATE_AVX512
        return true;
#else
        return widest_x86() == DEBURR_ISA_AVX512;
#endif
    case DEBURR_ISA_AUTO:
        break;
    }
    return false;
}

deburr_status deburr_find_backend(deburr_isa isa, int *index) {
    deburr_status status = DEBURR_ERROR_ISA_NOT_BUILT;
    if (!deburr_isa_name((int)isa)) {
        return DEBURR_ERROR_ISA;
    }
    for (*index = 0; *index < DEBURR_BACKENDS; ++*index) {
        const deburr_backend *backend = &deburr_backends[*index];
        if (backend->routines && (isa == DEBURR_ISA_AUTO || isa == backend->isa)) {
            if (runs(backend->isa)) {
                return DEBURR_OK;
            }
            status = DEBURR_ERROR_ISA_UNSUPPORTED;
        }
    }
    return status;
}

deburr_status deburr_isa_status(deburr_isa isa) {
    int index;
    return deburr_find_backend(isa, &index);
}
