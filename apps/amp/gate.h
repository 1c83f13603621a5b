/* A noise gate. A sample over the threshold opens it, and it stays open for as long as samples
 * keep passing half of that. */
#ifndef AMP_GATE_H
#define AMP_GATE_H

/* The threshold, in dB, at which the gate is always open. */
#define GATE_OFF (-100.0)

struct gate {
    double threshold; /* negative when off */
    double attack_step, release_step;
    int hold_frames;
};

struct gate_state {
    double opening; /* 0 to 1 */
    int hold;       /* the frames until it starts to close */
};

/* All [real-time]. */
struct gate gate_make(double threshold_decibels, double sample_rate);
/* Closed, unless the gate is off. */
struct gate_state gate_at_rest(const struct gate *gate);
double gate_step(const struct gate *gate, struct gate_state *state, double x);

#endif
