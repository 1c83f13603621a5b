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
#include <cpuid.h>

static void cpuid(unsigned leaf, unsigned registers[4]) {
    __cpuid_count(leaf, 0, registers[0], registers[1], registers[2], registers[3]);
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

/* The widest x86 set that both the CPU and the operating system support. */
static deburr_isa widest_x86(void) {
    const unsigned fma = 1u << 12, osxsave = 1u << 27, avx = 1u << 28;
    const unsigned avx2 = 1u << 5, avx512_f_dq_vl = 1u << 16 | 1u << 17 | 1u << 31;
    const unsigned ymm_state = 0x06, zmm_state = 0xe6;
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
    const bool wide = has(registers[1], avx512_f_dq_vl) && has(saved_state(), zmm_state);
    return wide ? DEBURR_ISA_AVX512 : DEBURR_ISA_AVX2;
}
#else
static deburr_isa widest_x86(void) {
    return DEBURR_ISA_SCALAR;
}
#endif

static bool runs(deburr_isa isa) {
    if (isa == DEBURR_ISA_AVX512) {
        return widest_x86() == DEBURR_ISA_AVX512;
    }
    return isa != DEBURR_ISA_AVX2 || widest_x86() != DEBURR_ISA_SCALAR;
}

deburr_status deburr_find_backend(deburr_isa isa, int *index) {
    deburr_status status = DEBURR_ERROR_ISA_NOT_BUILT;
    if (!deburr_isa_name((int)isa)) {
        return DEBURR_ERROR_ISA;
    }
    for (*index = 0; *index < DEBURR_BACKENDS; ++*index) {
        const deburr_backend *backend = &deburr_backends[*index];
        if (backend->steps && (isa == DEBURR_ISA_AUTO || isa == backend->isa)) {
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
