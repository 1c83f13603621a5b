/* From how far each frame is over the ceiling, to a smooth divisor for the signal:
 *
 *   excess -> hold the highest -> release -> moving average -> moving average -> divisor
 *
 * The hold outlasts both averages, so 2 (box - 1) frames after an excess the divisor is at least
 * that high. It also outlasts half a period of 25 Hz, so a steady tone gets a steady gain.
 *
 * The stages work on a "reduction": the bits of a float less those of 1, which is its logarithm
 * with each octave drawn straight. In integers the sums cannot drift, the divisor comes back to
 * exactly 1, and the precision is the same at any depth. */
#ifndef DEBURR_TRUE_PEAK_ENVELOPE_H
#define DEBURR_TRUE_PEAK_ENVELOPE_H

#include "kernel.h"

#include <stdint.h>

#if DEBURR_HAS_TRUE_PEAK

enum { DEBURR_HOLD_PARTS = 8 };

/* All zero at rest. */
typedef struct deburr_envelope_state {
    /* The hold is the highest of the part that is filling and of the whole parts before it. */
    uint32_t parts[DEBURR_HOLD_PARTS], filling, held;
    uint32_t filled; /* frames */
    uint32_t released;
    uint64_t sums[2];
    size_t position;
} deburr_envelope_state;

typedef struct deburr_envelope {
    uint32_t part_frames;
    int box_bits;     /* each average is over 2^box_bits frames */
    uint64_t release; /* the share of the way that a frame goes, times 2^32 */
    uint32_t *boxes;  /* the inputs of both averages, interleaved */
    deburr_envelope_state state;
} deburr_envelope;

static DEBURR_INLINE bool deburr_envelope_rests(const deburr_envelope *envelope) {
    return !(envelope->state.sums[0] | envelope->state.sums[1]);
}

/* `span` is the frames to hold for beyond the hold time. `boxes` has room for both averages. */
void deburr_envelope_init(deburr_envelope *envelope, double sample_rate, int box_bits, int span,
                          uint32_t *boxes);
void deburr_envelope_clear(deburr_envelope *envelope);
/* In place. An excess is 0, or a peak over its ceiling. */
void deburr_envelope_run(deburr_envelope *envelope, float *values, size_t frames);

#endif
#endif
