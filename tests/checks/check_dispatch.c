/* Which kernel a config gets. */
#include "checks.h"

#include <stdio.h>
#include <string.h>

/* The enum lists each architecture's instruction sets from narrow to wide. */
static deburr_isa widest_isa(void) {
    static deburr_isa widest = DEBURR_ISA_AUTO;
    if (widest == DEBURR_ISA_AUTO)
        for (int isa = DEBURR_ISA_SCALAR; deburr_isa_name(isa); isa++)
            if (deburr_isa_status((deburr_isa)isa) == DEBURR_OK)
                widest = (deburr_isa)isa;
    return widest;
}

static void expect_name(const deburr *d, const deburr_config *config, deburr_isa isa) {
    const char *name = deburr_kernel_name(d);
    char start[96];
    char factor[16];
    char whole[160];
    snprintf(start, sizeof start, "deburr_%s_", config->shaper);
    snprintf(factor, sizeof factor, "_x%d_", config->oversample);
    const char *end = strrchr(name, '_');
    expect(!strncmp(name, start, strlen(start)) && strstr(name, factor) && end &&
               !strcmp(end + 1, deburr_isa_name((int)isa)),
           "the name is not %s...%s...%s", start, factor, deburr_isa_name((int)isa));
    snprintf(whole, sizeof whole, "%sadaa%d%s%s", start, config->order, factor,
             deburr_isa_name((int)isa));
    if (config->method == DEBURR_METHOD_ADAA && config->filter == DEBURR_FILTER_LINEAR_PHASE &&
        config->equalize)
        expect(!strcmp(name, whole), "the name is not %s", whole);
}

/* Short, but through every stage: emulated old CPUs run it to look for illegal instructions. */
static float *run_every_stage(deburr *d, const float *in, size_t frames) {
    instance_run(d, in, frames);
    for (int i = 0; deburr_parameter_name(i); i++)
        instance_set(d, (deburr_parameter)i, 0.5f);
    return instance_run(d, in, frames);
}

void check_dispatch(const trial *t) {
    size_t frames = t->config->oversample == 1 ? 19 : 3;
    const float *in = noise_signal(t->noise, 2, frames);
    deburr *automatic = instance_open(t->config);
    expect_name(automatic, t->config, widest_isa());
    const float *want = run_every_stage(automatic, in, frames);
    for (size_t i = 0; i < t->kernel->variant_count; i++) {
        deburr_isa isa = t->kernel->variants[i];
        deburr *forced = instance_open_as(t->config, isa);
        expect_name(forced, t->config, isa);
        if (isa == widest_isa())
            expect_bits("forced against automatic", in, run_every_stage(forced, in, frames), want,
                        frames);
    }
}

static void expect_isa(deburr_isa isa, deburr_status want) {
    deburr_status got = deburr_isa_status(isa);
    expect(got == want, "instruction set %d: \"%s\", not \"%s\"", (int)isa, deburr_strerror(got),
           deburr_strerror(want));
}

static void expect_detected(deburr_isa isa, bool present) {
    if (deburr_isa_status(isa) != DEBURR_ERROR_ISA_NOT_BUILT)
        expect_isa(isa, present ? DEBURR_OK : DEBURR_ERROR_ISA_UNSUPPORTED);
}

/* The compiler's own detection is the second opinion. */
void check_detection(const trial *t) {
    (void)t;
    expect_isa(DEBURR_ISA_AUTO, DEBURR_OK);
    expect_isa(DEBURR_ISA_SCALAR, DEBURR_OK);
    expect_isa((deburr_isa)-1, DEBURR_ERROR_ISA);
    expect_detected(DEBURR_ISA_PORTABLE, true);
#if defined(__x86_64__)
    expect_detected(DEBURR_ISA_AVX2,
                    __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"));
#ifdef DEBURR_EMULATE_AVX512
    expect_isa(DEBURR_ISA_AVX512, DEBURR_OK);
#else
    expect_detected(DEBURR_ISA_AVX512, __builtin_cpu_supports("avx512f") &&
                                           __builtin_cpu_supports("avx512dq") &&
                                           __builtin_cpu_supports("avx512vl"));
#endif
    expect_isa(DEBURR_ISA_NEON, DEBURR_ERROR_ISA_NOT_BUILT);
#elif defined(__aarch64__)
    expect_detected(DEBURR_ISA_NEON, true);
    expect_isa(DEBURR_ISA_AVX2, DEBURR_ERROR_ISA_NOT_BUILT);
    expect_isa(DEBURR_ISA_AVX512, DEBURR_ERROR_ISA_NOT_BUILT);
#endif
}
