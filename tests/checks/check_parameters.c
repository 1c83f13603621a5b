/* Defaults, ranges, and that a refused value changes nothing. */
#include "checks.h"

#include <math.h>
#include <string.h>

/* As deburr.h documents them, at 48 kHz. */
static const struct {
    const char *name;
    float initial, lowest, highest, usual;
    bool zero_is_off;
} ranges[] = {
    [DEBURR_DRIVE] = {"drive", 1, 0, 1e6f, 4, false},
    [DEBURR_BIAS] = {"bias", 0, -1000, 1000, 0.2f, false},
    [DEBURR_LEVEL] = {"level", 1, 0, 1e6f, 0.9f, false},
    [DEBURR_MIX] = {"mix", 1, 0, 1, 0.8f, false},
    [DEBURR_CEILING] = {"ceiling", 0, 1e-6f, 1e6f, 0.7f, true},
    [DEBURR_DC_CUTOFF] = {"dc-cutoff", 0, 0, 48000 / 4.0f, 50, true},
    [DEBURR_GLIDE] = {"glide", 0.01f, 0, 10, 0.02f, false},
    [DEBURR_SHAPE] = {"shape", 0, 0, 1, 0.4f, false},
    [DEBURR_AUTO_GAIN] = {"auto-gain", 0, 0, 1, 0.7f, false},
};

static void expect_described(deburr_parameter p) {
    const char *name = deburr_parameter_name((int)p);
    expect(name && !strcmp(name, ranges[p].name), "%s has another name", ranges[p].name);
    deburr_range got = {0};
    deburr_status status = deburr_parameter_range(&got, p, 48000);
    expect(status == DEBURR_OK && got.minimum == ranges[p].lowest &&
               got.maximum == ranges[p].highest && got.initial == ranges[p].initial &&
               got.zero_is_off == ranges[p].zero_is_off,
           "%s: %g to %g, default %g", ranges[p].name, got.minimum, got.maximum, got.initial);
    expect(deburr_parameter_range(NULL, p, 48000) == DEBURR_ERROR_NULL, "a range went to NULL");
    expect(deburr_parameter_range(&got, p, NAN) == DEBURR_ERROR_SAMPLE_RATE, "a rate of NaN");
}

/* A quarter of these rates is no float, and the nearest one is above it for some. */
static void expect_cutoff_rounded_down(void) {
    static const double rates[] = {44100.1, 44100.2, 44100.3, 65535.9999, 1.1, 999999999};
    for (size_t i = 0; i < COUNT(rates); i++) {
        deburr_range got = {0};
        deburr_parameter_range(&got, DEBURR_DC_CUTOFF, rates[i]);
        expect(got.maximum <= rates[i] / 4 && nextafterf(got.maximum, INFINITY) > rates[i] / 4,
               "at %.10g Hz the cutoff ends at %.9g", rates[i], got.maximum);
    }
}

static void expect_value(const deburr *d, deburr_parameter parameter, float want) {
    float got = deburr_get(d, parameter);
    expect(got == want, "%s reads %.9g, not %.9g", deburr_parameter_name((int)parameter), got,
           want);
}

static void expect_refusals(deburr *d, deburr_parameter parameter) {
    const float bad[] = {NAN, INFINITY, -INFINITY, nextafterf(ranges[parameter].lowest, -INFINITY),
                         nextafterf(ranges[parameter].highest, INFINITY)};
    float before = deburr_get(d, parameter);
    for (size_t i = 0; i < COUNT(bad); i++) {
        deburr_status status = deburr_set(d, parameter, bad[i]);
        expect(status == DEBURR_ERROR_VALUE, "%s %.9g: %s", deburr_parameter_name((int)parameter),
               bad[i], deburr_strerror(status));
        expect_value(d, parameter, before);
    }
}

static void expect_no_such_parameter(deburr *d, int number) {
    deburr_status status = deburr_set(d, (deburr_parameter)number, 0.5f);
    expect(status == DEBURR_ERROR_PARAMETER, "parameter %d: %s", number, deburr_strerror(status));
    expect(deburr_get(d, (deburr_parameter)number) == 0, "parameter %d has a value", number);
    deburr_range range;
    status = deburr_parameter_range(&range, (deburr_parameter)number, 48000);
    expect(status == DEBURR_ERROR_PARAMETER, "parameter %d has a range", number);
    expect(!deburr_parameter_name(number), "parameter %d has a name", number);
}

void check_parameters(const trial *t) {
    enum { FRAMES = 300 };
    deburr *pair[] = {instance_open_at(t->config, 48000), instance_open_at(t->config, 48000)};
    for (deburr_parameter p = DEBURR_DRIVE; p < COUNT(ranges); p++) {
        expect_described(p);
        expect_value(pair[0], p, ranges[p].initial);
        const float good[] = {ranges[p].lowest, ranges[p].highest, ranges[p].initial};
        for (size_t i = 0; i < COUNT(good); i++) {
            instance_set(pair[0], p, good[i]);
            expect_value(pair[0], p, good[i]);
        }
    }
    /* Refusals come in the middle of glides, which they must not restart. */
    const float *in = noise_signal(t->noise, 0, FRAMES);
    for (size_t i = 0; i < 2; i++) {
        instance_run(pair[i], in, FRAMES);
        for (deburr_parameter p = DEBURR_DRIVE; p < COUNT(ranges); p++) {
            instance_set(pair[i], p, ranges[p].usual);
            expect_value(pair[i], p, ranges[p].usual);
        }
        instance_run(pair[i], in, FRAMES);
    }
    for (deburr_parameter p = DEBURR_DRIVE; p < COUNT(ranges); p++)
        expect_refusals(pair[0], p);
    expect_no_such_parameter(pair[0], -1);
    expect_no_such_parameter(pair[0], (int)COUNT(ranges));
    expect_cutoff_rounded_down();
    expect_bits("after refused values", in, instance_run(pair[0], in, FRAMES),
                instance_run(pair[1], in, FRAMES), FRAMES);
}
