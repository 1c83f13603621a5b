/* What small signals meet: the magnitude, the delay, and a dry signal that is in phase. */
#include "checks.h"
#include "spectrum.h"

#include <math.h>

static const double rate = 44100;

typedef struct straight_part {
    float bias;
    float amplitude;
    double slope;
} straight_part;

/* A rectifier has no slope at 0, so it is measured at a bias. There the impulse must be large
 * enough to survive the float sum. */
static bool find_straight_part(const shaper *s, straight_part *part) {
    static const float biases[] = {0, 0.25f, -0.25f, 0.625f, -0.625f, 1.5f, -1.5f};
    /* A loose tolerance bends even that. */
    for (size_t i = 0; s->formula.tolerance <= 1e-5 && i < COUNT(biases); i++) {
        float amplitude = biases[i] == 0 ? 0x1p-20f : 0x1p-4f;
        double centre = shaper_value(s, biases[i]);
        double above = (shaper_value(s, biases[i] + 2 * amplitude) - centre) / (2 * amplitude);
        double below = (centre - shaper_value(s, biases[i] - amplitude)) / amplitude;
        *part = (straight_part){biases[i], amplitude, above};
        if (fabs(above) > 0.1 && fabs(above - below) < 1e-4 * fabs(above))
            return true;
    }
    return false;
}

static float *impulse_response(deburr *d, const float *impulse, size_t frames, double gain) {
    float *out = instance_rerun(d, impulse, frames);
    for (size_t i = 0; i < frames; i++)
        out[i] = (float)(out[i] / (gain * impulse[0]));
    return out;
}

static void expect_magnitude(const trial *t, const float *wet, size_t frames) {
    const deburr_config *config = t->config;
    bool flat = config->equalize && kernel_has_filters(t->kernel);
    bool to_nyquist = kernel_has_one_poles(t->kernel);
    int points = t->brief ? 8 : 50;
    for (int i = 0; i <= points; i++) {
        double frequency = (to_nyquist ? 0.5 : kernel_band(t->kernel)) * i / points;
        double got = cabs(spectrum_at(wet, frames, frequency));
        double want =
            flat ? 1 : cabs(t->kernel->method->response(config, frequency / config->oversample));
        /* Decibels mean nothing next to the zeros that factor 1 has in the band. */
        bool near =
            fabs(decibels(got / want)) <= (to_nyquist ? 0.01 : 0.05) || fabs(got - want) <= 1e-4;
        if (!expect(near, "%.4f dB at %.0f Hz, not %.4f dB", decibels(got), frequency * rate,
                    decibels(want)))
            return;
    }
}

static void expect_latency(const trial *t, double latency, const float *wet, size_t frames) {
    const deburr_config *config = t->config;
    double measured = spectrum_group_delay(wet, frames, 1000 / rate);
    expect(fabs(measured - latency) <= 0.005, "the delay at 1 kHz is %.4f, the latency %.4f",
           measured, latency);
    if (config->oversample == 4 && config->filter == DEBURR_FILTER_LOW_LATENCY)
        expect(latency <= 6, "the latency is %g, more than 6", latency);
    if (!kernel_has_linear_phase(t->kernel))
        return;
    double exact =
        kernel_has_filters(t->kernel) ? round(measured) : t->kernel->method->delay(config);
    if (!expect(latency == exact, "the latency is %.17g, not %g", latency, exact))
        return;
    size_t mirror = (size_t)(2 * latency);
    for (size_t i = 0; i < frames; i++) {
        float twin = i <= mirror && mirror - i < frames ? wet[mirror - i] : 0;
        if (!expect(fabsf(wet[i] - twin) <= 1e-4f,
                    "the phase is not linear: frame %zu is %.9g, its mirror image %.9g", i, wet[i],
                    twin))
            return;
    }
}

static void expect_no_comb(const float *impulse, const float *wet, const float *dry,
                           size_t frames) {
    double *want = doubles(frames);
    double *tolerance = doubles(frames);
    for (size_t i = 0; i < frames; i++) {
        want[i] = wet[i];
        tolerance[i] = 1e-4;
    }
    expect_near("the dry impulse response against the wet", impulse, dry, want, tolerance, frames);
}

void check_response(const trial *t) {
    deburr *d = instance_open_at(t->config, rate);
    straight_part part;
    /* flat-simple is flat only about 0, where it takes its slope. */
    if (!find_straight_part(&t->kernel->shaper, &part) ||
        (part.bias != 0 && t->config->method == DEBURR_METHOD_FLAT_SIMPLE)) {
        if (t->config->oversample == 1 && t->config->order == 0)
            skip("%s has no straight part to measure", t->config->shaper);
        return;
    }
    size_t frames = deburr_tail(d) + 1;
    float *impulse = floats(frames);
    impulse[0] = part.amplitude;
    instance_set(d, DEBURR_BIAS, part.bias);
    float *wet = impulse_response(d, impulse, frames, part.slope);
    double latency = deburr_latency(d);
    expect_magnitude(t, wet, frames);
    expect_latency(t, latency, wet, frames);
    /* Otherwise the dry signal is a plain delay, which check_dry covers. */
    if (!kernel_has_linear_phase(t->kernel) || latency != floor(latency)) {
        instance_set(d, DEBURR_MIX, 0);
        expect_no_comb(impulse, wet, impulse_response(d, impulse, frames, 1), frames);
    }
}
