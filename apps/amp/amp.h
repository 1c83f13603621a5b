/* A guitar amp on deburr's public API. Each channel is an amp of its own:
 *
 *   in -> DC block -> gate -> emphasis -> gain -> shaper -> DC block -> bass, mid, treble
 *      -> cabinet -> level -> out
 */
#ifndef AMP_AMP_H
#define AMP_AMP_H

#include "gate.h"
#include "menu.h"

/* X(member, label, unit, lowest, highest, meaning), for a front end to build its controls from. */
#define AMP_KNOBS(X)                                                                               \
    X(gate, "Gate", "DB", GATE_OFF, 0, "the noise gate's threshold; -100 is off")                  \
    X(emphasis, "Emphasis", "DB", 0, 24, "how far lows and highs are cut before the shaper")       \
    X(gain, "Gain", "DB", 0, 90, "gain before the shaper")                                         \
    X(bias, "Bias", "X", -1, 1, "offset into the shaper, for even harmonics")                      \
    X(bass, "Bass", "DB", -15, 15, "a shelf below 150 Hz")                                         \
    X(mid, "Mid", "DB", -15, 15, "a bell at 700 Hz")                                               \
    X(treble, "Treble", "DB", -15, 15, "a shelf above 2.5 kHz")                                    \
    X(level, "Level", "DB", -60, 12, "gain after the cabinet")

/* The front ends keep these within their ranges. */
struct amp_controls {
    double gate, emphasis, gain, bias, bass, mid, treble, level;
    double shape, auto_gain; /* as the library has them */
    struct shaper_choice choice;
};

/* What takes the low-pass filter's place. The caller owns it, and an amp_reset leaves it alone. */
struct amp_cabinet {
    void (*process)(void *context, float *samples, size_t frames); /* in place, interleaved */
    void *context;
    int latency;
};

struct amp_config {
    /* The controls' choice overrides its own, and can only change if it has a max_oversample. */
    deburr_config shaper;
    struct amp_cabinet cabinet; /* all zero for the low-pass filter */
};

struct amp;

/* On failure *amp is NULL. [not real-time] */
deburr_status amp_create(struct amp **amp, const struct amp_config *config,
                         const struct amp_controls *controls);
void amp_destroy(struct amp *amp);

/* The rest is [real-time]. */

/* Knobs glide to their new values, and a new shaper fades in. */
void amp_set(struct amp *amp, const struct amp_controls *controls);
/* Forgets all audio, and goes to the latest controls at once. */
void amp_reset(struct amp *amp);
/* In place, on interleaved frames. NaN counts as 0, and the output is finite. It does not depend on
 * how the stream is cut into calls. */
void amp_process(struct amp *amp, float *samples, size_t frames);
/* To the nearest frame, and the same for life. The phase shift of the tone controls and the
 * low-pass is no part of it. */
int amp_latency(const struct amp *amp);

#endif
