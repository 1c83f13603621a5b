/* A pedal with no heap: static memory, and 16-bit samples from a codec. */
#include <deburr.h>
#include <stdint.h>
#include <stdio.h>

enum { FRAMES = 32 };
static unsigned char memory[16 * 1024];
static deburr *pedal;

static deburr_status start(void) {
    deburr_config config = deburr_config_default();
    config.shaper = "algebraic";
    config.order = 1;
    config.oversample = 2;
    config.filter = DEBURR_FILTER_LOW_LATENCY;
    deburr_status status = deburr_init(&pedal, &config, memory, sizeof memory);
    if (status != DEBURR_OK)
        return status;
    deburr_set(pedal, DEBURR_DRIVE, 4.0f);
    deburr_set(pedal, DEBURR_LEVEL, 0.5f);          /* room for ringing */
    return deburr_set(pedal, DEBURR_CEILING, 1.0f); /* so that int16_t cannot wrap */
}

static void audio_interrupt(int16_t samples[FRAMES]) {
    float block[FRAMES];
    for (int i = 0; i < FRAMES; i++)
        block[i] = (float)samples[i] / 32768;
    deburr_process_mono(pedal, block, block, FRAMES);
    for (int i = 0; i < FRAMES; i++)
        samples[i] = (int16_t)(block[i] * 32767);
}

/* Stands in for the board: sends a quarter of full scale, and prints what comes back. */
int main(void) {
    if (start() != DEBURR_OK)
        return 1;
    int16_t samples[FRAMES];
    for (int block = 0; block < 8; block++) {
        for (int i = 0; i < FRAMES; i++)
            samples[i] = 8192;
        audio_interrupt(samples);
    }
    printf("%d\n", samples[FRAMES - 1]);
}
