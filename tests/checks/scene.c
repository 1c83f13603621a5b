#include "scene.h"

#include "buffers.h"
#include "instance.h"
#include "report.h"

enum { BURST = 12 };

static const struct {
    size_t percent;
    deburr_parameter parameter;
    float value;
} score[] = {
    {0, DEBURR_DRIVE, 3},       {15, DEBURR_SHAPE, 0.4f},   {44, DEBURR_SHAPE, 1},
    {45, DEBURR_BIAS, 0.3f},    {47, DEBURR_LEVEL, 0.7f},   {49, DEBURR_MIX, 0.6f},
    {51, DEBURR_DC_CUTOFF, 40}, {53, DEBURR_CEILING, 0.6f}, {55, DEBURR_DRIVE, 20},
    {56, DEBURR_DRIVE, 1.7f},   {62, DEBURR_SHAPE, 0.1f},   {70, DEBURR_BIAS, -1.2f},
    {71, DEBURR_DC_CUTOFF, 0},  {72, DEBURR_CEILING, 0},    {73, DEBURR_MIX, 0},
    {86, DEBURR_MIX, 1},        {87, DEBURR_BIAS, 0},       {88, DEBURR_LEVEL, 1},
    {89, DEBURR_GLIDE, 0},      {90, DEBURR_LEVEL, 5},      {91, DEBURR_DRIVE, 0},
};

size_t scene_length(const deburr_config *config, bool brief) {
    return brief ? 100 + 400 / (size_t)config->oversample : 160 + 2400 / (size_t)config->oversample;
}

scene scene_make(noise *source, size_t frames) {
    float *in = floats(frames);
    int exponent = 0;
    bool silent = false;
    for (size_t i = 0; i < frames; i++) {
        if (i % BURST == 0) {
            exponent = noise_index(source, 12) ? noise_integer(source, -4, 1)
                                               : noise_integer(source, -90, 20);
            silent = i && !noise_index(source, 12);
        }
        if (silent)
            continue;
        bool held = i && !noise_index(source, 6);
        in[i] = held ? in[i - 1] : noise_sample(source, exponent);
    }
    return (scene){in, frames};
}

size_t scene_cue(const scene *s, deburr *d, size_t frame) {
    for (size_t i = 0; i < COUNT(score); i++) {
        size_t due = s->frames * score[i].percent / 100;
        if (due > frame)
            return due - frame;
        if (due == frame)
            instance_set(d, score[i].parameter, score[i].value);
    }
    return s->frames - frame;
}

float *scene_render(const scene *s, deburr *d) {
    float *out = floats(s->frames);
    for (size_t done = 0; done < s->frames;) {
        size_t frames = scene_cue(s, d, done);
        deburr_process_mono(d, s->in + done, out + done, frames);
        done += frames;
    }
    return out;
}

float *scene_comparable(float *out, size_t frames) {
    for (size_t i = 0; i < frames; i++)
        if (out[i] > -1e-30f && out[i] < 1e-30f)
            out[i] = 0;
    return out;
}
