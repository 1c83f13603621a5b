/* The stages after the shaper: mix, ceiling and DC blocker. */
#include "checks.h"
#include "float_mode.h"
#include "spectrum.h"

#include <math.h>

static void expect_no_infinity_in_dry(deburr *d) {
    size_t frames = instance_lag(d) + 4;
    float *in = floats(frames);
    in[0] = INFINITY;
    in[2] = -INFINITY;
    instance_set(d, DEBURR_MIX, 0);
    expect_within("infinities at mix 0", in, instance_run(d, in, frames), 0, frames);
    deburr_reset(d);
}

void check_dry(const trial *t) {
    deburr *d = instance_open(t->config);
    size_t lag = instance_lag(d);
    expect_no_infinity_in_dry(d);
    /* Otherwise the dry signal is filtered, which check_response covers. */
    if (!kernel_has_linear_phase(t->kernel) || deburr_latency(d) != (double)lag)
        return;
    size_t frames = lag + 40;
    float *in = noise_signal(t->noise, 0, frames);
    noise_corrupt(t->noise, in, frames);
    instance_set(d, DEBURR_MIX, 0);
    instance_set(d, DEBURR_DRIVE, 30);
    instance_set(d, DEBURR_BIAS, 0.2f);
    instance_set(d, DEBURR_LEVEL, 3);
    instance_set(d, DEBURR_DC_CUTOFF, 100);
    float *want = floats(frames);
    for (size_t i = lag; i < frames; i++)
        want[i] = isinf(in[i - lag]) ? 0 : cleaned(in[i - lag]);
    expect_bits("mix 0 against the delayed input", in, instance_run(d, in, frames), want, frames);
}

void check_ceiling(const trial *t) {
    deburr *d = instance_open(t->config);
    size_t frames = instance_lag(d) + 24;
    float ceiling = fabsf(noise_any_scale(t->noise, -19, -2));
    instance_set(d, DEBURR_CEILING, ceiling);
    instance_set(d, DEBURR_LEVEL, 100);
    instance_set(d, DEBURR_MIX, noise_index(t->noise, 2) ? 1 : 0.5f);
    float *in = noise_signal(t->noise, 2, frames);
    float *out = instance_run(d, in, frames);
    expect_within("under a ceiling", in, out, ceiling, frames);
    float peak = 0;
    for (size_t i = 0; i < frames; i++)
        peak = fmaxf(peak, fabsf(out[i]));
    expect(peak >= 0.999f * ceiling, "the peak is %.9g, far under the ceiling %.9g", peak, ceiling);
}

static deburr *open_blocker(const trial *t, double rate, float cutoff) {
    deburr_config config = *t->config;
    config.shaper = "hardclip";
    config.order = 0;
    config.oversample = 1;
    deburr *d = instance_open_at(&config, rate);
    instance_set(d, DEBURR_DC_CUTOFF, cutoff);
    return d;
}

static void expect_high_pass(deburr *d, double rate, float cutoff) {
    /* Against the cutoff; the range holds any first-order high-pass, however it was sampled. */
    static const struct {
        double ratio, lowest, highest;
    } points[] = {{0, -INFINITY, -80}, {0.1, -22.5, -19.5}, {1, -3.2, -2.8}, {30, -0.05, 0.05}};
    size_t frames = deburr_tail(d) + 1;
    float *in = floats(frames);
    in[0] = 1;
    float *out = instance_rerun(d, in, frames);
    for (size_t i = 0; i < COUNT(points); i++) {
        double frequency = fmin(points[i].ratio * cutoff, rate / 2);
        double got = decibels(cabs(spectrum_at(out, frames, frequency / rate)));
        expect(got >= points[i].lowest && got <= points[i].highest,
               "cutoff %g Hz: %.3f dB at %g Hz, not %g to %g dB", cutoff, got, frequency,
               points[i].lowest, points[i].highest);
    }
}

static void expect_decay(const trial *t, deburr *d) {
    enum { REST = 64 };
    size_t tail = deburr_tail(d);
    float *in = floats(2 * tail + REST);
    for (size_t i = 0; i < tail; i++)
        in[i] = 1;
    noise_corrupt(t->noise, in, tail < 16 ? 1 : 8);
    float *out = instance_rerun(d, in, 2 * tail + REST);
    expect_within("settled DC", in + tail - 1, out + tail - 1, 1e-4, 1);
    expect_within("after the blocker's tail", in + 2 * tail, out + 2 * tail, 1e-6, REST);
}

void check_dc_blocker(const trial *t) {
    static const struct {
        double rate;
        float cutoff;
    } cases[] = {{44100, 20}, {48000, 300}, {192000, 5}, {8000, 1000}, {48000, 12000}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        deburr *d = open_blocker(t, cases[i].rate, cases[i].cutoff);
        expect_high_pass(d, cases[i].rate, cases[i].cutoff);
        expect_decay(t, d);
    }
}

/* The blocker's difference equation in doubles, on a signal that the clipper leaves alone. */
static void expect_recursion(const float *in, const float *out, double leak, size_t frames) {
    double *want = doubles(frames), *tolerance = doubles(frames);
    const double pole = 1 - (float)leak;
    for (size_t i = 0; i < frames; i++) {
        want[i] = (1 - leak / 2) * (in[i] - (i ? in[i - 1] : 0.0)) + (i ? pole * want[i - 1] : 0);
        /* Roundings add up as a random walk, for as long as the pole remembers them. */
        tolerance[i] = 0x1p-23 * (2 + sqrt(fmin((double)i, 1 / leak)));
    }
    expect_near("the blocker against its equation", in, out, want, tolerance, frames);
}

/* Retunes the blocker twice, in calls of up to `longest` frames. */
static float *run_retuned(deburr *d, noise *source, float cutoff, const float *in, size_t third,
                          size_t longest) {
    float *out = floats(3 * third);
    instance_set(d, DEBURR_DC_CUTOFF, cutoff);
    deburr_reset(d);
    for (size_t part = 0, done = 0; part < 3; part++) {
        for (size_t n; done < (part + 1) * third; done += n) {
            n = (size_t)fmin((double)(1 + noise_index(source, longest)),
                             (double)((part + 1) * third - done));
            deburr_process_mono(d, in + done, out + done, n);
        }
        instance_set(d, DEBURR_GLIDE, part ? 0 : 0.0021f);
        instance_set(d, DEBURR_DC_CUTOFF, cutoff / (float)(2 + part));
    }
    return out;
}

void check_dc_blocks(const trial *t) {
    enum { RATE = 48000, THIRD = 1003, FRAMES = 3 * THIRD };
    static const float cutoffs[] = {0.01f, 1, 20, 3000, 11999.99f, 12000};
    for (size_t c = 0; c < COUNT(cutoffs); c++) {
        deburr *d = open_blocker(t, RATE, cutoffs[c]);
        float *in = floats(FRAMES);
        for (size_t i = 0; i < FRAMES - THIRD / 2; i++)
            in[i] = 0.25f + (float)noise_integer(t->noise, -99999, 99999) / 200000;
        float_flags_clear();
        const float *want = run_retuned(d, t->noise, cutoffs[c], in, THIRD, FRAMES);
        expect(!float_flags_denormal(), "a denormal at %g Hz", cutoffs[c]);
        const double tangent = tan(acos(-1) * cutoffs[c] / RATE);
        expect_recursion(in, want, 2 * tangent / (1 + tangent), THIRD);
        for (size_t longest = 1; longest < 200; longest *= 5)
            expect_bits("the blocker in short calls", in,
                        run_retuned(d, t->noise, cutoffs[c], in, THIRD, longest), want, FRAMES);
    }
}
