#include "patterns.h"

#include "report.h"

#include <math.h>

/* Mostly where shapers bend, and otherwise anywhere from below the silence limit to the clamp. */
static int some_exponent(noise *source) {
    switch (noise_index(source, 4)) {
    case 0:
        return noise_integer(source, -40, 20);
    case 1:
        return noise_integer(source, -20, 20);
    default:
        return noise_integer(source, -3, 3);
    }
}

static float some_value(noise *source) {
    int exponent = some_exponent(source);
    return noise_any_scale(source, exponent, exponent);
}

/* Smooth shapers get 0 or one of their cuts, where a fit is likely to change form. */
static float some_kink(noise *source, const shaper *s) {
    const reference_shaper *f = &s->formula;
    const double *points = f->kink_count ? f->kinks : f->cuts;
    size_t count = f->kink_count ? f->kink_count : f->cut_count;
    size_t index = noise_index(source, count + 1);
    double turns = noise_integer(source, -3, 3);
    return (float)((index < count ? points[index] : 0) + turns * f->period);
}

static float ulps_from(float x, int steps) {
    for (int i = 0; i < steps || i < -steps; i++)
        x = nextafterf(x, steps > 0 ? INFINITY : -INFINITY);
    return x;
}

static void sine_wave(noise *source, float *out, double amplitude, int slowest, int fastest) {
    double step = noise_any_scale(source, slowest, fastest);
    /* Half cross zero, where a loud wave passes through the whole bend in one step. */
    double phase = noise_sample(source, 2);
    if (noise_index(source, 2))
        phase *= step;
    for (int i = 0; i < PATTERN_FRAMES; i++)
        out[i] = (float)(amplitude * sin(phase + step * (i - PATTERN_FRAMES / 2.0)));
}

static void slow(noise *source, const shaper *s, float *out) {
    (void)s;
    sine_wave(source, out, noise_any_scale(source, -2, 4), -14, -5);
}

static void quiet(noise *source, const shaper *s, float *out) {
    (void)s;
    int lowest = noise_index(source, 2) ? -36 : -20;
    sine_wave(source, out, noise_any_scale(source, lowest, -8), -10, 0);
}

static void loud(noise *source, const shaper *s, float *out) {
    (void)s;
    sine_wave(source, out, pow(10, 90 / 20.0), -16, 0);
}

static void held(noise *source, const shaper *s, float *out) {
    (void)s;
    for (int i = 0; i < PATTERN_FRAMES; i++)
        out[i] = i && noise_index(source, 3) ? out[i - 1] : some_value(source);
}

static void alternating(noise *source, const shaper *s, float *out) {
    (void)s;
    float even = some_value(source);
    float odd = noise_index(source, 2) ? -even : some_value(source);
    for (int i = 0; i < PATTERN_FRAMES; i++)
        out[i] = ulps_from(i % 2 ? odd : even,
                           i < PATTERN_FRAMES / 2 ? 0 : noise_integer(source, -2, 2));
}

static void creeping(noise *source, const shaper *s, float *out) {
    (void)s;
    double x = some_value(source);
    double step = x * noise_any_scale(source, -25, -4);
    bool steady = noise_index(source, 2);
    for (int i = 0; i < PATTERN_FRAMES; i++) {
        out[i] = (float)x;
        x += steady ? step : step * noise_sample(source, 1);
    }
}

static void on_kinks(noise *source, const shaper *s, float *out) {
    float kink = some_kink(source, s);
    for (int i = 0; i < PATTERN_FRAMES; i++) {
        if (!noise_index(source, 6))
            kink = some_kink(source, s);
        out[i] = noise_index(source, 8) ? ulps_from(kink, noise_integer(source, -2, 2))
                                        : some_value(source);
    }
}

static void near_kinks(noise *source, const shaper *s, float *out) {
    float kink = some_kink(source, s);
    int farthest = noise_integer(source, -22, 0);
    int nearest = noise_index(source, 2) ? farthest : -24;
    for (int i = 0; i < PATTERN_FRAMES; i++)
        out[i] = kink + noise_any_scale(source, nearest, farthest);
}

static void one_scale(noise *source, const shaper *s, float *out) {
    (void)s;
    int exponent = some_exponent(source);
    for (int i = 0; i < PATTERN_FRAMES; i++)
        out[i] = noise_sample(source, exponent);
}

static void mixed_scales(noise *source, const shaper *s, float *out) {
    (void)s;
    for (int i = 0; i < PATTERN_FRAMES; i++)
        out[i] = noise_index(source, 12) ? some_value(source) : 0;
}

static void corrupt(noise *source, const shaper *s, float *out) {
    one_scale(source, s, out);
    noise_corrupt(source, out, PATTERN_FRAMES);
}

const pattern patterns[] = {
    {"slow", slow},
    {"quiet", quiet},
    {"loud", loud},
    {"held", held},
    {"alternating", alternating},
    {"creeping", creeping},
    {"on kinks", on_kinks},
    {"near kinks", near_kinks},
    {"one scale", one_scale},
    {"mixed scales", mixed_scales},
    {"corrupt", corrupt},
};
const size_t pattern_count = COUNT(patterns);
