/* Defaults, ranges, and that a refused value changes nothing. */
#include "checks.h"

#include <math.h>

static const struct {
    float initial, lowest, highest, usual;
} ranges[PARAMETER_COUNT] = {
    [DEBURR_DRIVE] = {1, 0, 1e6f, 4},          [DEBURR_BIAS] = {0, -1000, 1000, 0.2f},
    [DEBURR_LEVEL] = {1, 0, 1e6f, 0.9f},       [DEBURR_MIX] = {1, 0, 1, 0.8f},
    [DEBURR_CEILING] = {0, 1e-6f, 1e6f, 0.7f}, [DEBURR_DC_CUTOFF] = {0, 0, 48000 / 4.0f, 50},
    [DEBURR_GLIDE] = {0.01f, 0, 10, 0.02f},
};

static void expect_value(const deburr *d, deburr_parameter parameter, float want) {
    float got = deburr_get(d, parameter);
    expect(got == want, "%s reads %.9g, not %.9g", parameter_name(parameter), got, want);
}

static void expect_refusals(deburr *d, deburr_parameter parameter) {
    const float bad[] = {NAN, INFINITY, -INFINITY, nextafterf(ranges[parameter].lowest, -INFINITY),
                         nextafterf(ranges[parameter].highest, INFINITY)};
    float before = deburr_get(d, parameter);
    for (size_t i = 0; i < COUNT(bad); i++) {
        deburr_status status = deburr_set(d, parameter, bad[i]);
        expect(status == DEBURR_ERROR_VALUE, "%s %.9g: %s", parameter_name(parameter), bad[i],
               deburr_strerror(status));
        expect_value(d, parameter, before);
    }
}

static void expect_no_such_parameter(deburr *d, int number) {
    deburr_status status = deburr_set(d, (deburr_parameter)number, 0.5f);
    expect(status == DEBURR_ERROR_PARAMETER, "parameter %d: %s", number, deburr_strerror(status));
    expect(deburr_get(d, (deburr_parameter)number) == 0, "parameter %d has a value", number);
}

void check_parameters(const trial *t) {
    enum { FRAMES = 300 };
    deburr *pair[] = {instance_open_at(t->config, 48000), instance_open_at(t->config, 48000)};
    for (deburr_parameter p = DEBURR_DRIVE; p <= DEBURR_GLIDE; p++) {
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
        for (deburr_parameter p = DEBURR_DRIVE; p <= DEBURR_GLIDE; p++) {
            instance_set(pair[i], p, ranges[p].usual);
            expect_value(pair[i], p, ranges[p].usual);
        }
        instance_run(pair[i], in, FRAMES);
    }
    for (deburr_parameter p = DEBURR_DRIVE; p <= DEBURR_GLIDE; p++)
        expect_refusals(pair[0], p);
    expect_no_such_parameter(pair[0], -1);
    expect_no_such_parameter(pair[0], PARAMETER_COUNT);
    expect_bits("after refused values", in, instance_run(pair[0], in, FRAMES),
                instance_run(pair[1], in, FRAMES), FRAMES);
}
