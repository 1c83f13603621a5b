/* Kernels against the double-precision model. */
#include "checks.h"
#include "float_mode.h"
#include "model.h"
#include "patterns.h"

#include <stdio.h>

/* Hosts often flush denormals, which turns a tiny difference of two samples into 0. */
static float *run_flushing(deburr *d, const float *in, size_t frames) {
    uint64_t mode = float_mode_get();
    float_mode_set(mode | float_mode_flush);
    float *out = instance_rerun(d, in, frames);
    float_mode_set(mode);
    return out;
}

/* One sample near a level excuses every window that holds it, so a short signal may have those. */
static void expect_few_excuses(const char *name) {
    enum { LONGEST_WINDOW = 2 * DEBURR_MAX_ORDER + 1, ONE_IN = 50 };
    excuses count = blamp_take_excuses();
    if (count.windows)
        expect(count.excused <= LONGEST_WINDOW + count.windows / ONE_IN,
               "%s: %zu of %zu windows are excused", name, count.excused, count.windows);
}

static void compare(const trial *t, const char *name, float drive, float bias, const float *in,
                    size_t frames) {
    report_kernel(t->config->shaper, t->config);
    blamp_take_excuses();
    modelled want = model_run(t->kernel, drive, bias, in, frames);
    expect_few_excuses(name);
    char what[2][96];
    for (int flushing = 0; flushing < 2; flushing++)
        snprintf(what[flushing], sizeof *what, "%s, drive %.9g, bias %.9g%s", name, drive, bias,
                 flushing ? ", denormals flushed" : "");
    for (size_t i = 0; i < t->kernel->variant_count; i++) {
        deburr *d = instance_open_as(t->config, t->kernel->variants[i]);
        instance_set(d, DEBURR_DRIVE, drive);
        instance_set(d, DEBURR_BIAS, bias);
        float *got = instance_run(d, in, frames);
        if (expect_near(what[0], in, got, want.value, want.tolerance, want.count) &&
            t->config->oversample == 1)
            expect_near(what[1], in, run_flushing(d, in, frames), want.value, want.tolerance,
                        want.count);
    }
}

static float *bursts_of(const trial *t, const pattern *only, size_t bursts) {
    float *in = floats(bursts * PATTERN_FRAMES);
    for (size_t i = 0; i < bursts; i++) {
        const pattern *p = only ? only : &patterns[noise_index(t->noise, pattern_count)];
        p->fill(t->noise, &t->kernel->shaper, in + i * PATTERN_FRAMES);
    }
    return in;
}

void check_bound(const trial *t) {
    if (t->config->oversample != 1)
        return;
    /* A flat kernel is a mean that has its own row, and there is one for each delay. */
    size_t bursts = (t->brief ? 8 : 192) / (t->kernel->method->reads_delay ? 8 : 1);
    size_t frames = bursts * PATTERN_FRAMES;
    for (size_t i = 0; i < pattern_count; i++)
        compare(t, patterns[i].name, 1, 0, bursts_of(t, &patterns[i], bursts), frames);
    compare(t, "noise", 31622.777f, 0, noise_signal(t->noise, -10, frames), frames);
    compare(t, "all patterns", 1, noise_any_scale(t->noise, -3, 0), bursts_of(t, NULL, bursts),
            frames);
    compare(t, "all patterns", 1, noise_any_scale(t->noise, -20, 8), bursts_of(t, NULL, bursts),
            frames);
}

void check_chain(const trial *t) {
    if (t->config->oversample == 1)
        return;
    size_t frames = instance_lag(instance_open(t->config)) +
                    (t->brief ? 16 : 48 + 512 / (size_t)t->config->oversample);
    float bias = noise_index(t->noise, 2) ? noise_sample(t->noise, 0) : 0;
    compare(t, "noise", 2.5f, bias, noise_signal(t->noise, 0, frames), frames);
    if (t->brief)
        return;
    /* The rows of a shaper and order cover the scales between them. */
    int exponent = noise_index(t->noise, 4) ? noise_integer(t->noise, -10, 20)
                                            : noise_integer(t->noise, -33, -10);
    compare(t, "noise", 1, 0, noise_signal(t->noise, exponent, frames), frames);
}
