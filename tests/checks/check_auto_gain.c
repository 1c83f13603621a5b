/* DEBURR_AUTO_GAIN, held to a fine sum over the shaper's formula. */
#include "checks.h"
#include "curves.h"

#include <math.h>

#define SIGMA 0.12589254117941673 /* -18 dBFS */

static double wanted_decibels(const shaper *s, double drive, double bias, int steps) {
    double weights = 0, first = 0, second = 0, phase = 0;
    for (int i = 0; i < steps; i++) {
        phase = fmod(phase + i * 0.6180339887, 1); /* so that no folder can keep step with it */
        double z = 14 * (i + phase) / steps - 7, weight = exp(-z * z / 2);
        double y = shaper_value(s, drive * SIGMA * z + bias) - shaper_value(s, bias);
        weights += weight;
        first += weight * y;
        second += weight * y * y;
    }
    double variance = fmax(second / weights - pow(first / weights, 2), 1e-12);
    return fmin(10 * log10(SIGMA * SIGMA / variance), 24);
}

static double energy(const float *signal, size_t frames) {
    double sum = 0;
    for (size_t i = 0; i < frames; i++)
        sum += (double)signal[i] * signal[i];
    return sum;
}

static void expect_gain(const trial *t, const shaper *s, deburr_config config, float drive,
                        float bias) {
    enum { FRAMES = 150 };
    config.order = noise_integer(t->noise, 0, DEBURR_MAX_ORDER);
    deburr *d = instance_open(&config);
    const float *in = noise_signal(t->noise, 6, FRAMES);
    instance_set(d, DEBURR_DRIVE, drive);
    instance_set(d, DEBURR_BIAS, bias);
    double plain = energy(instance_run(d, in, FRAMES), FRAMES);
    double want = wanted_decibels(s, drive, bias, drive > 100 ? 20000 : 4000);
    for (int share = 1; share <= 2; share++) {
        float amount = 1.0f / (float)share;
        instance_set(d, DEBURR_AUTO_GAIN, amount);
        double got = 10 * log10(energy(instance_rerun(d, in, FRAMES), FRAMES) / plain);
        expect(fabs(got - amount * want) < 0.5 * amount && got < 24.001,
               "drive %g, bias %g, amount %g: %.2f dB, not %.2f", drive, bias, amount, got,
               amount * want);
    }
}

void check_auto_gain(const trial *t) {
    deburr_config config = *t->config;
    for (size_t i = 0; (config.shaper = deburr_shaper_name(i)); i++) {
        shaper s;
        if (!expect(shaper_find(&s, config.shaper), "no formula for %s", config.shaper))
            continue;
        for (int round = 0; round < (t->brief ? 1 : 8); round++) {
            float drive = fabsf(noise_any_scale(t->noise, -3, round % 4 == 3 ? 19 : 7));
            expect_gain(t, &s, config, drive, round % 2 ? noise_sample(t->noise, 1) : 0);
        }
    }
}

/* A constant input shows the gain of each frame. On the way it must be the one that holds for that
 * frame's drive at rest, which for hard clip and a small input undoes the drive. */
static void expect_in_step(const trial *t, deburr_config config, float from, float to,
                           float seconds) {
    enum { FRAMES = 1500 };
    const double input = 1e-4, glide = fmax(round(seconds * config.sample_rate), 1);
    shaper s;
    shaper_find(&s, config.shaper = "hardclip");
    deburr *d = instance_open(&config);
    float *in = floats(FRAMES);
    for (size_t i = 0; i < FRAMES; i++)
        in[i] = (float)input;
    instance_set(d, DEBURR_GLIDE, seconds);
    instance_set(d, DEBURR_AUTO_GAIN, 1);
    instance_set(d, DEBURR_DRIVE, from);
    instance_run(d, in, 300 + noise_index(t->noise, 100));
    instance_set(d, DEBURR_DRIVE, to);
    const float *out = instance_run(d, in, FRAMES);
    for (size_t i = 0; i < FRAMES; i += t->brief ? 97 : 13) {
        double along = fmin(fmax(((double)i + 1 - deburr_latency(d)) / glide, 0), 1);
        double drive = from * pow(to / from, along);
        double got = 20 * log10(out[i] / (input * drive));
        double want = wanted_decibels(&s, drive, 0, 1000);
        expect(fabs(got - want) < 0.5, "frame %zu from %g to %g: %.2f dB, not %.2f", i, from, to,
               got, want);
    }
}

/* Two curves of very different loudness sound alike on both sides of a switch, and all through. */
static void expect_level_through_switch(deburr_config config) {
    enum { FRAMES = 1200 };
    const float points[] = {-30, 30};
    deburr_curve_config steep = deburr_curve_config_default();
    steep.y = points;
    steep.count = COUNT(points);
    config.shaper = "hardclip";
    config.max_oversample = config.oversample;
    deburr *d = instance_open(&config);
    instance_set(d, DEBURR_AUTO_GAIN, 1);
    float *in = floats(FRAMES);
    for (size_t i = 0; i < FRAMES; i++)
        in[i] = 0.1f;
    instance_run(d, in, FRAMES);
    config.curve = curve_open(&steep);
    deburr_switch(d, &config);
    float *out = instance_run(d, in, FRAMES);
    for (size_t i = 0; i < FRAMES; i++)
        out[i] -= in[i];
    expect(deburr_uses_curve(d, config.curve), "the switch was refused");
    expect_within("the level through a switch", in, out, 0.001, FRAMES);
}

void check_auto_gain_glides(const trial *t) {
    deburr_config config = *t->config;
    expect_level_through_switch(config);
    for (config.oversample = 1; config.oversample <= 4; config.oversample *= 4) {
        expect_in_step(t, config, 0.3f, 300, 0.01f);
        expect_in_step(t, config, 100, 0.02f, 0.02f);
    }
    config.oversample = 1;
    config.order = 0;
    expect_in_step(t, config, 1, 100, 0);
}
