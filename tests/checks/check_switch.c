/* deburr_switch, held to instances that never switch. */
#include "checks.h"
#include "curves.h"
#include "scene.h"
#include "spectrum.h"

#include <math.h>
#include <string.h>

/* Longer than two whole switches at SCENE_RATE. */
enum { SETTLED = 1000, COMPARED = 200, MOST = 8 };

static deburr_config switchable(const trial *t, int filter, double rate) {
    deburr_config config = *t->config;
    config.filter = (deburr_filter)filter;
    config.max_oversample = MOST;
    config.sample_rate = rate;
    return config;
}

static deburr_config any_choice(deburr_config config, noise *source) {
    do {
        config.shaper = deburr_shaper_name(noise_index(source, table_shaper_count()));
        config.method = (deburr_method)(noise_index(source, 2) * noise_index(source, 5));
        config.order = noise_integer(source, 0, DEBURR_MAX_ORDER);
        config.delay = noise_integer(source, 0, DEBURR_MAX_ORDER + 1);
        config.oversample = 1 << noise_integer(source, 0, 3);
        config.equalize = noise_index(source, 2);
    } while (deburr_size(NULL, &config) != DEBURR_OK);
    return config;
}

static void switch_to(deburr *d, const deburr_config *config) {
    deburr_status status = deburr_switch(d, config);
    if (status != DEBURR_OK)
        fail("deburr_switch: %s", deburr_strerror(status));
}

static deburr *with_stages(deburr *d) {
    instance_set(d, DEBURR_DRIVE, 3);
    instance_set(d, DEBURR_BIAS, 0.2f);
    instance_set(d, DEBURR_SHAPE, 0.3f);
    instance_set(d, DEBURR_MIX, 0.6f);
    instance_set(d, DEBURR_AUTO_GAIN, 0.5f);
    return d;
}

/* From frame `from` on, the output is that of an instance made for the choice, but later. */
static void expect_choice(deburr *d, deburr_config choice, const float *in, size_t from) {
    float *got = instance_run(d, in, SETTLED + COMPARED);
    choice.max_oversample = 0;
    deburr *fixed = with_stages(instance_open(&choice));
    size_t wait = (size_t)(deburr_latency(d) - floor(deburr_latency(fixed) + 0.5));
    if (!expect(wait < 100, "a latency of %g against %g", deburr_latency(d), deburr_latency(fixed)))
        return;
    float *want = floats(SETTLED + COMPARED + wait);
    deburr_process_mono(fixed, in, want + wait, SETTLED + COMPARED);
    expect_bits("after a switch", in + from, got + from, want + from, SETTLED + COMPARED - from);
    expect(!strcmp(deburr_kernel_name(d), deburr_kernel_name(fixed)), "still named %s",
           deburr_kernel_name(d));
    expect(deburr_tail(d) >= deburr_tail(fixed) + wait, "a tail of %zu", deburr_tail(d));
}

void check_switch_arrives(const trial *t) {
    const float *in = noise_signal(t->noise, 0, SETTLED + COMPARED);
    for (int filter = 0; deburr_filter_name(filter); filter++) {
        deburr_config config = switchable(t, filter, SCENE_RATE);
        config.bandwidth = noise_index(t->noise, 2) ? 0 : SCENE_RATE / 5;
        deburr *d = with_stages(instance_open(&config));
        double latency = deburr_latency(d);
        expect(latency == floor(latency), "a latency of %g", latency);
        for (int round = 0; round < (t->brief ? 6 : 60); round++) {
            deburr_config passed = any_choice(config, t->noise),
                          last = any_choice(config, t->noise);
            switch_to(d, &passed);
            instance_run(d, in, noise_index(t->noise, 300));
            bool at_once = round % 3 == 2;
            if (at_once && round % 2)
                deburr_reset(d);
            switch_to(d, &last);
            if (at_once && !(round % 2))
                deburr_reset(d);
            expect_choice(d, last, in, at_once ? 0 : SETTLED);
            expect(deburr_latency(d) == latency, "the latency moved to %g", deburr_latency(d));
        }
    }
}

/* The scene with auto gain, and a switch at each of its changes, in calls of up to `longest`. */
static float *render_switching(deburr_config config, const scene *s, noise choices, noise *cuts,
                               size_t longest) {
    deburr *d = instance_open(&config);
    float *out = floats(s->frames);
    for (size_t done = 0; done < s->frames;) {
        size_t end = done + scene_cue(s, d, done);
        deburr_config next = any_choice(config, &choices);
        switch_to(d, &next);
        instance_set(d, DEBURR_AUTO_GAIN, (float)noise_index(&choices, 3) / 2);
        for (size_t frames; done < end; done += frames) {
            frames = 1 + noise_index(cuts, longest);
            frames = frames < end - done ? frames : end - done;
            deburr_process_mono(d, s->in + done, out + done, frames);
        }
    }
    return out;
}

void check_switch_blocks(const trial *t) {
    for (int round = 0; round < (t->brief ? 2 : 12); round++) {
        deburr_config config = switchable(t, round % 2, 4 * SCENE_RATE);
        scene s = scene_make(t->noise, 5000);
        noise choices = *t->noise;
        float *want = render_switching(config, &s, choices, t->noise, 100000);
        expect_bits("small blocks against large", s.in,
                    render_switching(config, &s, choices, t->noise, round % 4 < 2 ? 3 : 70), want,
                    s.frames);
    }
}

/* Between equalised settings, an unclipped tone stays the delayed input to 0.06 dB. */
static void expect_steady_tone(const trial *t, size_t cycles) {
    enum { BLOCK = 700, BLOCKS = 12, FRAMES = BLOCK * BLOCKS };
    deburr_config config = switchable(t, DEBURR_FILTER_LINEAR_PHASE, 44100);
    config.shaper = "hardclip";
    deburr *d = instance_open(&config);
    instance_set(d, DEBURR_DRIVE, 0.125f);
    instance_set(d, DEBURR_LEVEL, 8);
    float *in = spectrum_tone(cycles, 441, FRAMES), *error = floats(FRAMES);
    for (size_t done = 0; done < FRAMES; done += BLOCK) {
        deburr_process_mono(d, in + done, error + done, BLOCK);
        config.order = noise_integer(t->noise, 0, DEBURR_MAX_ORDER);
        config.oversample = 1 << noise_integer(t->noise, config.order > 0, 3);
        switch_to(d, &config);
    }
    for (size_t i = BLOCK; i < FRAMES; i++)
        error[i] -= in[i - instance_lag(d)];
    expect_within("a tone through switches", in + BLOCK, error + BLOCK, pow(10, 0.06 / 20) - 1,
                  FRAMES - BLOCK);
}

/* On a constant input the output is the fade itself, so its steps and corners can be read off. */
static void expect_smooth_fade(const trial *t, int filter) {
    enum { FRAMES = 1200, FADE = 480 };
    deburr_config config = switchable(t, filter, 48000);
    config.shaper = "hardclip";
    deburr *d = instance_open(&config);
    float *in = floats(FRAMES);
    for (size_t i = 0; i < FRAMES; i++)
        in[i] = 1;
    instance_run(d, in, FRAMES);
    config.shaper = "tanh";
    config.oversample = 2;
    switch_to(d, &config);
    float *out = instance_run(d, in, FRAMES), *corners = floats(FRAMES);
    double fall = 1 - tanh(1);
    expect(fabs(out[0] - 1.0) < 0.01 && fabs(out[FRAMES - 1] - tanh(1)) < 0.01, "from %g to %g",
           out[0], out[FRAMES - 1]);
    for (size_t i = 2; i < FRAMES; i++)
        corners[i] = out[i] - 2 * out[i - 1] + out[i - 2];
    expect_within("the fade's second difference", in, corners, 4 * fall / (FADE * FADE) + 1e-6,
                  FRAMES);
}

void check_switch_clicks(const trial *t) {
    static const size_t cycles[] = {10, 101, 199};
    for (size_t i = 0; i < COUNT(cycles); i++)
        expect_steady_tone(t, cycles[i]);
    for (int filter = 0; deburr_filter_name(filter); filter++)
        expect_smooth_fade(t, filter);
}

#define EXPECT_REFUSAL(field, value, status)                                                       \
    do {                                                                                           \
        deburr_config changed = config;                                                            \
        changed.field = value;                                                                     \
        expect(deburr_switch(pair[0], &changed) == (status),                                       \
               #field " = " #value " is not " #status);                                            \
    } while (0)

void check_switch_refusals(const trial *t) {
    deburr_config config = switchable(t, DEBURR_FILTER_LINEAR_PHASE, SCENE_RATE);
    deburr *pair[] = {instance_open(&config), instance_open(&config)};
    const float *in = noise_signal(t->noise, 1, SETTLED);
    for (config.order = 0; config.order < 2; config.order++)
        for (size_t i = 0; i < 2; i++) {
            instance_run(pair[i], in, 10);
            switch_to(pair[i], &config);
        }
    EXPECT_REFUSAL(size, 3, DEBURR_ERROR_CONFIG_SIZE);
    EXPECT_REFUSAL(shaper, "none", DEBURR_ERROR_SHAPER);
    EXPECT_REFUSAL(method, (deburr_method)-1, DEBURR_ERROR_METHOD);
    EXPECT_REFUSAL(order, 4, DEBURR_ERROR_ORDER);
    EXPECT_REFUSAL(oversample, 3, DEBURR_ERROR_OVERSAMPLE);
    EXPECT_REFUSAL(oversample, 2 * MOST, DEBURR_ERROR_OVERSAMPLE);
    EXPECT_REFUSAL(filter, DEBURR_FILTER_LOW_LATENCY, DEBURR_ERROR_FILTER);
    EXPECT_REFUSAL(channels, 2, DEBURR_ERROR_CHANNELS);
    EXPECT_REFUSAL(isa, DEBURR_ISA_AUTO, DEBURR_ERROR_ISA);
    EXPECT_REFUSAL(sample_rate, 44100, DEBURR_ERROR_SAMPLE_RATE);
    EXPECT_REFUSAL(max_oversample, 4, DEBURR_ERROR_MAX_OVERSAMPLE);
    EXPECT_REFUSAL(bandwidth, 100, DEBURR_ERROR_BANDWIDTH);
    EXPECT_REFUSAL(true_peak, true, DEBURR_ERROR_TRUE_PEAK);
    expect(deburr_switch(pair[0], NULL) == DEBURR_ERROR_NULL, "switched to NULL");
    expect(deburr_switch(instance_open(t->config), t->config) == DEBURR_ERROR_MAX_OVERSAMPLE,
           "switched with no room for it");
    expect_bits("after refused switches", in, instance_run(pair[0], in, SETTLED),
                instance_run(pair[1], in, SETTLED), SETTLED);
}

/* A new curve for every block. Each is overwritten as soon as the instance lets go of it. */
void check_switch_curves(const trial *t) {
    enum { SLOTS = 4, BYTES = 1 << 15, BLOCK = 32, BLOCKS = 100 };
    deburr_config config = switchable(t, DEBURR_FILTER_LINEAR_PHASE, SCENE_RATE);
    deburr *d = instance_open(&config);
    char *memory = buffer(SLOTS, BYTES);
    deburr_curve *slots[SLOTS] = {NULL};
    float *in = floats(SETTLED), height = 0;
    for (size_t i = 0; i < SETTLED; i++)
        in[i] = 4;
    float heard = instance_run(d, in, SETTLED)[SETTLED - 1];
    for (int block = 0; block < BLOCKS; block++) {
        size_t spare = SLOTS;
        for (size_t i = 0; i < SLOTS; i++)
            if (!deburr_uses_curve(d, slots[i])) {
                spare = i;
                slots[i] = NULL;
                memset(memory + i * BYTES, 0xff, BYTES);
            }
        if (!expect(spare < SLOTS, "more than three curves are in use"))
            return;
        height = 1 + (float)block / BLOCKS;
        const float points[] = {-height, height};
        deburr_curve_config drawn = deburr_curve_config_default();
        drawn.y = points;
        drawn.count = COUNT(points);
        deburr_curve_init(&slots[spare], &drawn, memory + spare * BYTES, BYTES);
        config.curve = slots[spare];
        switch_to(d, &config);
        expect(deburr_uses_curve(d, config.curve), "a waiting curve is not in use");
        float now = instance_run(d, in, BLOCK)[BLOCK - 1];
        expect(now > heard - 0.01 && now > height - 0.25, "%g, under a height of %g", now, height);
        heard = now;
    }
    heard = instance_run(d, in, SETTLED)[SETTLED - 1];
    expect(fabsf(heard - height) < 0.01f, "it ends at %g, not %g", heard, height);
    for (size_t i = 0; i < SLOTS; i++)
        expect(deburr_uses_curve(d, slots[i]) == (slots[i] == config.curve), "slot %zu", i);
}
