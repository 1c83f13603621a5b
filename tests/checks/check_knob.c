/* DEBURR_SHAPE, at rest and moving. The scene turns it too, so check_blocks and the digests do. */
#include "checks.h"
#include "curves.h"
#include "model.h"
#include "spectrum.h"

#include <math.h>

static const drawing *drawing_of(const trial *t) {
    const drawing *d = curves;
    while (d->name != t->config->shaper)
        d++;
    return d;
}

static modelled model_at(const trial *t, int position, float bias, const float *in, size_t frames) {
    kernel k = *t->kernel;
    k.shaper = drawing_shaper(position);
    return model_run(&k, 1, bias, in, frames);
}

/* At rest, the output is the blend of what the two nearest positions give. */
void check_knob_blend(const trial *t) {
    int last = drawing_of(t)->shapes - 1;
    /* The oracle knows a function's slope only at shape 0. */
    if (!last || (t->config->method == DEBURR_METHOD_FLAT_SIMPLE && drawing_of(t)->function))
        return;
    size_t frames = instance_lag(instance_open(t->config)) + 40;
    const float *in = noise_signal(t->noise, 1, frames);
    const float shapes[] = {1, (float)(last - 1) / (float)last, 0.5f + noise_sample(t->noise, -1)};
    for (size_t n = t->config->oversample > 1 ? 2 : 0; n < COUNT(shapes); n++) {
        float bias = noise_index(t->noise, 2) ? noise_sample(t->noise, 0) : 0;
        int position = (int)fmin((double)shapes[n] * last, last - 1);
        double weight = (double)shapes[n] * last - position;
        modelled want = model_at(t, position, bias, in, frames);
        modelled next = model_at(t, position + 1, bias, in, frames);
        for (size_t i = 0; i < frames; i++) {
            want.value[i] += weight * (next.value[i] - want.value[i]);
            want.tolerance[i] = fmax(want.tolerance[i], next.tolerance[i]);
        }
        for (size_t i = 0; i < t->kernel->variant_count; i++) {
            deburr *d = instance_open_as(t->config, t->kernel->variants[i]);
            instance_set(d, DEBURR_SHAPE, shapes[n]);
            instance_set(d, DEBURR_BIAS, bias);
            expect_near("the blend", in, instance_run(d, in, frames), want.value, want.tolerance,
                        frames);
        }
    }
    drawing_shaper(0);
}

enum { RATE = 48000 };

/* From a hard clip at 1 to one at 1/3 that is lopsided, by way of one at 2/3. */
static deburr *open_clipper(const trial *t, int order, int factor) {
    static const float y[3][7] = {
        {-3, -2, -1, 0, 1, 2, 3}, {-2, -2, -1, 0, 1, 2, 2}, {-2, -2, -1, 0, 1, 1, 1}};
    deburr_curve_config drawn = deburr_curve_config_default();
    drawn.y = (const float *)y;
    drawn.count = COUNT(*y);
    drawn.shapes = COUNT(y);
    deburr_config config = *t->config;
    config.curve = curve_open(&drawn);
    config.shaper = "a clipper"; /* only for messages */
    config.order = order;
    config.oversample = factor;
    return instance_open_at(&config, RATE);
}

/* A held input of 1.5 comes out as 3 - 2 shape, less 3 bias. So the output is the glide itself. */
static void expect_even_glide(const trial *t, int order, float bias) {
    enum { GLIDE = RATE / 100, FRAMES = GLIDE + 50 };
    deburr *d = open_clipper(t, order, 1);
    float *in = floats(FRAMES);
    double *want = doubles(FRAMES), *tolerance = doubles(FRAMES);
    for (size_t i = 0; i < FRAMES; i++) {
        in[i] = 1.5f;
        want[i] = 3 - 2 * fmin(1, (double)(i + 1) / GLIDE) - 3 * bias;
        tolerance[i] = 6e-6; /* the bound, for the signal and for the bias */
    }
    instance_set(d, DEBURR_BIAS, bias);
    instance_run(d, in, 8);
    instance_set(d, DEBURR_SHAPE, 1);
    expect_near("a held input", in, instance_run(d, in, FRAMES), want, tolerance, FRAMES);
}

static void expect_silence(const trial *t, int factor) {
    enum { FRAMES = 150 };
    deburr *d = open_clipper(t, 2, factor);
    const float *in = floats(FRAMES);
    instance_set(d, DEBURR_BIAS, 0.8f);
    for (int turn = 0; turn < 8; turn++) {
        expect_within("silence at a bias", in, instance_run(d, in, FRAMES), 0, FRAMES);
        instance_set(d, DEBURR_SHAPE, 0.5f + noise_sample(t->noise, -1));
        if (turn == 5)
            instance_set(d, DEBURR_BIAS, -0.9f);
    }
}

/* The power that is well away from every harmonic of a tone, while the knob goes between two
 * values. The window keeps the sidebands of that movement next to the harmonics. */
static double alias_power(deburr *d, float from, float to) {
    enum { CYCLES = 1301, NEAR = 200, SETTLING = 256 };
    const float *in = spectrum_tone(CYCLES, FFT_SIZE, SETTLING + FFT_SIZE);
    instance_set(d, DEBURR_DRIVE, 3);
    instance_set(d, DEBURR_GLIDE, (float)(SETTLING + FFT_SIZE) / RATE);
    instance_set(d, DEBURR_SHAPE, from);
    instance_rerun(d, in + FFT_SIZE - 1, 1);
    instance_set(d, DEBURR_SHAPE, to);
    float *out = instance_run(d, in, SETTLING + FFT_SIZE) + SETTLING;
    for (size_t i = 0; i < FFT_SIZE; i++)
        out[i] *= (float)pow(sin(PI * (double)i / FFT_SIZE), 4);
    const double *power = spectrum_power(out);
    double sum = 0;
    for (size_t bin = 0; bin < 20000 * FFT_SIZE / RATE; bin++)
        sum += (bin + NEAR) % CYCLES > 2 * NEAR ? power[bin] : 0;
    return sum;
}

/* From one position to the next: passing one bends the movement, and its sidebands then spread. */
static void expect_no_more_aliasing(const trial *t, int order, int factor) {
    deburr *d = open_clipper(t, order, factor);
    for (int half = 0; half < 2; half++) {
        float from = half ? 1 : 0, to = 0.5f;
        double resting = fmax(alias_power(d, from, from), alias_power(d, to, to));
        double moving = alias_power(d, from, to);
        expect(moving > 0 && moving <= resting,
               "order %d at %dx aliases %.1f dB more while the knob moves", order, factor,
               10 * log10(moving / resting));
    }
}

void check_knob_glide(const trial *t) {
    for (int order = 0; order <= DEBURR_MAX_ORDER; order++)
        expect_even_glide(t, order, order % 2 ? 0.25f : 0);
    expect_silence(t, 1);
    expect_silence(t, 4);
    if (t->brief)
        return;
    expect_no_more_aliasing(t, 2, 1);
    expect_no_more_aliasing(t, 3, 4);
}
