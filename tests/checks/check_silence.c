/* Silence, and the two ways back to it: the tail and a reset. */
#include "checks.h"
#include "scene.h"

#include <math.h>

void check_silence(const trial *t) {
    enum { REST = 8, BURST = 4 };
    deburr *d = instance_open_at(t->config, SCENE_RATE);
    size_t glide = (size_t)lround(SCENE_RATE * DEBURR_GLIDE_SECONDS) + REST;
    size_t frames = glide + BURST + deburr_tail(d) + REST;
    float *in = floats(frames);
    instance_set(d, DEBURR_BIAS, noise_any_scale(t->noise, -6, 8));
    expect_within("silence at a bias", in, instance_run(d, in, REST), 0, REST);

    instance_set(d, DEBURR_BIAS, noise_sample(t->noise, 1));
    instance_set(d, DEBURR_DRIVE, 7);
    instance_set(d, DEBURR_LEVEL, 1000);
    instance_set(d, DEBURR_MIX, 0.75f);
    for (size_t i = glide; i < glide + BURST; i++)
        in[i] = noise_any_scale(t->noise, -2, 0);
    float *out = instance_run(d, in, frames);
    expect_within("silence while the bias glides", in, out, 0, glide);
    expect_within("after the tail", in + frames - REST, out + frames - REST, 0, REST);
    double heard = 0;
    for (size_t i = glide; i < frames; i++)
        heard += fabsf(out[i]);
    expect(heard > 0, "the burst before the tail never came out");
}

void check_reset(const trial *t) {
    static const float targets[] = {5, -0.4f, 0.8f, 0.7f, 0.9f, 30, 0};
    scene s = scene_make(t->noise, scene_length(t->config, true));
    deburr *fresh = instance_open_at(t->config, SCENE_RATE);
    deburr *used = instance_open_at(t->config, SCENE_RATE);
    scene_render(&s, used);
    for (size_t i = 0; i < COUNT(targets); i++) {
        instance_set(fresh, (deburr_parameter)i, targets[i]);
        instance_set(used, (deburr_parameter)i, targets[i]);
    }
    instance_run(used, s.in, 5); /* so that the reset falls inside the glides */
    expect_bits("a reset instance against a new one", s.in, instance_rerun(used, s.in, s.frames),
                instance_run(fresh, s.in, s.frames), s.frames);

    const float *silence = floats(s.frames);
    deburr_reset(used);
    expect_within("silence through every stage, gliding", silence,
                  scene_render(&(scene){silence, s.frames}, used), 0, s.frames);
}
