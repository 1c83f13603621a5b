/* The timed loop of the benchmark and the lab, in C so that a call costs what it does in a host. */
#define _POSIX_C_SOURCE 200809L
#include <deburr.h>
#include <deburr_curve.h>
#include <deburr_osc.h>
#include <deburr_oversampler.h>

#include <math.h>
#include <time.h>

typedef void process(void *state, const float *const *in, float *const *out, size_t frames);

static double nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

/* Nanoseconds a sample. Each block of the signal goes through every one of the states in turn. */
double time_blocks(process *run, void *const *states, size_t count, const float *signal,
                   size_t length, float *out, size_t block, size_t channels, size_t repeats) {
    const double start = nanoseconds();
    for (size_t repeat = 0; repeat < repeats; ++repeat) {
        for (const float *in = signal; in < signal + length; in += block * channels) {
            for (size_t i = 0; i < count; ++i) {
                run(states[i], &in, &out, block);
            }
        }
    }
    return (nanoseconds() - start) / (double)(repeats * length * count);
}

/* Nanoseconds for each call, of up to 256 frames. The first includes a switch to `config`, unless
 * that is NULL. */
void time_calls(deburr *d, const deburr_config *config, const float *signal, size_t length,
                size_t block, double *times) {
    float out[256];
    for (size_t done = 0; done < length; done += block) {
        const double start = nanoseconds();
        if (config && !done) {
            deburr_switch(d, config);
        }
        deburr_process_mono(d, signal + done, out, block);
        *times++ = nanoseconds() - start;
    }
}

/* A new target for every block, so that the drive never stops gliding. */
void process_gliding(void *state, const float *const *in, float *const *out, size_t frames) {
    deburr_set(state, DEBURR_DRIVE, deburr_get(state, DEBURR_DRIVE) > 4 ? 3.0f : 5.0f);
    deburr_process(state, in, out, frames);
}

void process_moving_bias(void *state, const float *const *in, float *const *out, size_t frames) {
    deburr_set(state, DEBURR_BIAS, deburr_get(state, DEBURR_BIAS) > 0.2f ? 0.1f : 0.3f);
    deburr_process(state, in, out, frames);
}

/* The same for the knob, which sweeps its whole range in 40 blocks. */
void process_turning(void *state, const float *const *in, float *const *out, size_t frames) {
    static int block;
    block = (block + 1) % 80;
    deburr_set(state, DEBURR_SHAPE, (float)(block < 40 ? block : 80 - block) / 40);
    deburr_process(state, in, out, frames);
}

void process_interleaved(void *state, const float *const *in, float *const *out, size_t frames) {
    deburr_process_interleaved(state, *in, *out, frames);
}

/* Nanoseconds to make and free a curve. */
double time_curve(const deburr_curve_config *config) {
    deburr_curve *curve;
    const double start = nanoseconds();
    deburr_curve_create(&curve, config);
    deburr_curve_destroy(curve);
    return nanoseconds() - start;
}

/* A function to fit: a lopsided saturator with a kink. */
double kinked_saturator(double x, double shape, void *context) {
    (void)context;
    return fmin(tanh((1 + shape) * x), 0.8);
}

/* For blocks of up to 256 frames. */
void process_up_and_down(void *state, const float *const *in, float *const *out, size_t frames) {
    _Alignas(64) float row[256 * DEBURR_MAX_OVERSAMPLE];
    float *oversampled = row;
    deburr_oversampler_up(state, in, &oversampled, frames);
    deburr_oversampler_down(state, (const float *const *)&oversampled, out, frames);
}

void process_steady(void *state, const float *const *in, float *const *out, size_t frames) {
    (void)in;
    deburr_osc_process(state, NULL, *out, frames);
}

void process_moving(void *state, const float *const *in, float *const *out, size_t frames) {
    deburr_osc_process(state, *in, *out, frames);
}

void process_post(void *state, const float *const *in, float *const *out, size_t frames) {
    deburr_post_process(state, NULL, *in, *out, frames);
}
