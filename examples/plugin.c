/* A plug-in's prepare and process, and a host that calls them. */
#include <deburr.h>
#include <stdio.h>

struct effect {
    deburr *shaper; /* NULL until prepared */
    float drive;    /* the host's parameter, as a linear gain */
};

/* While audio is stopped. A failure leaves the effect as it was. */
static deburr_status prepare(struct effect *effect, double sample_rate, int channels) {
    deburr_config config = deburr_config_default();
    config.sample_rate = sample_rate;
    config.channels = channels;
    deburr *fresh;
    deburr_status status = deburr_create(&fresh, &config);
    if (status != DEBURR_OK)
        return status; /* deburr_strerror names the field */
    deburr_destroy(effect->shaper);
    effect->shaper = fresh;
    return DEBURR_OK;
}

/* On the audio thread, in place. */
static void process(struct effect *effect, float *const *audio, size_t frames) {
    if (effect->drive != deburr_get(effect->shaper, DEBURR_DRIVE))
        deburr_set(effect->shaper, DEBURR_DRIVE, effect->drive);
    deburr_process(effect->shaper, (const float *const *)audio, audio, frames);
}

enum { FRAMES = 256 };

/* Plays a steady level on each channel, at two sample rates, and prints what comes out. */
int main(void) {
    struct effect effect = {NULL, 10.0f};
    for (int sample_rate = 48000; sample_rate <= 96000; sample_rate *= 2) {
        deburr_status status = prepare(&effect, sample_rate, 2);
        if (status != DEBURR_OK) {
            fprintf(stderr, "%s\n", deburr_strerror(status));
            return 1;
        }
        float left[FRAMES], right[FRAMES];
        float *audio[] = {left, right};
        for (int i = 0; i < FRAMES; i++) {
            left[i] = 0.1f;
            right[i] = -0.05f;
        }
        process(&effect, audio, FRAMES);
        printf("%f %f\n", left[FRAMES - 1], right[FRAMES - 1]);
    }
    deburr_destroy(effect.shaper);
}
