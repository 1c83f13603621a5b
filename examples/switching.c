/* A quality menu that the player turns while audio runs. */
#include <deburr.h>
#include <stdio.h>

struct effect {
    deburr *shaper;
    deburr_config config;
};

static deburr_status prepare(struct effect *effect) {
    effect->config = deburr_config_default();
    effect->config.max_oversample = 16;
    return deburr_create(&effect->shaper, &effect->config);
}

/* On the audio thread. A switch to what already plays does nothing. */
static void process(struct effect *effect, int oversample, float *audio, size_t frames) {
    effect->config.oversample = oversample;
    deburr_switch(effect->shaper, &effect->config);
    deburr_process_mono(effect->shaper, audio, audio, frames);
}

/* Prints the latency, and what a held input gives, at each factor. */
int main(void) {
    enum { FRAMES = 1024 };
    struct effect effect;
    if (prepare(&effect) != DEBURR_OK)
        return 1;
    for (int oversample = 1; oversample <= 16; oversample *= 4) {
        float audio[FRAMES];
        for (int i = 0; i < FRAMES; i++)
            audio[i] = 0.5f;
        process(&effect, oversample, audio, FRAMES);
        printf("%g %f\n", deburr_latency(effect.shaper), audio[FRAMES - 1]);
    }
    deburr_destroy(effect.shaper);
    return 0;
}
