/* The oversampler around a nonlinearity that has memory: a slew limiter. */
#include <deburr_oversampler.h>
#include <stdio.h>

enum { FRAMES = 256, FACTOR = 4 };

static void limit_slew(float *audio, size_t samples) {
    static float held;
    const float most = 0.001f;
    for (size_t i = 0; i < samples; i++) {
        float step = audio[i] - held;
        held += step > most ? most : step < -most ? -most : step;
        audio[i] = held;
    }
}

static void process(deburr_oversampler *o, float *audio) {
    float samples[FRAMES * FACTOR];
    float *oversampled = samples;
    deburr_oversampler_up(o, (const float *const *)&audio, &oversampled, FRAMES);
    limit_slew(oversampled, (size_t)FRAMES * FACTOR);
    deburr_oversampler_down(o, (const float *const *)&oversampled, &audio, FRAMES);
}

/* Sends a step, and prints the slope of the ramp that comes back, for each frame. */
int main(void) {
    deburr_config config = deburr_config_default();
    config.oversample = FACTOR;
    deburr_oversampler *o;
    if (deburr_oversampler_create(&o, &config) != DEBURR_OK)
        return 1;
    float audio[FRAMES];
    for (int i = 0; i < FRAMES; i++)
        audio[i] = 1;
    process(o, audio);
    printf("%f\n", (audio[250] - audio[150]) / 100);
    deburr_oversampler_destroy(o);
}
