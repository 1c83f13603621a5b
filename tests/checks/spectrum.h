/* Measurements in frequency. Frequencies are in cycles a frame. */
#ifndef DEBURR_TESTS_SPECTRUM_H
#define DEBURR_TESTS_SPECTRUM_H

#include <complex.h>
#include <stddef.h>

enum { FFT_SIZE = 16384 };

double complex spectrum_at(const float *signal, size_t frames, double frequency);
double spectrum_group_delay(const float *impulse_response, size_t frames, double frequency);
/* The power in bins 0 to FFT_SIZE / 2 - 1 of FFT_SIZE frames, unwindowed. */
double *spectrum_power(const float *signal);
/* A full-scale sine with `cycles` periods in every `period` frames. */
float *spectrum_tone(size_t cycles, size_t period, size_t frames);
double decibels(double amplitude);

#endif
