/* Inputs, parameters and floating-point modes at their worst. */
#include "checks.h"
#include "float_mode.h"
#include "scene.h"

#include <fenv.h>
#include <float.h>
#include <inttypes.h>
#include <string.h>

enum { CORRUPT_FRAMES = 24 };

void check_recovery(const trial *t) {
    deburr *d = instance_open(t->config);
    size_t settled = CORRUPT_FRAMES + deburr_tail(d);
    size_t frames = settled + 8;
    float *in = noise_signal(t->noise, 0, frames);
    noise_corrupt(t->noise, in, CORRUPT_FRAMES);
    float *got = instance_run(d, in, frames);
    expect_within("after corrupt input", in, got, FLT_MAX, frames);

    float *clean = floats(frames);
    for (size_t i = 0; i < frames; i++)
        clean[i] = cleaned(in[i]);
    expect_bits("corrupt input against its cleaned copy", in, got,
                instance_rerun(d, clean, CORRUPT_FRAMES), CORRUPT_FRAMES);

    memset(clean, 0, CORRUPT_FRAMES * sizeof *clean);
    float *want = instance_rerun(d, clean, frames);
    expect_bits("a tail after corrupt input", in + settled, got + settled, want + settled,
                frames - settled);
}

void check_extremes(const trial *t) {
    deburr *d = instance_open_at(t->config, SCENE_RATE);
    size_t frames = instance_lag(d) / 2 + CORRUPT_FRAMES;
    instance_set(d, DEBURR_DRIVE, 1e6f);
    instance_set(d, DEBURR_BIAS, 1000);
    instance_set(d, DEBURR_LEVEL, 1e6f);
    instance_set(d, DEBURR_MIX, 0.5f);
    instance_set(d, DEBURR_DC_CUTOFF, (float)(SCENE_RATE / 4));
    float *in = noise_signal(t->noise, 0, frames);
    noise_corrupt(t->noise, in, frames);
    expect_within("parameters at their limits", in, instance_run(d, in, frames), FLT_MAX, frames);
    /* Each of these makes 0 times infinity if the input is cleaned too late. */
    instance_set(d, DEBURR_DRIVE, 0);
    instance_set(d, DEBURR_BIAS, -1000);
    instance_set(d, DEBURR_MIX, 1);
    expect_within("gliding to the other limits", in, instance_run(d, in, frames), FLT_MAX, frames);
}

void check_float_mode(const trial *t) {
    static const int roundings[] = {FE_TONEAREST, FE_TOWARDZERO, FE_UPWARD, FE_DOWNWARD};
    size_t frames = scene_length(t->config, true);
    float *in = noise_signal(t->noise, 0, frames);
    noise_corrupt(t->noise, in, frames);
    uint64_t original = float_mode_get();
    for (int flushing = 0; flushing < 2; flushing++) {
        /* The rows cover the roundings between them. */
        fesetround(roundings[noise_index(t->noise, COUNT(roundings))]);
        float_mode_set(float_mode_get() | (flushing ? float_mode_flush : 0));
        uint64_t before = float_mode_get();
        deburr *d = instance_open_at(t->config, SCENE_RATE);
        float *out = scene_render(&(scene){in, frames}, d);
        deburr_reset(d);
        uint64_t after = float_mode_get();
        fesetround(FE_TONEAREST);
        float_mode_set(original);
        expect(after == before, "mode %#" PRIx64 " became %#" PRIx64, before, after);
        expect_within("in another mode", in, out, FLT_MAX, frames);
    }
}
