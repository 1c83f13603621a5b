#include "convolver.h"

#include <kiss_fftr.h>
#include <stdlib.h>
#include <string.h>

/* Partitions grow with the response, so that a long one costs little more than a short one. */
enum { SHORTEST_PARTITION = 64, MOST_PARTITIONS = 16 };

struct convolver {
    size_t channels, responses, lead;
    size_t size, bins, partitions; /* a transform covers two partitions of `size` frames */
    size_t filled, newest;         /* frames of the block that is coming in; its place in `past` */
    kiss_fftr_cfg forward, inverse;
    kiss_fft_cpx *response, *past; /* a spectrum for each channel and partition */
    kiss_fft_cpx *sum;
    float *in, *out; /* two blocks for each channel; the second is the one in use */
};

static kiss_fft_cpx *spectrum(const struct convolver *v, kiss_fft_cpx *all, size_t channel,
                              size_t partition) {
    return all + (channel * v->partitions + partition) * v->bins;
}

static void transform_response(struct convolver *v, const struct response *response) {
    const float scale = 0.5F / (float)v->size; /* neither transform divides by its length */
    float *block = v->out;
    for (size_t c = 0; c < v->responses; c++) {
        for (size_t p = 0; p < v->partitions; p++) {
            for (size_t i = 0, at = p * v->size; i < v->size && at < response->frames; i++, at++)
                block[i] = scale * response->samples[at * (size_t)response->channels + c];
            kiss_fftr(v->forward, block, spectrum(v, v->response, c, p));
            memset(block, 0, v->size * sizeof *block);
        }
    }
}

struct convolver *convolver_create(const struct response *response, int channels) {
    struct convolver *v = calloc(1, sizeof *v);
    if (!v)
        return NULL;
    v->channels = (size_t)channels;
    v->responses = response->channels == 1 ? 1 : v->channels;
    v->lead = response->lead;
    v->size = SHORTEST_PARTITION;
    while (v->size * MOST_PARTITIONS < response->frames)
        v->size *= 2;
    v->bins = v->size + 1;
    v->partitions = (response->frames + v->size - 1) / v->size;
    v->forward = kiss_fftr_alloc(2 * (int)v->size, 0, NULL, NULL);
    v->inverse = kiss_fftr_alloc(2 * (int)v->size, 1, NULL, NULL);
    v->response = calloc(v->responses * v->partitions * v->bins, sizeof *v->response);
    v->past = calloc(v->channels * v->partitions * v->bins, sizeof *v->past);
    v->sum = calloc(v->bins, sizeof *v->sum);
    v->in = calloc(v->channels * 2 * v->size, sizeof *v->in);
    v->out = calloc(v->channels * 2 * v->size, sizeof *v->out);
    if (!v->forward || !v->inverse || !v->response || !v->past || !v->sum || !v->in || !v->out) {
        convolver_destroy(v);
        return NULL;
    }
    transform_response(v, response);
    return v;
}

void convolver_destroy(struct convolver *v) {
    if (!v)
        return;
    kiss_fftr_free(v->forward);
    kiss_fftr_free(v->inverse);
    free(v->response);
    free(v->past);
    free(v->sum);
    free(v->in);
    free(v->out);
    free(v);
}

static void convolve_block(struct convolver *v, size_t channel) {
    float *in = v->in + channel * 2 * v->size;
    kiss_fftr(v->forward, in, spectrum(v, v->past, channel, v->newest));
    memcpy(in, in + v->size, v->size * sizeof *in);
    memset(v->sum, 0, v->bins * sizeof *v->sum);
    for (size_t p = 0; p < v->partitions; p++) {
        const size_t age = (v->newest + v->partitions - p) % v->partitions;
        const kiss_fft_cpx *x = spectrum(v, v->past, channel, age);
        const kiss_fft_cpx *h = spectrum(v, v->response, v->responses == 1 ? 0 : channel, p);
        for (size_t k = 0; k < v->bins; k++) {
            v->sum[k].r += x[k].r * h[k].r - x[k].i * h[k].i;
            v->sum[k].i += x[k].r * h[k].i + x[k].i * h[k].r;
        }
    }
    kiss_fftri(v->inverse, v->sum, v->out + channel * 2 * v->size);
}

void convolver_process(struct convolver *v, float *samples, size_t frames) {
    for (size_t i = 0; i < frames; i++) {
        for (size_t c = 0; c < v->channels; c++, samples++) {
            const size_t at = (2 * c + 1) * v->size + v->filled;
            v->in[at] = *samples;
            *samples = v->out[at];
        }
        if (++v->filled < v->size)
            continue;
        for (size_t c = 0; c < v->channels; c++)
            convolve_block(v, c);
        v->filled = 0;
        v->newest = (v->newest + 1) % v->partitions;
    }
}

int convolver_latency(const struct convolver *v) {
    return (int)(v->size + v->lead);
}
