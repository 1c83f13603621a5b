/* Short calls of many channels, whose lanes run across the channels, against long planar ones. */
#include "checks.h"
#include "scene.h"

#include <string.h>

typedef struct choir {
    size_t channels, frames;
    const float *in; /* planar, as are all signals here */
} choir;

static choir choir_make(noise *source, size_t channels, size_t frames) {
    float *in = floats(channels * frames);
    for (size_t c = 0; c < channels; c++)
        memcpy(in + c * frames, scene_make(source, frames).in, frames * sizeof *in);
    return (choir){channels, frames, in};
}

static void call_planar(deburr *d, const choir *v, float *out, size_t from, size_t frames) {
    const float *ins[DEBURR_MAX_CHANNELS];
    float *outs[DEBURR_MAX_CHANNELS];
    for (size_t c = 0; c < v->channels; c++) {
        ins[c] = v->in + c * v->frames + from;
        outs[c] = out + c * v->frames + from;
    }
    deburr_process(d, ins, outs, frames);
}

/* In place, against a guard page. */
static void call_interleaved(deburr *d, const choir *v, float *out, size_t from, size_t frames) {
    static guarded region;
    size_t count = frames * v->channels;
    guarded_reserve(&region, count * sizeof(float));
    float *samples = (float *)(void *)region.end - count;
    for (size_t i = 0; i < count; i++)
        samples[i] = v->in[i % v->channels * v->frames + from + i / v->channels];
    deburr_process_interleaved(d, samples, samples, frames);
    for (size_t i = 0; i < count; i++)
        out[i % v->channels * v->frames + from + i / v->channels] = samples[i];
}

/* Mostly single frames, with now and then a call that is long enough to change the layout back.
 * Without `cuts`, one call. */
static void play(deburr *d, const choir *v, float *out, size_t from, size_t end, noise *cuts) {
    for (size_t frames; from < end; from += frames) {
        frames = !cuts ? end : noise_index(cuts, 70) ? 1 + !noise_index(cuts, 30) : 13;
        frames = frames < end - from ? frames : end - from;
        (cuts && noise_index(cuts, 4) ? call_interleaved : call_planar)(d, v, out, from, frames);
    }
}

/* With `choices`, the instance also switches and turns its auto gain at each of the scene's cues.
 */
static float *render(deburr_config config, const choir *v, noise *cuts, noise *choices) {
    config.channels = (int)v->channels;
    config.sample_rate = SCENE_RATE;
    deburr *d = instance_open(&config);
    const scene score = {v->in, v->frames};
    float *out = floats(v->channels * v->frames);
    for (size_t done = 0, end; done < v->frames; done = end) {
        end = done + scene_cue(&score, d, done);
        if (choices) {
            instance_set(d, DEBURR_AUTO_GAIN, (float)noise_index(choices, 3) / 2);
            config.shaper = deburr_shaper_name(noise_index(choices, table_shaper_count()));
            config.order = noise_integer(choices, 0, DEBURR_MAX_ORDER);
            config.oversample = 1 << noise_index(choices, 3);
            deburr_switch(d, &config);
        }
        play(d, v, out, done, end, cuts);
    }
    return out;
}

static size_t any_count(noise *source, bool brief) {
    static const size_t counts[] = {3, 4, 5, 7, 8, 9, 16, 17, 33, DEBURR_MAX_CHANNELS};
    return counts[noise_index(source, brief ? 3 : COUNT(counts))];
}

void check_voices(const trial *t) {
    if (t->brief && t->config->oversample > 4 && noise_index(t->noise, 8))
        return;
    size_t channels = any_count(t->noise, t->brief || t->config->oversample > 8);
    choir v = choir_make(t->noise, channels, t->brief ? 150 : 260);
    expect_bits("voices against blocks", v.in, render(*t->config, &v, t->noise, NULL),
                render(*t->config, &v, NULL, NULL), v.channels * v.frames);
}

void check_live_voices(const trial *t) {
    for (int round = 0; round < (t->brief ? 3 : 18); round++) {
        deburr_config config = *t->config;
        config.shaper = deburr_shaper_name(noise_index(t->noise, table_shaper_count()));
        config.filter = (deburr_filter)noise_index(t->noise, 2);
        config.max_oversample = round % 3 ? 4 : 0;
        config.true_peak = round % 3 == 2;
        choir v = choir_make(t->noise, any_count(t->noise, t->brief), 2000);
        noise choices[] = {*t->noise, *t->noise};
        expect_bits("live voices against blocks", v.in, render(config, &v, t->noise, &choices[0]),
                    render(config, &v, NULL, &choices[1]), v.channels * v.frames);
    }
}

/* The channel goes on as if it had been silent until then, and the others as if nothing happened.
 */
void check_reset_channel(const trial *t) {
    enum { CHANNELS = 3, BEFORE = 60, FRAMES = 160 };
    if (t->config->oversample > 4)
        return;
    deburr_config config = *t->config;
    config.channels = CHANNELS;
    config.max_oversample = noise_index(t->noise, 6) ? 0 : config.oversample;
    size_t stolen = noise_index(t->noise, CHANNELS);
    choir loud = {CHANNELS, FRAMES, noise_signal(t->noise, 1, (size_t)CHANNELS * FRAMES)};
    float *in = memcpy(floats((size_t)CHANNELS * FRAMES), loud.in, sizeof *in * CHANNELS * FRAMES);
    memset(in + stolen * FRAMES, 0, BEFORE * sizeof *in);
    choir quiet = {CHANNELS, FRAMES, in};
    float *out[2];
    for (size_t resets = 0; resets < 2; resets++) {
        deburr *d = instance_open(&config);
        noise *cuts = noise_index(t->noise, 2) ? t->noise : NULL;
        out[resets] = floats((size_t)CHANNELS * FRAMES);
        instance_set(d, DEBURR_MIX, 0.7f);
        instance_set(d, DEBURR_DC_CUTOFF, 50);
        play(d, resets ? &loud : &quiet, out[resets], 0, 10, cuts);
        instance_set(d, DEBURR_BIAS, 0.4f);
        play(d, resets ? &loud : &quiet, out[resets], 10, BEFORE, cuts);
        expect(deburr_reset_channel(d, CHANNELS) == DEBURR_ERROR_NO_SUCH_CHANNEL &&
                   deburr_reset_channel(d, -1) == DEBURR_ERROR_NO_SUCH_CHANNEL,
               "a channel that does not exist was reset");
        if (resets)
            deburr_reset_channel(d, (int)stolen);
        play(d, &quiet, out[resets], BEFORE, FRAMES, cuts);
        memset(out[resets] + stolen * FRAMES, 0, BEFORE * sizeof *in);
    }
    expect_bits("after a channel's reset", in, scene_comparable(out[1], (size_t)CHANNELS * FRAMES),
                scene_comparable(out[0], (size_t)CHANNELS * FRAMES), (size_t)CHANNELS * FRAMES);
}
