/* The rate changers alone. */
#include "checks.h"
#include "spectrum.h"

#include <deburr_oversampler.h>

#include <float.h>
#include <math.h>
#include <string.h>

enum { CHANNELS = 2 };

static deburr_oversampler *open_oversampler(const deburr_config *config) {
    deburr_oversampler *o = NULL;
    size_t bytes = 0;
    deburr_oversampler_size(&bytes, config);
    deburr_status status =
        deburr_oversampler_init(&o, config, memset(buffer(bytes, 1), 0xff, bytes), bytes);
    expect(status == DEBURR_OK, "deburr_oversampler_init: %s", deburr_strerror(status));
    return o;
}

/* Each channel's block ends at a guard page. */
static void convert_guarded(deburr_oversampler *o, bool up, size_t factor, float *const *in,
                            float *const *out, size_t from, size_t frames) {
    static guarded regions[2][CHANNELS];
    size_t rates[2] = {up ? 1 : factor, up ? factor : 1};
    float *blocks[2][CHANNELS];
    for (int c = 0; c < CHANNELS; c++) {
        for (int side = 0; side < 2; side++) {
            guarded_reserve(&regions[side][c], (frames * rates[side] + 1) * sizeof(float));
            blocks[side][c] = (float *)(void *)regions[side][c].end - frames * rates[side];
        }
        memcpy(blocks[0][c], in[c] + from * rates[0], frames * rates[0] * sizeof(float));
    }
    (up ? deburr_oversampler_up : deburr_oversampler_down)(o, (const float *const *)blocks[0],
                                                           blocks[1], frames);
    for (int c = 0; c < CHANNELS; c++)
        memcpy(out[c] + from * rates[1], blocks[1][c], frames * rates[1] * sizeof(float));
}

static void convert_in_pieces(const trial *t, deburr_oversampler *o, bool up, float *const *in,
                              float *const *out, size_t frames) {
    for (size_t done = 0, n; done < frames; done += n) {
        n = noise_index(t->noise, noise_index(t->noise, 4) ? 20 : 300);
        n = n < frames - done ? n : frames - done;
        convert_guarded(o, up, (size_t)t->config->oversample, in, out, done, n);
    }
}

/* Within +-1 the plain hard clipper is the filters alone, and check_chain holds it to the model. */
static void expect_round_trip(const trial *t) {
    deburr_config config = *t->config;
    config.channels = CHANNELS;
    deburr_oversampler *o = open_oversampler(&config);
    size_t frames = deburr_oversampler_tail(o) + 300;
    float *in[CHANNELS], *oversampled[CHANNELS], *out[CHANNELS];
    for (int c = 0; c < CHANNELS; c++) {
        in[c] = noise_signal(t->noise, -2, frames);
        oversampled[c] = floats(frames * (size_t)config.oversample);
        out[c] = floats(frames);
    }
    noise_corrupt(t->noise, oversampled[0], frames);
    convert_in_pieces(t, o, false, oversampled, out, frames);
    expect_within("lowering corrupt input", oversampled[0], out[0], FLT_MAX, frames);
    deburr_oversampler_reset(o);
    convert_in_pieces(t, o, true, in, oversampled, frames);
    convert_in_pieces(t, o, false, oversampled, out, frames);
    deburr *d = instance_open(t->config);
    expect(deburr_oversampler_latency(o) == deburr_latency(d), "the latency is %g, not %g",
           deburr_oversampler_latency(o), deburr_latency(d));
    for (int c = 0; c < CHANNELS; c++) {
        const float *want = instance_rerun(d, in[c], frames);
        for (size_t i = 0; i < frames; i++)
            if (!expect(fabsf(out[c][i] - want[i]) <= 1e-20f,
                        "up and down give %.9g at %zu, not %.9g", out[c][i], i, want[i]))
                return;
    }
}

/* The oversampled signal must be in time order, with the band intact and its images gone. */
static void expect_rejection(const trial *t) {
    deburr_oversampler *o = open_oversampler(t->config);
    size_t factor = (size_t)t->config->oversample;
    size_t frames = deburr_oversampler_tail(o) + 1;
    float *in = floats(frames);
    float *oversampled = floats(frames * factor);
    in[0] = 1;
    deburr_oversampler_up(o, &(const float *){in}, &oversampled, frames);
    for (int i = 0; i < (t->brief ? 2 : 24); i++) {
        double frequency = kernel_band(t->kernel) * (i ? fabsf(noise_sample(t->noise, 0)) : 1);
        size_t image = factor > 1 ? 1 + noise_index(t->noise, factor - 1) : 0;
        double band = cabs(spectrum_at(oversampled, frames * factor, frequency / (double)factor));
        double mirror = cabs(spectrum_at(oversampled, frames * factor,
                                         ((double)image - frequency) / (double)factor));
        expect(fabs(decibels(band / (double)factor)) <= 0.025, "%.4f dB at %.4f",
               decibels(band / (double)factor), frequency);
        expect(!image || decibels(mirror / band) <= -100, "image %zu of %.4f is at %.1f dB", image,
               frequency, decibels(mirror / band));
    }
}

void check_oversampler(const trial *t) {
    if (t->config->order || (t->config->equalize && t->config->oversample > 1))
        return;
    expect_round_trip(t);
    expect_rejection(t);
}
