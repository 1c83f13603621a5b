/* The spectrum of a full-scale sine, hard clipped at +20 dB. */
#include "checks.h"
#include "spectrum.h"

#include <math.h>

static const double rate = 44100;
static const float drive = 10;

/* One period of the settled output. */
static const float *clipped_tone(deburr *d, size_t cycles, size_t period) {
    size_t settling = deburr_tail(d);
    instance_set(d, DEBURR_DRIVE, drive);
    float *tone = spectrum_tone(cycles, period, settling + period);
    return instance_rerun(d, tone, settling + period) + settling;
}

static double alias_figure(deburr *d) {
    static const size_t tones[] = {373, 743, 1487, 1861, 2971, 3719};
    size_t first = (size_t)ceil(20 * FFT_SIZE / rate);
    size_t last = (size_t)floor(20000 * FFT_SIZE / rate);
    double worst = 0;
    for (size_t i = 0; i < COUNT(tones); i++) {
        const double *power = spectrum_power(clipped_tone(d, tones[i], FFT_SIZE));
        double on = 0;
        double off = 0;
        for (size_t bin = first; bin <= last; bin++)
            *(bin % tones[i] ? &off : &on) += power[bin];
        if (isnan(off / on) || off / on > worst)
            worst = off / on;
    }
    return 10 * log10(worst);
}

void check_aliasing(const trial *t) {
    if (!t->kernel->method->alias_figure)
        return;
    bool usual = t->config->equalize && t->config->filter == DEBURR_FILTER_LINEAR_PHASE;
    /* Past the last figure, a higher factor must at least do no harm. */
    deburr_config known = *t->config;
    while (isnan(t->kernel->method->alias_figure(&known)) && known.oversample > 1)
        known.oversample /= 2;
    double want = t->kernel->method->alias_figure(&known);
    bool same_factor = known.oversample == t->config->oversample;
    if (isnan(want) || (t->brief && !(usual && t->config->oversample <= 4)))
        return;
    double got = alias_figure(instance_open_at(t->config, rate));
    /* The figures are for ideal filters, and real ones reject 100 dB. They are also for equalised
     * kernels: without that, the treble loss takes up to 1.5 dB off the aliases. */
    if (want < -100)
        expect(got < -100, "the alias figure is %.2f dB, not below -100 dB", got);
    else if (t->config->equalize && same_factor)
        expect(fabs(got - want) <= 1.5, "the alias figure is %.2f dB, not %.1f dB", got, want);
    else
        expect(got <= want + 1.5, "the alias figure is %.2f dB, worse than %.1f dB", got, want);
}

/* From the Fourier series of the clipped sine in continuous time, for odd n. */
static double ideal_harmonic(int n) {
    double knee = asin(1.0 / drive);
    double lower = n == 1 ? knee : sin((n - 1) * knee) / (n - 1);
    double upper = sin((n + 1) * knee) / (n + 1);
    return fabs(4 / PI * (drive / 2 * (lower - upper) + cos(n * knee) / n));
}

void check_harmonics(const trial *t) {
    if (!t->config->equalize || t->config->oversample == 1 || t->config->order == 0 ||
        !t->kernel->method->keeps_harmonics)
        return;
    enum { CYCLES = 10, PERIOD = 441 }; /* 1 kHz */
    const float *out = clipped_tone(instance_open_at(t->config, rate), CYCLES, PERIOD);
    for (int n = 1; n <= 19; n += 2) {
        double got = 2 * cabs(spectrum_at(out, PERIOD, (double)n * CYCLES / PERIOD)) / PERIOD;
        double want = ideal_harmonic(n);
        expect(fabs(decibels(got / want)) <= 0.1, "harmonic %d is at %.3f dB, not %.3f dB", n,
               decibels(got), decibels(want));
    }
}
