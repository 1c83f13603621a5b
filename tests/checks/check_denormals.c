/* No level may make a denormal inside a kernel. The CPU's flags tell, so nothing is timed. */
#include "checks.h"
#include "float_mode.h"

#include <float.h>
#include <math.h>

enum { SOUND_FRAMES = 48 };
typedef enum sound { TONE, NOISE, CLICK, DECAY, CREEP, SOUND_COUNT } sound;

static double sample_of(sound kind, noise *source, double step, int i) {
    switch (kind) {
    case TONE:
        return sin(step * i);
    case NOISE:
        return noise_sample(source, 0);
    case CLICK:
        return i == 0;
    case DECAY:
        return ldexp(cos(step * i), -i / 2);
    default:
        return 1 + ldexp(step * i, -22);
    }
}

/* Most levels lie just over the least input, where products are smallest. */
static int some_exponent(noise *source) {
    return noise_index(source, 3) ? noise_integer(source, -35, -20)
                                  : noise_integer(source, -145, 20);
}

/* A sound, and then silence. */
static float *burst(sound kind, noise *source, int exponent, size_t frames) {
    float *in = floats(frames);
    double level = noise_any_scale(source, exponent, exponent);
    double step = noise_any_scale(source, -6, 0);
    for (int i = 0; i < SOUND_FRAMES; i++) {
        in[i] = (float)(level * sample_of(kind, source, step, i));
    }
    return in;
}

void check_denormals(const trial *t) {
    static const char *const names[SOUND_COUNT] = {"a tone", "noise", "a click", "a decay",
                                                   "a creep"};
    if (!float_flags_work()) {
        skip("this platform does not flag underflow");
        return;
    }
    /* The limit that docs/curves.md gives: a grid fine enough for so low a curve is too fine for
     * the filters' products. */
    if (t->config->curve && t->kernel->shaper.size < 0.01 && t->config->oversample > 1)
        return;
    deburr *d = instance_open(t->config);
    size_t frames = SOUND_FRAMES + deburr_tail(d);
    /* The rows of a shaper and order cover the sounds and levels between them. */
    int bursts = t->config->oversample == 1 ? 40 : 2 + 16 / t->config->oversample;
    for (int i = 0; i < (t->brief ? 1 : bursts); i++) {
        sound kind = (sound)noise_index(t->noise, SOUND_COUNT);
        int exponent = some_exponent(t->noise);
        float bias = noise_index(t->noise, 3) ? 0 : noise_any_scale(t->noise, -34, 1);
        const float *in = burst(kind, t->noise, exponent, frames);
        float *out = floats(frames);
        size_t first = 1 + noise_index(t->noise, frames - 1); /* so that vectors have spare lanes */
        instance_set(d, DEBURR_BIAS, bias);
        deburr_reset(d);
        float_flags_clear();
        deburr_process_mono(d, in, out, first);
        deburr_process_mono(d, in + first, out + first, frames - first);
        bool flagged = float_flags_denormal();
        expect(!flagged, "a denormal from %s at 2^%d, bias %.9g", names[kind], exponent, bias);
    }
}
