/* What is made of points and functions: worked cases, the largest curves, and what they cost. */
#include "checks.h"
#include "curves.h"
#include "model.h"

#include <math.h>

static deburr_config plain_config(const deburr_curve_config *drawn, int order) {
    deburr_config config = deburr_config_default();
    config.curve = curve_open(drawn);
    config.shaper = "a curve"; /* only for messages */
    config.order = order;
    config.oversample = 1;
    return config;
}

typedef struct worked {
    float x;
    double y;
} worked;

static void expect_values(const char *what, const deburr_curve_config *drawn, const worked *cases,
                          size_t count) {
    deburr_config config = plain_config(drawn, 0);
    deburr *d = instance_open(&config);
    for (size_t i = 0; i < count; i++) {
        float got = *instance_run(d, &cases[i].x, 1);
        expect(fabs(got - cases[i].y) <= 1e-6 * fabs(cases[i].y), "%s: f(%.9g) is %.9g, not %.9g",
               what, cases[i].x, got, cases[i].y);
    }
}

#define EXPECT_VALUES(what, config, ...)                                                           \
    expect_values(what, config, (worked[]){__VA_ARGS__}, COUNT(((worked[]){__VA_ARGS__})))

/* By hand, so that the oracle's reading of a config is not the only one. */
static void expect_worked_points(void) {
    deburr_curve_config c = deburr_curve_config_default();
    c.y = (const float[]){0, 1, 4};
    c.count = 3;
    EXPECT_VALUES("lines", &c, {-9, -1}, {-0.5f, -0.5}, {0, 0}, {1e-9f, 3e-9}, {0.5f, 1.5}, {9, 3});
    c.outside = DEBURR_OUTSIDE_SLOPE;
    EXPECT_VALUES("carried on", &c, {-9, -9}, {9, 27});
    c.outside = DEBURR_OUTSIDE_REPEAT;
    EXPECT_VALUES("repeated", &c, {1, -1}, {-1, -1}, {2, 0}, {2.5f, 1.5}, {-1.5f, 1.5});
    /* The slopes at the points are 0, the harmonic mean 3/2, and 4. */
    c.interpolation = DEBURR_INTERPOLATION_CUBIC;
    c.outside = DEBURR_OUTSIDE_SLOPE;
    EXPECT_VALUES("cubics", &c, {-9, -1}, {-0.5f, -0.6875}, {0.5f, 1.1875}, {2, 7});
    c.interpolation = DEBURR_INTERPOLATION_STEP;
    EXPECT_VALUES("steps", &c, {-9, -1}, {-1e-9f, -1}, {0, 0}, {0.99999994f, 0}, {1, 3}, {9, 3});
    c.interpolation = DEBURR_INTERPOLATION_LINEAR;
    c.x = (const float[]){0, 2, 2};
    EXPECT_VALUES("a jump", &c, {-2, -1}, {1.9999999f, 0.99999994}, {2, 4}, {9, 4});
    c.x++;
    c.count = 2;
    EXPECT_VALUES("a jump alone", &c, {1, 0}, {2, 1});
}

typedef double plain_function(double x);

static double call(double x, double shape, void *context) {
    (void)shape;
    return (*(plain_function **)context)(x);
}

static double cancelling(double x) {
    return exp(x) - 1;
}

static double in_floats(double x) {
    double rounded = (float)x; /* tanhf itself differs between machines */
    return (float)tanh(rounded);
}

static double spiked(double x) {
    return x + fmax(0, 1 - 500 * fabs(x - 0.8125));
}

static double stairs(double x) {
    return floor(128 * x) / 128;
}

static void expect_worked_functions(void) {
    plain_function *f = cancelling;
    deburr_curve_config c = deburr_curve_config_default();
    c.function = call;
    c.context = (void *)&f;
    c.outside = DEBURR_OUTSIDE_SLOPE;
    EXPECT_VALUES("exp(x) - 1", &c, {1e-10f, 1e-10}, {-1e-10f, -1e-10}, {3, 3 * exp(1) - 1});
    c.outside = DEBURR_OUTSIDE_HOLD;
    f = in_floats;
    EXPECT_VALUES("tanh in floats", &c, {1e-10f, 1e-10}, {0.5f, tanh(0.5)}, {-3, tanh(-1)});
    f = spiked;
    EXPECT_VALUES("a narrow spike", &c, {0.8125f, 1.8125}, {0.75f, 0.75}, {0.875f, 0.875});
    f = stairs;
    for (int i = -127; i <= 128; i++) {
        worked step[] = {{(float)i / 128, i / 128.0}, {(float)i / 128 - 0x1p-24f, (i - 1) / 128.0}};
        if (i % 37 == 0)
            expect_values("256 jumps", &c, step, COUNT(step));
    }
    f = sin;
    c.outside = DEBURR_OUTSIDE_REPEAT;
    c.low = 2 * PI;
    c.high = 4 * PI;
    EXPECT_VALUES("a later period", &c, {1e-7f, 1e-7}, {-1e-7f, -1e-7}, {-2, sin(-2)}, {5, sin(5)});
}

/* The oracle visits every piece in a window, so all but the last few windows are narrow. */
static float *sweep(noise *source, const drawing *d, size_t frames) {
    float *in = floats(frames);
    double range = 1.02 * (d->high - d->low), step = range / (double)frames;
    for (size_t i = 0; i < frames; i++)
        in[i] =
            (float)(d->low - range / 100 + step * ((double)(i - i % 2) + noise_sample(source, -1)));
    in[frames - 1] = noise_sample(source, 0);
    return in;
}

static void expect_large_curve(const trial *t, const drawing *d, int order, size_t most_bytes) {
    deburr_curve_config drawn = drawing_config(d, t->noise);
    size_t bytes = SIZE_MAX;
    deburr_curve_size(&bytes, &drawn);
    expect(bytes <= most_bytes, "%s takes %zu bytes", d->name, bytes);
    kernel k = *t->kernel;
    k.shaper = drawing_shaper(0);
    k.config = plain_config(&drawn, 0);
    /* Order 0 visits the points themselves too, where a merged cell is furthest off. */
    size_t frames = d->count / (t->brief ? 8 : 1);
    float *in = sweep(t->noise, d, frames);
    for (size_t i = 0; i < frames; i += 2)
        in[i] = (float)k.shaper.formula.cuts[i * k.shaper.formula.cut_count / frames];
    for (int pass = 0; pass < 2; pass++) {
        modelled want = model_run(&k, 1, 0, in, frames);
        for (size_t i = 0; i < k.variant_count; i++)
            expect_near(d->name, in,
                        instance_run(instance_open_as(&k.config, k.variants[i]), in, frames),
                        want.value, want.tolerance, frames);
        k.config.order = order;
        in = sweep(t->noise, d, frames = 400);
    }
}

void check_curve_points(const trial *t) {
    expect_worked_points();
    expect_worked_functions();
    /* A cell takes 136 bytes. Smooth points must be merged, and others cost in proportion. */
    drawing d = {.name = "64 points", .low = -1, .high = 1, .shapes = 1, .count = 64};
    expect_large_curve(t, &d, 3, 32768);
    d.name = "Web Audio's points";
    d.count = 44100;
    d.outline = SIGMOID;
    expect_large_curve(t, &d, 3, 20000);
    if (t->brief)
        return;
    d.name = "kinked points";
    d.count = 20001;
    d.outline = KINKED;
    d.interpolation = DEBURR_INTERPOLATION_CUBIC;
    d.spacing = UNEVEN;
    expect_large_curve(t, &d, 2, 80000);
    d.name = "merged points that repeat";
    d.count = 9000;
    d.low = -0.5;
    d.outside = DEBURR_OUTSIDE_REPEAT;
    expect_large_curve(t, &d, 1, 80000);
    d = (drawing){.name = "the most points", .low = -1, .high = 1, .shapes = 1};
    d.count = DEBURR_MAX_POINTS;
    expect_large_curve(t, &d, 3, 140 * d.count);
}
