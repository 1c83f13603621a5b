/* Decibels to gains, without libm, so that the audio thread may convert them. */
#ifndef AMP_DECIBELS_H
#define AMP_DECIBELS_H

/* From -200 to 200 dB, to 12 digits: a short series for the 1024th root, squared ten times. */
static inline double decibels_to_gain(double decibels) {
    const double x = decibels * (2.302585092994045684 / 20 / 1024);
    double gain = 1;
    for (int k = 7; k > 0; k--)
        gain = 1 + gain * x * (1.0 / k);
    for (int i = 0; i < 10; i++)
        gain *= gain;
    return gain;
}

/* Rounds down, as rounding to nearest could put a ceiling above the one that was asked for. */
static inline float decibels_to_ceiling(double decibels) {
    const double gain = decibels_to_gain(decibels);
    const float nearest = (float)gain;
    return nearest > gain ? nearest * (1 - 0x1p-24F) : nearest;
}

#endif
