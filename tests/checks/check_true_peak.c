/* The true-peak ceiling. The shaper is a wire here, so the input is what the ceiling gets. */
#include "checks.h"
#include "float_mode.h"

#include <math.h>

static deburr_config wire(const trial *t, double rate) {
    deburr_config config = *t->config;
    config.shaper = "hardclip";
    config.method = DEBURR_METHOD_ADAA;
    config.order = 0;
    config.oversample = 1;
    config.sample_rate = rate;
    config.true_peak = true;
    return config;
}

static deburr *open_wire(const deburr_config *config, float ceiling) {
    deburr *d = instance_open(config);
    instance_set(d, DEBURR_MIX, 0);
    instance_set(d, DEBURR_CEILING, ceiling);
    return d;
}

static void expect_delayed(const char *what, deburr *d, const float *in, size_t frames) {
    size_t lag = instance_lag(d);
    expect_bits(what, in, instance_run(d, in, frames) + lag, in, frames - lag);
}

static float peak_of(const float *signal, size_t frames) {
    float peak = 0;
    for (size_t i = 0; i < frames; i++)
        peak = fmaxf(peak, fabsf(signal[i]));
    return peak;
}

/* Noise whose level jumps about by `octaves`. */
static float *bursts(noise *source, int octaves, size_t frames) {
    float *in = floats(frames);
    int exponent = 0;
    for (size_t i = 0; i < frames; i++) {
        exponent = noise_index(source, 90) ? exponent : noise_integer(source, -octaves, octaves);
        in[i] = noise_sample(source, exponent);
    }
    return in;
}

void check_true_peak_rates(const trial *t) {
    static const double rates[] = {1,     100,   5999,  8000,  11025,  15999,  16000, 22050,
                                   44100, 48000, 64000, 96000, 192000, 768000, 1e9};
    enum { FRAMES = 2000 };
    for (size_t i = 0; i < COUNT(rates); i++) {
        deburr_config config = wire(t, rates[i]);
        float ceiling = fabsf(noise_any_scale(t->noise, -19, -2));
        deburr *d = open_wire(&config, ceiling);
        double latency = deburr_latency(d);
        expect(latency <= fmax(0.0025 * rates[i], 14) && (double)deburr_tail(d) >= latency,
               "a latency of %g and a tail of %zu at %g Hz", latency, deburr_tail(d), rates[i]);
        expect_delayed("under the ceiling", d, noise_signal(t->noise, -22, FRAMES), FRAMES);

        float *in = bursts(t->noise, 19, FRAMES), *out = instance_run(d, in, FRAMES);
        expect_within("under the ceiling", in, out, ceiling, FRAMES);
        out = instance_rerun(d, noise_signal(t->noise, 19, FRAMES), FRAMES);
        expect(peak_of(out, FRAMES) > 0.3f * ceiling, "far under the ceiling at %g Hz", rates[i]);

        instance_set(d, DEBURR_CEILING, 0);
        deburr_reset(d);
        expect_delayed("with the ceiling off", d, in, FRAMES);
    }
}

void check_true_peak_recovery(const trial *t) {
    enum { RATE = 16000, FRAMES = 600 };
    deburr_config config = wire(t, RATE);
    deburr *d = open_wire(&config, 1e-3f);
    float *in = bursts(t->noise, 19, FRAMES), *out = floats(FRAMES);
    noise_corrupt(t->noise, in, FRAMES / 2);
    float *quiet = floats(RATE / 2);
    for (size_t i = 0; i < RATE / 2; i++)
        quiet[i] = noise_any_scale(t->noise, -125, -14);
    float_flags_clear();
    deburr_process_mono(d, in + FRAMES / 2, out, FRAMES / 2);
    deburr_process_mono(d, quiet, quiet, RATE / 2);
    expect(!float_flags_denormal(), "a denormal while the gain is down");
    expect_delayed("half a second after a loud passage", d, noise_signal(t->noise, -12, FRAMES),
                   FRAMES);
    expect_within("bad samples", in, instance_run(d, in, FRAMES), 1e-3f, FRAMES);
}

/* The ceiling changes at the start of each part, which is then cut into random blocks. */
static float *run_parts(deburr *d, const float *in, size_t part, const float *ceilings,
                        size_t count, noise *cuts) {
    float *out = floats(part * count);
    for (size_t done = 0, block; done < part * count; done += block) {
        if (done % part == 0)
            instance_set(d, DEBURR_CEILING, ceilings[done / part]);
        size_t left = part - done % part;
        block = cuts ? 1 + noise_index(cuts, noise_index(cuts, 2) ? 9 : 300) : left;
        block = block < left ? block : left;
        deburr_process_mono(d, in + done, out + done, block);
    }
    return out;
}

void check_true_peak_blocks(const trial *t) {
    static const float ceilings[] = {1, 0, 0, 0, 0, 0, 0.1f, 4, 20, 0.5f};
    enum { PART = 1100, FRAMES = PART * COUNT(ceilings) };
    const float *in = bursts(t->noise, 3, FRAMES), *fused = NULL;
    for (size_t v = 0; v < t->kernel->variant_count; v++) {
        deburr_config config = wire(t, 16000);
        config.isa = t->kernel->variants[v];
        float *whole = run_parts(open_wire(&config, 0), in, PART, ceilings, COUNT(ceilings), NULL);
        float *cut =
            run_parts(open_wire(&config, 0), in, PART, ceilings, COUNT(ceilings), t->noise);
        expect_bits("in blocks", in, cut, whole, FRAMES);
        if (config.isa != DEBURR_ISA_SCALAR && config.isa != DEBURR_ISA_PORTABLE) {
            if (fused)
                expect_bits("against another instruction set", in, whole, fused, FRAMES);
            fused = whole;
        }
    }
}

/* With 1 going in, the output is the gain. */
void check_true_peak_changes(const trial *t) {
    static const float ceilings[] = {0, 0.25f, 0.9f, 0.1f, 0, 0.5f};
    enum { RATE = 48000, PART = 4800, FRAMES = PART * COUNT(ceilings) };
    float *in = floats(FRAMES);
    for (size_t i = 0; i < FRAMES; i++)
        in[i] = 1;
    for (size_t glide = 0; glide <= 480; glide += 480) {
        deburr_config config = wire(t, RATE);
        deburr *d = open_wire(&config, 0);
        instance_set(d, DEBURR_GLIDE, (float)glide / RATE);
        const float *out = run_parts(d, in, PART, ceilings, COUNT(ceilings), NULL);
        size_t lag = instance_lag(d);
        float step = 0;
        for (size_t i = lag + 1; i < FRAMES; i++)
            step = fmaxf(step, fabsf(out[i] - out[i - 1]));
        expect(step < 0.05f, "the gain steps by %g with a glide of %zu frames", step, glide);
        for (size_t k = 0; k < COUNT(ceilings); k++) {
            float want = ceilings[k] > 0 ? ceilings[k] : 1, last = out[(k + 1) * PART - 1];
            size_t from = k * PART + lag + glide;
            expect_within("after a change", in, out + from, want, PART - lag - glide);
            expect(last > 0.8f * want, "the gain is %g under a ceiling of %g", last, ceilings[k]);
        }
    }
}

void check_true_peak_link(const trial *t) {
    enum { CHANNELS = 3, FRAMES = 1500 };
    deburr_config config = wire(t, 44100);
    const float *loud = bursts(t->noise, 3, FRAMES);
    const float *alone = instance_run(open_wire(&config, 0.1f), loud, FRAMES);
    config.channels = CHANNELS;
    for (int loudest = 0; loudest < CHANNELS; loudest++) {
        float *in[CHANNELS], *out[CHANNELS];
        for (int c = 0; c < CHANNELS; c++) {
            in[c] = floats(FRAMES);
            out[c] = floats(FRAMES);
            for (size_t i = 0; i < FRAMES; i++)
                in[c][i] = c == loudest ? loud[i] : loud[i] / 256;
        }
        deburr_process(open_wire(&config, 0.1f), (const float *const *)in, out, FRAMES);
        for (int c = 0; c < CHANNELS; c++) {
            for (size_t i = 0; i < FRAMES; i++)
                out[c][i] *= c == loudest ? 1 : 256;
            expect_bits("the gain of the loudest channel", loud, out[c], alone, FRAMES);
        }
    }
}
