/* Two shapers and a tone filter, between one upsampling and one downsampling. */
#include <deburr_oversampler.h>
#include <stdio.h>

enum { RATE = 48000, FRAMES = 480, FACTOR = 4, SAMPLES = FRAMES * FACTOR };
static deburr_oversampler *oversampler;
static deburr *first, *second;

static bool prepare(void) {
    deburr_config config = deburr_config_default();
    config.bandwidth = 20000;
    config.sample_rate = RATE;
    config.oversample = FACTOR;
    if (deburr_oversampler_create(&oversampler, &config) != DEBURR_OK)
        return false;
    config.sample_rate = RATE * FACTOR;
    config.oversample = 1;
    return deburr_create(&first, &config) == DEBURR_OK &&
           deburr_create(&second, &config) == DEBURR_OK;
}

/* A one-pole high-pass near 300 Hz. */
static void cut_bass(float *audio, size_t samples) {
    static float bass;
    for (size_t i = 0; i < samples; i++) {
        audio[i] -= bass;
        bass += 0.01f * audio[i];
    }
}

static void process(float *audio) {
    float samples[SAMPLES];
    float *raised = samples;
    deburr_oversampler_up(oversampler, (const float *const *)&audio, &raised, FRAMES);
    deburr_process_mono(first, raised, raised, SAMPLES);
    cut_bass(raised, SAMPLES);
    deburr_process_mono(second, raised, raised, SAMPLES);
    deburr_oversampler_down(oversampler, (const float *const *)&raised, &audio, FRAMES);
}

static double latency(void) {
    return deburr_oversampler_latency(oversampler) +
           (deburr_latency(first) + deburr_latency(second)) / FACTOR;
}

/* Prints the latency, and the response to a quiet click. */
int main(void) {
    if (!prepare())
        return 1;
    const float click = 0.001f;
    float audio[FRAMES] = {click};
    process(audio);
    printf("%f\n", latency());
    for (int i = 0; i < FRAMES; i++)
        printf("%g\n", audio[i] / click);
    deburr_destroy(first);
    deburr_destroy(second);
    deburr_oversampler_destroy(oversampler);
}
