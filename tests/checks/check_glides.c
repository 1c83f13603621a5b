/* Parameter changes: ramps that start on time, end on the value, and never click. */
#include "checks.h"

#include <math.h>

enum { GLIDE = 24, REST = 8 };

/* Rounding stays far below this, and a ramp that is one frame off is far above. */
static const double ramp_tolerance = 5e-5;
/* Gains follow the exponential to 0.03 dB. One frame off is ten times that. */
static const double gain_tolerance = 0.00345;

typedef struct change {
    deburr_parameter parameter;
    float from;
    float to;
} change;

typedef struct take {
    deburr *d;
    const float *in;
    size_t start; /* the first frame after the change */
    size_t glide;
    size_t frames;
} take;

static double ramp(const take *k, double from, double to, size_t frame) {
    if (frame < k->start)
        return from;
    size_t steps = frame - k->start + 1;
    return steps < k->glide ? from + (to - from) * (double)steps / (double)k->glide : to;
}

/* Even in decibels, or to and from 0 a line. */
static double gain_ramp(const take *k, change c, size_t frame) {
    if (c.from == 0 || c.to == 0)
        return ramp(k, c.from, c.to, frame);
    return exp(ramp(k, log((double)c.from), log((double)c.to), frame));
}

static size_t level_delay(const deburr *d) {
    return (size_t)lround(deburr_latency(d));
}

/* Leaves the parameter as it was, for the next reset. */
static float *play(const take *k, change c) {
    float original = deburr_get(k->d, c.parameter);
    float *out = floats(k->frames);
    instance_set(k->d, c.parameter, c.from);
    deburr_reset(k->d);
    deburr_process_mono(k->d, k->in, out, k->start);
    instance_set(k->d, c.parameter, c.to);
    deburr_process_mono(k->d, k->in + k->start, out + k->start, k->frames - k->start);
    instance_set(k->d, c.parameter, original);
    return out;
}

static float *play_steady(const take *k, deburr_parameter parameter, float value) {
    return play(k, (change){parameter, value, value});
}

static float *expect_glide(const take *k, change c, const double *want) {
    double *tolerance = doubles(k->frames);
    for (size_t i = 0; i < k->frames; i++)
        tolerance[i] = ramp_tolerance;
    float *got = play(k, c);
    expect_near(deburr_parameter_name((int)c.parameter), k->in, got, want, tolerance, k->frames);
    return got;
}

/* The gain of each frame, from a constant through a wire. `k` gives the timing. */
static float *drive_gains(const trial *t, take k, change c) {
    deburr_config wire = *t->config;
    wire.shaper = "halfrect";
    wire.method = DEBURR_METHOD_ADAA;
    wire.order = 0;
    wire.oversample = 1;
    k.d = instance_open_at(&wire, (double)k.glide / DEBURR_GLIDE_SECONDS);
    float *ones = floats(k.frames);
    double *want = doubles(k.frames);
    double *tolerance = doubles(k.frames);
    for (size_t i = 0; i < k.frames; i++) {
        ones[i] = 1;
        want[i] = gain_ramp(&k, c, i);
        tolerance[i] = gain_tolerance * want[i] + 1e-12;
    }
    k.in = ones;
    float *gains = play(&k, c);
    expect_near("the drive", ones, gains, want, tolerance, k.frames);
    return gains;
}

static void expect_drive_glide(const trial *t, const take *k) {
    change c = {DEBURR_DRIVE, 0.5f, 3};
    float *driven = drive_gains(t, *k, c);
    report_kernel(deburr_kernel_name(k->d), t->config);
    for (size_t i = 0; i < k->frames; i++)
        driven[i] *= k->in[i];
    float *out = instance_rerun(k->d, driven, k->frames);
    double *want = doubles(k->frames);
    for (size_t i = 0; i < k->frames; i++)
        want[i] = out[i];
    expect_glide(k, c, want);
}

static void expect_level_glide(const take *k, const float *wet, change c) {
    take late = *k;
    late.start += level_delay(k->d);
    double *want = doubles(k->frames);
    double *tolerance = doubles(k->frames);
    for (size_t i = 0; i < k->frames; i++) {
        bool glides = i >= late.start && i + 1 < late.start + late.glide;
        want[i] = wet[i] * gain_ramp(&late, c, i);
        tolerance[i] = fabs(want[i]) * (glides ? gain_tolerance : 1e-7);
    }
    expect_near("the level", k->in, play(k, c), want, tolerance, k->frames);
}

static void expect_mix_glide(const take *k, const float *wet, change c) {
    const float *dry = play_steady(k, DEBURR_MIX, 0);
    double *want = doubles(k->frames);
    for (size_t i = 0; i < k->frames; i++)
        want[i] = dry[i] + (wet[i] - dry[i]) * ramp(k, c.from, c.to, i);
    expect_glide(k, c, want);
}

/* It is the reciprocal that glides, and off is a reciprocal of 0. */
static void expect_ceiling_glide(const take *k, const float *wet, change c) {
    double *want = doubles(k->frames);
    for (size_t i = 0; i < k->frames; i++) {
        double inverse = ramp(k, c.from > 0 ? 1 / c.from : 0, c.to > 0 ? 1 / c.to : 0, i);
        want[i] = wet[i] / fmax(1, fabsf(wet[i]) * inverse);
    }
    const float *got = expect_glide(k, c, want);
    size_t end = k->start + k->glide - 1;
    if (c.to > 0)
        expect_within("after the ceiling's glide", k->in + end, got + end, c.to, k->frames - end);
    if (c.from > 0 && c.to > 0)
        expect_within("while the ceiling glides", k->in, got, fmaxf(c.from, c.to), k->frames);
}

/* How the bias moves between frames is the kernel's affair, but not where it ends. */
static void expect_bias_glide(const trial *t, take k) {
    change c = {DEBURR_BIAS, -0.5f, 0.75f};
    if (t->config->oversample == 1 && t->kernel->method->window(t->config) == 1) {
        double *want = doubles(k.frames);
        for (size_t i = 0; i < k.frames; i++) {
            double bias = ramp(&k, c.from, c.to, i);
            want[i] = shaper_value(&t->kernel->shaper, k.in[i] + bias) -
                      shaper_value(&t->kernel->shaper, bias);
        }
        expect_glide(&k, c, want);
    }
    k.start = 1;
    size_t settled = k.start + k.glide + deburr_tail(k.d);
    k.frames = settled + REST;
    k.in = noise_signal(t->noise, 0, k.frames);
    expect_bits("after the bias glide", k.in + settled, play(&k, c) + settled,
                play_steady(&k, c.parameter, c.to) + settled, REST);
}

void check_glides(const trial *t) {
    static const change mixes[] = {{DEBURR_MIX, 1, 0}, {DEBURR_MIX, 0, 1}, {DEBURR_MIX, 1, 0.3f}};
    static const change ceilings[] = {{DEBURR_CEILING, 0, 0.11f},
                                      {DEBURR_CEILING, 0.11f, 0},
                                      {DEBURR_CEILING, 0.3f, 0.07f},
                                      {DEBURR_CEILING, 0.07f, 0.3f}};
    deburr *d = instance_open_at(t->config, GLIDE / DEBURR_GLIDE_SECONDS);
    /* Late enough for the signal to have arrived, and long enough for a drive change to. */
    size_t start = instance_lag(d) + 1 + noise_index(t->noise, 16);
    size_t frames = start + GLIDE + instance_lag(d) + REST;
    take k = {d, noise_signal(t->noise, 0, frames), start, GLIDE, frames};
    expect_drive_glide(t, &k);
    expect_bias_glide(t, k);
    const float *wet = instance_rerun(d, k.in, k.frames);
    expect_level_glide(&k, wet, (change){DEBURR_LEVEL, 2, 0.25f});
    k.frames = start + GLIDE + REST;
    /* The rows cover the directions between them. */
    expect_mix_glide(&k, wet, mixes[noise_index(t->noise, COUNT(mixes))]);
    expect_ceiling_glide(&k, wet, ceilings[noise_index(t->noise, COUNT(ceilings))]);
}

/* A second change starts from wherever the first has got to, though it has not been heard yet. */
static void expect_interrupted_glide(const trial *t) {
    deburr *d = instance_open_at(t->config, GLIDE / DEBURR_GLIDE_SECONDS);
    size_t start = instance_lag(d) + REST;
    size_t heard = start + level_delay(d);
    size_t frames = heard + GLIDE + REST;
    take k = {d, noise_signal(t->noise, 0, frames), heard, GLIDE, frames};
    const float *wet = instance_run(d, k.in, frames);
    float *out = floats(frames);
    instance_rerun(d, k.in, start - GLIDE / 4);
    instance_set(d, DEBURR_LEVEL, 16); /* a quarter of the way is 2 */
    instance_run(d, k.in + start - GLIDE / 4, GLIDE / 4);
    instance_set(d, DEBURR_LEVEL, 0);
    deburr_process_mono(d, k.in + start, out + start, frames - start);
    double *want = doubles(frames - heard);
    double *tolerance = doubles(frames - heard);
    for (size_t i = heard; i < frames; i++) {
        want[i - heard] = wet[i] * ramp(&k, 2, 0, i);
        tolerance[i - heard] = i + 1 < heard + GLIDE ? ramp_tolerance : 0;
    }
    expect_near("an interrupted glide", k.in + heard, out + heard, want, tolerance, frames - heard);
}

/* Between the extremes, to and from silence, and for longer than one segment can be. */
static void expect_gain_laws(const trial *t) {
    static const struct {
        float from, to;
        size_t glide;
    } cases[] = {{1e-6f, 1e6f, 480}, {1e6f, 1e-6f, 7}, {1, 1.001f, 480}, {0, 4, 480},
                 {4, 0, 480},        {1, 1.5f, 70000}, {0, 1, 70000}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        take k = {NULL, NULL, 3, cases[i].glide, cases[i].glide + REST};
        drive_gains(t, k, (change){DEBURR_DRIVE, cases[i].from, cases[i].to});
    }
}

/* The commonest gesture on a distortion: more drive, and as much less level. */
static void expect_steady_through_gesture(const trial *t, deburr_filter filter, size_t block) {
    enum { PERIOD = 48, START = 10 * PERIOD, MOVE = 10 * PERIOD, FRAMES = 35 * PERIOD };
    const float quiet = 0.001f;
    deburr_config config = *t->config;
    config.filter = filter;
    deburr *d = instance_open_at(&config, 48000);
    float *in = floats(FRAMES);
    float *out = floats(FRAMES);
    for (size_t i = 0; i < FRAMES; i++)
        in[i] = quiet * (float)sin(2 * acos(-1) * (double)i / PERIOD);
    for (size_t i = 0; i < FRAMES; i += block) {
        double way = fmin(fmax(((double)(i + block) - START) / MOVE, 0), 1);
        float gain = (float)pow(10, 24 * way / 20);
        instance_set(d, DEBURR_DRIVE, gain);
        instance_set(d, DEBURR_LEVEL, 1 / gain);
        deburr_process_mono(d, in + i, out + i, i + block < FRAMES ? block : FRAMES - i);
    }
    for (size_t i = START / 2; i + PERIOD <= FRAMES; i += PERIOD / 4) {
        double power = 0;
        for (size_t j = 0; j < PERIOD; j++)
            power += 2.0 * out[i + j] * out[i + j] / PERIOD;
        double change = 10 * log10(power / quiet / quiet);
        if (!expect(fabs(change) < 0.5, "in blocks of %zu the tone moves by %.2f dB at frame %zu",
                    block, change, i))
            return;
    }
}

static void expect_glide_of(const trial *t, deburr *d, size_t glide) {
    size_t start = instance_lag(d) + REST;
    size_t frames = start + level_delay(d) + glide + REST;
    take k = {d, noise_signal(t->noise, 0, frames), start, glide, frames};
    expect_level_glide(&k, instance_run(d, k.in, frames), (change){DEBURR_LEVEL, 2, 0.25f});
    expect_mix_glide(&k, instance_rerun(d, k.in, frames), (change){DEBURR_MIX, 1, 0.3f});
}

void check_glide_length(const trial *t) {
    static const double rates[] = {1, 140, 160, 8000, 22050, 22080, 44100, 48000, 192000};
    static const float seconds[] = {0, 0.001f, 0.05f};
    for (size_t i = 0; i < COUNT(rates); i++)
        expect_glide_of(t, instance_open_at(t->config, rates[i]),
                        (size_t)lround(rates[i] * DEBURR_GLIDE_SECONDS));
    for (size_t i = 0; i < COUNT(seconds); i++) {
        deburr *d = instance_open_at(t->config, 48000);
        instance_set(d, DEBURR_GLIDE, seconds[i]);
        expect_glide_of(t, d, (size_t)lround(48000.0 * seconds[i]));
    }
    expect_interrupted_glide(t);
    expect_gain_laws(t);
    for (deburr_filter filter = 0; deburr_filter_name((int)filter); filter++) {
        expect_steady_through_gesture(t, filter, 480);
        expect_steady_through_gesture(t, filter, 1);
    }
}

/* On a constant input, all movement of the output is the change's doing. A jump would make it in
 * one or two frames. */
static void expect_no_click(const take *k, change c) {
    const float *out = play(k, c);
    float low = out[k->start - 1];
    float high = low;
    float steepest = 0;
    for (size_t i = k->start; i < k->frames; i++) {
        low = fminf(low, out[i]);
        high = fmaxf(high, out[i]);
        steepest = fmaxf(steepest, fabsf(out[i] - out[i - 1]));
    }
    expect(high - low > 0.01f && steepest <= 6 * (high - low) / (float)k->glide,
           "%s from %g to %g moves the output by %g, and by %g in one frame",
           deburr_parameter_name((int)c.parameter), c.from, c.to, high - low, steepest);
}

void check_clicks(const trial *t) {
    static const change changes[] = {
        {DEBURR_DRIVE, 1, 3}, {DEBURR_BIAS, 0, 1},       {DEBURR_LEVEL, 1, 0},
        {DEBURR_MIX, 1, 0},   {DEBURR_CEILING, 0, 0.3f}, {DEBURR_DC_CUTOFF, 0, 30},
    };
    enum { SLOW_GLIDE = 96 };
    if (t->config->oversample > (t->brief ? 2 : 4))
        return;
    deburr *d = instance_open_at(t->config, SLOW_GLIDE / DEBURR_GLIDE_SECONDS);
    size_t start = deburr_tail(d) + SLOW_GLIDE;
    size_t frames = start + 2 * SLOW_GLIDE + instance_lag(d);
    float *in = floats(frames);
    for (size_t i = 0; i < frames; i++)
        in[i] = 0.75f;
    take k = {d, in, start, SLOW_GLIDE, frames};
    for (size_t i = 0; i < COUNT(changes); i++) {
        expect_no_click(&k, changes[i]);
        expect_no_click(&k, (change){changes[i].parameter, changes[i].to, changes[i].from});
    }
}
