/* The designs for narrower bands: which one a config gets, and that each keeps every promise. */
#include "checks.h"

#include <math.h>
#include <string.h>

static const double bandwidth = 20000;
static const double rates[] = {48000, 88200, 176400}; /* that have a design for it */

static void run_checks(const trial *t, const kernel *k, bool clip) {
    static check_function *const of_each_variant[] = {
        check_response, check_dry, check_blocks, check_silence, check_recovery, check_denormals};
    const trial together = {k, &k->config, t->noise, t->brief};
    check_chain(&together);
    check_same_bits(&together);
    /* The variants have the same bits, so one of them will do for the rest. */
    deburr_config config = k->config;
    config.isa = k->variants[noise_index(t->noise, k->variant_count)];
    const trial variant = {k, &config, t->noise, t->brief};
    for (size_t i = 0; i < COUNT(of_each_variant); i++) {
        of_each_variant[i](&variant);
        buffers_release();
    }
    if (clip && config.method == DEBURR_METHOD_ADAA)
        check_oversampler(&variant);
}

/* Hard clip stands for the filters. At factor 1 each shaper has code of its own around them. */
void check_narrow_bands(const trial *t) {
    kernel k = *t->kernel;
    bool clip = !strcmp(k.config.shaper, "hardclip");
    bool takes_all = clip && !t->brief && k.config.oversample <= 4;
    if (k.config.oversample > 1 && !clip)
        return;
    k.config.bandwidth = bandwidth;
    size_t chosen = clip ? noise_index(t->noise, COUNT(rates)) : 1 + noise_index(t->noise, 2);
    for (size_t i = 0; i < COUNT(rates); i++) {
        k.config.sample_rate = rates[i];
        if (takes_all || i == chosen)
            run_checks(t, &k, clip);
    }
    /* The table has no rows for the fields that factor 1 otherwise ignores. */
    if (clip && k.config.oversample == 1 && k.config.equalize) {
        k.config.sample_rate = rates[1 + noise_index(t->noise, 2)];
        k.config.filter = DEBURR_FILTER_LOW_LATENCY;
        run_checks(t, &k, clip);
        k.config.equalize = false;
        run_checks(t, &k, clip);
    }
}

static deburr *open_band(const trial *t, double hz, double rate) {
    deburr_config config = *t->config;
    config.bandwidth = hz;
    config.sample_rate = rate;
    return instance_open(&config);
}

static void expect_same(const trial *t, const char *what, deburr *got, deburr *want) {
    enum { FRAMES = 200 };
    const float *in = noise_signal(t->noise, 0, FRAMES);
    expect_bits(what, in, instance_rerun(got, in, FRAMES), instance_rerun(want, in, FRAMES),
                FRAMES);
}

void check_band_choice(const trial *t) {
    deburr *wider = open_band(t, 0, 96000);
    expect_same(t, "20 kHz at 44.1", open_band(t, bandwidth, 44100), wider);
    expect_same(t, "more than there is", open_band(t, 47000, 96000), wider);
    expect_same(t, "an infinite band", open_band(t, INFINITY, 96000), wider);
    for (size_t i = 0; i < COUNT(rates); i++) {
        deburr *d = open_band(t, bandwidth, rates[i]);
        expect(deburr_latency(d) < deburr_latency(wider), "the latency is %g, not under %g",
               deburr_latency(d), deburr_latency(wider));
        expect_same(t, "a hertz more", open_band(t, bandwidth + 1, rates[i]), wider);
        expect_same(t, "a hertz less", open_band(t, bandwidth - 1, rates[i]), d);
        wider = d;
    }
    expect_same(t, "next to no band", open_band(t, 1e-300, 96000), wider);
}
