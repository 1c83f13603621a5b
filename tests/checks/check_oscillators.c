/* Oscillators against their definitions, and the guarantees that they share with shapers. */
#include "checks.h"
#include "scene.h"
#include "spectrum.h"
#include "voice.h"

#include <math.h>

static const float width = 0.3f;

static long double wave_at(int wave, long double phase) {
    long double p = phase - floorl(phase);
    if (wave == DEBURR_WAVE_SAW)
        return 2 * p - 1;
    return wave == DEBURR_WAVE_SQUARE ? (p < width ? 1 : -1) : 1 - 4 * fabsl(p - 0.5L);
}

/* For the saw, this is the parabola that DPW differences. */
static long double integral(int wave, long double phase) {
    long double turns = floorl(phase), p = phase - turns;
    if (wave == DEBURR_WAVE_SAW)
        return (2 * p - 1) * (2 * p - 1) / 4;
    if (wave == DEBURR_WAVE_SQUARE)
        return turns * (2.0L * width - 1) + width - fabsl(p - width);
    return (p - 0.5L) * (1 - 2 * fabsl(p - 0.5L));
}

static long double defined(int method, int wave, long double phase, long double step) {
    if (method == DEBURR_OSC_TRIVIAL)
        return wave_at(wave, phase);
    long double back = method == DEBURR_OSC_DPW2X ? step / 2 : 0;
    long double now = integral(wave, phase) + integral(wave, phase - back);
    return (integral(wave, phase + step) + integral(wave, phase + step - back) - now) / (2 * step);
}

/* The phase has 24 bits, which shows only in a sample that has a jump within it. */
static void expect_wave(deburr_osc *o, int method, int wave, const float *hertz, bool steady,
                        size_t frames) {
    const long double rounding = 0x1p-22L;
    double *want = doubles(frames);
    double *tolerance = doubles(frames);
    long double phase = 0.125;
    for (size_t i = 0; i < frames; i++) {
        long double step = (long double)hertz[steady ? 0 : i] / VOICE_RATE;
        long double y = defined(method, wave, phase, step);
        want[i] = (double)y;
        tolerance[i] = 1e-6 + (double)(fabsl(defined(method, wave, phase - rounding, step) - y) +
                                       fabsl(defined(method, wave, phase + rounding, step) - y));
        phase += step;
    }
    deburr_osc_set(o, DEBURR_OSC_FREQUENCY, hertz[0]);
    deburr_osc_set(o, DEBURR_OSC_PULSE_WIDTH, width);
    deburr_osc_set(o, DEBURR_OSC_START_PHASE, 0.125f);
    deburr_osc_reset(o);
    expect_near("the wave", hertz, voice_run(o, steady ? NULL : hertz, frames), want, tolerance,
                frames);
}

void check_osc_waves(const trial *t) {
    size_t frames = t->brief ? 150 : 2500;
    float *hertz = floats(frames);
    for (int kind = 0; kind < DEBURR_OSC_WAVETABLE * WAVES; kind++) {
        deburr_osc *o = voice_open(t->config->isa, kind / WAVES, kind % WAVES, 0);
        for (size_t i = 0; i < frames; i++)
            hertz[i] = 20 + fabsf(noise_any_scale(t->noise, 0, 13));
        expect_wave(o, kind / WAVES, kind % WAVES, hertz, false, frames);
        expect_wave(o, kind / WAVES, kind % WAVES, hertz, true, frames);
        hertz[0] = 20;
        expect_wave(o, kind / WAVES, kind % WAVES, hertz, true, frames);
    }
}

/* Against the Fourier series of the wave itself, by the midpoint rule. */
static void expect_harmonics(deburr_osc *o, int wave, size_t cycles, size_t period) {
    enum { STEPS = 4000 };
    double pitch = (double)cycles / (double)period;
    deburr_osc_set(o, DEBURR_OSC_FREQUENCY, (float)(VOICE_RATE * pitch));
    deburr_osc_set(o, DEBURR_OSC_PULSE_WIDTH, width);
    deburr_osc_reset(o);
    const float *out = voice_run(o, NULL, period);
    for (size_t n = 0; 3 * n * cycles < period; n += 1 + n / 3) {
        double complex want = 0;
        for (int i = 0; i < STEPS; i++)
            want += (double)wave_at(wave, (i + 0.5) / STEPS) *
                    cexp(-2 * PI * I * (double)n * (i + 0.5) / STEPS) / STEPS;
        double complex got = spectrum_at(out, period, (double)n * pitch) / (double)period;
        expect(cabs(got - want) <= 2e-4, "harmonic %zu of %zu cycles is off by %g", n, cycles,
               cabs(got - want));
    }
}

/* At a fixed phase, the output must be a continuous function of the pitch. */
static void expect_no_switch(deburr_osc *o) {
    float last = 0;
    deburr_osc_set(o, DEBURR_OSC_START_PHASE, 0.03f);
    for (int step = 0; step < 8000; step++) {
        float hertz = 20 * expf((float)step / 1000);
        float value;
        deburr_osc_reset(o);
        deburr_osc_process(o, &hertz, &value, 1);
        if (!expect(!step || fabsf(value - last) < 0.008f, "a jump of %g at %g Hz", value - last,
                    hertz))
            return;
        last = value;
    }
    expect(last == 0, "above Nyquist it gives %g", last);
}

void check_wavetables(const trial *t) {
    for (int wave = t->brief ? DEBURR_WAVE_TRIANGLE : 0; wave < WAVES; wave++) {
        deburr_osc *o = voice_open(t->config->isa, DEBURR_OSC_WAVETABLE, wave, 1024);
        expect_harmonics(o, wave, 11, 1024);
        expect_harmonics(o, wave, 81 + 2 * noise_index(t->noise, 100), 1024);
    }
    expect_no_switch(voice_open(t->config->isa, DEBURR_OSC_WAVETABLE, DEBURR_WAVE_SAW, 256));
}

void check_osc_blocks(const trial *t) {
    size_t frames = t->brief ? 2000 : 12000;
    bool fused = t->config->isa != DEBURR_ISA_SCALAR && t->config->isa != DEBURR_ISA_PORTABLE;
    for (int kind = 0; kind < OSC_METHODS * WAVES; kind++) {
        noise source = {noise_index(t->noise, 1 << 30)};
        deburr_isa isas[] = {fused ? DEBURR_ISA_AUTO : t->config->isa, t->config->isa};
        float *takes[2];
        for (int i = 0; i < 2; i++) {
            deburr_osc *o = voice_open(isas[i], kind / WAVES, kind % WAVES, 64);
            takes[i] =
                scene_comparable(voice_scene(o, source, i ? t->noise : NULL, frames), frames);
        }
        expect_bits("small blocks against large", takes[0], takes[1], takes[0], frames);
        /* Without normalisation, the blocker's gain reaches 10 at the top. */
        expect_within("with hostile pitches", takes[0], takes[1], 25, frames);
    }
}
