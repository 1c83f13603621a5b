/* A window's thread turns a knob while the audio thread runs, with no lock. C11, and -pthread. */
#include <deburr.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

static _Atomic float drive = 1.0f;

/* On the window's thread. */
static void knob_moved(float value) {
    atomic_store_explicit(&drive, value, memory_order_relaxed);
}

/* On the audio thread. */
static void process(deburr *d, float *audio, size_t frames) {
    float value = atomic_load_explicit(&drive, memory_order_relaxed);
    if (value != deburr_get(d, DEBURR_DRIVE))
        deburr_set(d, DEBURR_DRIVE, value);
    deburr_process_mono(d, audio, audio, frames);
}

enum { FRAMES = 256 };

static void *window(void *unused) {
    for (int step = 100; step <= 800; step++)
        knob_moved((float)step / 100);
    return unused;
}

/* Plays a steady level, and returns the last sample. */
static float play(deburr *d, int blocks) {
    float audio[FRAMES] = {0};
    for (int block = 0; block < blocks; block++) {
        for (int i = 0; i < FRAMES; i++)
            audio[i] = 0.1f;
        process(d, audio, FRAMES);
    }
    return audio[FRAMES - 1];
}

/* Prints the output before the knob turns from 1 to 8, and after. */
int main(void) {
    deburr_config config = deburr_config_default();
    deburr *d;
    if (deburr_create(&d, &config) != DEBURR_OK)
        return 1;
    printf("%f\n", play(d, 1));
    pthread_t thread;
    if (pthread_create(&thread, NULL, window, NULL) != 0) {
        deburr_destroy(d);
        return 1;
    }
    play(d, 100);
    pthread_join(thread, NULL);
    printf("%f\n", play(d, 4));
    deburr_destroy(d);
}
