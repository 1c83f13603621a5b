/* A polyphonic synth that calls once a frame, with a voice in each channel. */
#include <deburr.h>
#include <stdio.h>

enum { VOICES = 16 };

static void process_frame(deburr *d, float samples[VOICES], const float drives[VOICES]) {
    for (int voice = 0; voice < VOICES; voice++)
        samples[voice] *= drives[voice];
    deburr_process_interleaved(d, samples, samples, 1);
}

static void steal(deburr *d, int voice) {
    deburr_reset_channel(d, voice);
}

/* Prints what each voice settles to, and then the frame after the last one is stolen. */
int main(void) {
    enum { FRAMES = 300 };
    deburr_config config = deburr_config_default();
    config.channels = VOICES;
    config.filter = DEBURR_FILTER_LOW_LATENCY;
    deburr *d;
    if (deburr_create(&d, &config) != DEBURR_OK)
        return 1;
    float samples[VOICES], drives[VOICES];
    for (int frame = 0; frame <= FRAMES; frame++) {
        for (int voice = 0; voice < VOICES; voice++) {
            samples[voice] = 0.1f;
            drives[voice] = (float)(voice + 1);
        }
        if (frame == FRAMES) {
            steal(d, VOICES - 1);
            samples[VOICES - 1] = 0;
        }
        process_frame(d, samples, drives);
        for (int voice = 0; frame >= FRAMES - 1 && voice < VOICES; voice++)
            printf("%f\n", samples[voice]);
    }
    deburr_destroy(d);
    return 0;
}
