/* Every channel, in any layout, is what an instance of its own would make. */
#include "checks.h"
#include "scene.h"

#include <string.h>

/* Odd channels are processed in place. */
static float **render_planar(deburr *d, const scene *scenes, size_t channels) {
    size_t length = scenes[0].frames;
    float **rendered = buffer(channels, sizeof *rendered);
    for (size_t c = 0; c < channels; c++) {
        rendered[c] = floats(length);
        if (c % 2)
            memcpy(rendered[c], scenes[c].in, length * sizeof(float));
    }
    const float **in = buffer(channels, sizeof *in);
    float **out = buffer(channels, sizeof *out);
    for (size_t done = 0; done < length;) {
        size_t frames = scene_cue(scenes, d, done);
        for (size_t c = 0; c < channels; c++) {
            out[c] = rendered[c] + done;
            in[c] = c % 2 ? out[c] : scenes[c].in + done;
        }
        deburr_process(d, in, out, frames);
        done += frames;
    }
    return rendered;
}

static float **render_interleaved(deburr *d, const scene *scenes, size_t channels, bool in_place) {
    static guarded regions[2];
    size_t length = scenes[0].frames;
    size_t bytes = length * channels * sizeof(float);
    guarded_reserve(&regions[0], bytes);
    guarded_reserve(&regions[1], bytes);
    float *in = (float *)(void *)(regions[0].end - bytes);
    float *out = in_place ? in : (float *)(void *)(regions[1].end - bytes);
    for (size_t i = 0; i < length * channels; i++)
        in[i] = scenes[i % channels].in[i / channels];
    for (size_t done = 0; done < length;) {
        size_t frames = scene_cue(scenes, d, done);
        deburr_process_interleaved(d, in + done * channels, out + done * channels, frames);
        done += frames;
    }
    float **rendered = buffer(channels, sizeof *rendered);
    for (size_t c = 0; c < channels; c++) {
        rendered[c] = floats(length);
        for (size_t i = 0; i < length; i++)
            rendered[c][i] = out[i * channels + c];
    }
    return rendered;
}

/* In place. */
static float **render_doubles(deburr *d, const scene *scenes, size_t channels) {
    size_t length = scenes[0].frames;
    double *samples = doubles(channels * length), **block = buffer(channels, sizeof *block);
    for (size_t i = 0; i < channels * length; i++)
        samples[i] = scenes[i / length].in[i % length];
    for (size_t done = 0; done < length;) {
        size_t frames = scene_cue(scenes, d, done);
        for (size_t c = 0; c < channels; c++)
            block[c] = samples + c * length + done;
        deburr_process_double(d, (const double *const *)block, block, frames);
        done += frames;
    }
    float **rendered = buffer(channels, sizeof *rendered);
    for (size_t c = 0; c < channels; c++) {
        rendered[c] = floats(length);
        for (size_t i = 0; i < length; i++)
            rendered[c][i] = (float)samples[c * length + i];
    }
    return rendered;
}

/* Tries each channel count from `fewest` to `most`, in steps of `step`. */
static void compare_layouts(const trial *t, size_t fewest, size_t most, size_t step) {
    deburr_config config = *t->config;
    config.sample_rate = SCENE_RATE;
    size_t length = scene_length(&config, true);
    scene *scenes = buffer(most, sizeof *scenes);
    float **mono = buffer(most, sizeof *mono);
    for (size_t c = 0; c < most; c++) {
        scenes[c] = scene_make(t->noise, length);
        mono[c] = scene_render(&scenes[c], instance_open(&config));
    }
    for (size_t channels = fewest; channels <= most; channels += step) {
        config.channels = (int)channels;
        float **planar = render_planar(instance_open(&config), scenes, channels);
        float **interleaved =
            render_interleaved(instance_open(&config), scenes, channels, noise_index(t->noise, 2));
        float **wide = render_doubles(instance_open(&config), scenes, channels);
        for (size_t c = 0; c < channels; c++)
            if (!expect_bits("doubles against mono", scenes[c].in, wide[c], mono[c], length) ||
                !expect_bits("planar against mono", scenes[c].in, planar[c], mono[c], length) ||
                !expect_bits("interleaved against mono", scenes[c].in, interleaved[c], mono[c],
                             length))
                return;
    }
}

void check_channels(const trial *t) {
    compare_layouts(t, 2, 2, 1);
}

void check_channel_counts(const trial *t) {
    compare_layouts(t, 1, DEBURR_MAX_CHANNELS, t->brief ? 21 : 1);
}
