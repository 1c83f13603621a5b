#include "true_peak_envelope.h"

#if DEBURR_HAS_TRUE_PEAK

#define DEBURR_HOLD_SECONDS 0.02
#define DEBURR_RELEASE_SECONDS 0.02 /* the time constant */
/* The release stops this far short, under 0.01 dB. The peaks of a steady tone read a little
 * differently as they slide past the samples, and a gain that followed them would add sidebands. */
#define DEBURR_RELEASE_SLACK 8192u
#define DEBURR_BITS_OF_ONE 0x3f800000u

void deburr_envelope_init(deburr_envelope *envelope, double sample_rate, int box_bits, int span,
                          uint32_t *boxes) {
    const double hold = DEBURR_HOLD_SECONDS * sample_rate + span;
    envelope->part_frames = (uint32_t)(hold / (int)DEBURR_HOLD_PARTS) + 1;
    envelope->box_bits = box_bits;
    envelope->release = (uint32_t)(4294967295.0 / (1 + DEBURR_RELEASE_SECONDS * sample_rate));
    envelope->boxes = boxes;
}

void deburr_envelope_clear(deburr_envelope *envelope) {
    const deburr_envelope_state rest = {{0}, 0, 0, 0, 0, {0}, 0};
    envelope->state = rest;
    for (int i = 0; i < 2 << envelope->box_bits; ++i) {
        envelope->boxes[i] = 0;
    }
}

static DEBURR_INLINE uint32_t higher_reduction(uint32_t a, uint32_t b) {
    return a > b ? a : b;
}

/* One step higher than the excess, which may have been rounded down. */
static DEBURR_INLINE uint32_t reduction_for(const float *excess) {
    uint32_t bits;
    DEBURR_COPY(&bits, excess, sizeof bits);
    return higher_reduction(bits + 1, DEBURR_BITS_OF_ONE) - DEBURR_BITS_OF_ONE;
}

/* Forgets the oldest part, and returns the highest of those that are left. */
static uint32_t push_hold_part(uint32_t *parts, uint32_t newest) {
    uint32_t highest = newest;
    for (int i = DEBURR_HOLD_PARTS - 1; i > 0; --i) {
        parts[i] = parts[i - 1];
        highest = higher_reduction(highest, parts[i]);
    }
    parts[0] = newest;
    return highest;
}

void deburr_envelope_run(deburr_envelope *envelope, float *values, size_t frames) {
    deburr_envelope_state *state = &envelope->state;
    const int box_bits = envelope->box_bits;
    const size_t last = ((size_t)1 << box_bits) - 1;
    const uint32_t part_frames = envelope->part_frames;
    const uint64_t release = envelope->release;
    uint32_t *boxes = envelope->boxes;
    uint32_t filling = state->filling, held = state->held, filled = state->filled;
    uint32_t released = state->released;
    uint64_t first = state->sums[0], second = state->sums[1];
    size_t position = state->position;

    for (size_t i = 0; i < frames; ++i) {
        filling = higher_reduction(filling, reduction_for(values + i));
        held = higher_reduction(held, filling);
        /* Parts count from the first excess, so frames at rest may be skipped. */
        filled += held != 0;
        if (DEBURR_RARELY(filled == part_frames)) {
            held = push_hold_part(state->parts, filling);
            filling = filled = 0;
        }
        const uint32_t goal = held + (held < DEBURR_RELEASE_SLACK ? held : DEBURR_RELEASE_SLACK);
        if (released > goal) { /* rounded up, so that it arrives */
            released -= (uint32_t)(((released - goal) * release) >> 32) + 1;
        } else {
            released = higher_reduction(released, held);
        }

        uint32_t *oldest = boxes + 2 * position;
        position = (position + 1) & last;
        first += (uint64_t)released - oldest[0];
        const uint32_t mean = (uint32_t)(first >> box_bits);
        second += (uint64_t)mean - oldest[1];
        oldest[0] = released;
        oldest[1] = mean;
        const uint32_t bits = (uint32_t)(second >> box_bits) + DEBURR_BITS_OF_ONE;
        DEBURR_COPY(values + i, &bits, sizeof bits);
    }

    state->filling = filling;
    state->held = held;
    state->filled = filled;
    state->released = released;
    state->sums[0] = first;
    state->sums[1] = second;
    state->position = position;
}

#endif
