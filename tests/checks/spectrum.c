#include "spectrum.h"

#include "buffers.h"
#include "shapers.h"

#include <math.h>

double complex spectrum_at(const float *signal, size_t frames, double frequency) {
    double complex turn = cexp(-2 * PI * I * frequency);
    double complex sum = 0;
    while (frames--)
        sum = sum * turn + signal[frames];
    return sum;
}

double spectrum_group_delay(const float *impulse_response, size_t frames, double frequency) {
    float *ramped = floats(frames);
    for (size_t i = 0; i < frames; i++)
        ramped[i] = (float)i * impulse_response[i];
    return creal(spectrum_at(ramped, frames, frequency) /
                 spectrum_at(impulse_response, frames, frequency));
}

/* exp(-2 pi i n / FFT_SIZE) */
static const double complex *unit_circle(void) {
    static double complex circle[FFT_SIZE];
    if (circle[0] == 0)
        for (int i = 0; i < FFT_SIZE; i++)
            circle[i] = cexp(-2 * PI * I * i / FFT_SIZE);
    return circle;
}

static void transform(double complex *out, const float *in, size_t stride,
                      const double complex *circle) {
    size_t half = FFT_SIZE / stride / 2;
    if (half == 1) {
        out[0] = (double)in[0] + in[stride];
        out[1] = (double)in[0] - in[stride];
        return;
    }
    transform(out, in, 2 * stride, circle);
    transform(out + half, in + stride, 2 * stride, circle);
    for (size_t i = 0; i < half; i++) {
        double complex odd = out[half + i] * circle[i * stride];
        out[half + i] = out[i] - odd;
        out[i] += odd;
    }
}

double *spectrum_power(const float *signal) {
    static double complex bins[FFT_SIZE];
    transform(bins, signal, 1, unit_circle());
    double *power = doubles(FFT_SIZE / 2);
    for (size_t i = 0; i < FFT_SIZE / 2; i++)
        power[i] = creal(bins[i]) * creal(bins[i]) + cimag(bins[i]) * cimag(bins[i]);
    return power;
}

float *spectrum_tone(size_t cycles, size_t period, size_t frames) {
    const double complex *circle = unit_circle();
    float *tone = floats(frames);
    for (size_t i = 0; i < frames; i++) {
        size_t phase = i * cycles % period;
        tone[i] = (float)(period == FFT_SIZE ? -cimag(circle[phase])
                                             : sin(2 * PI * (double)phase / (double)period));
    }
    return tone;
}

double decibels(double amplitude) {
    return 20 * log10(amplitude);
}
