/* Second-order filters by the bilinear transform. They are in state-variable form, which stays
 * quiet while its coefficients move, and in double precision, for low corners at high rates. */
#ifndef AMP_FILTER_H
#define AMP_FILTER_H

enum filter_shape {
    FILTER_DC_BLOCKER, /* first-order */
    FILTER_LOW_PASS,
    FILTER_LOW_SHELF,
    FILTER_BELL,
    FILTER_HIGH_SHELF
};

struct filter_design {
    enum filter_shape shape;
    double hertz; /* lowered to 0.45 of the sample rate if it is above that */
    double q;
};

/* One filter serves any number of channels, each with its own state. */
struct filter {
    enum filter_shape shape;
    double corner, damping; /* at 0 dB */
    double g, scale, from_input, from_band, from_low;
};

struct filter_state {
    double band, low;
};

/* At 0 dB. */
struct filter filter_make(struct filter_design design, double sample_rate);
/* Of a shelf or a bell. [real-time] */
void filter_set_gain(struct filter *filter, double decibels);

static inline double filter_step(const struct filter *filter, struct filter_state *state,
                                 double x) {
    const double band = filter->scale * (state->band + filter->g * (x - state->low));
    const double low = state->low + filter->g * band;
    state->band = 2 * band - state->band;
    state->low = 2 * low - state->low;
    /* A decay ends in exact silence, long before denormals would slow it down. */
    if (state->band * state->band + state->low * state->low < 1e-50)
        *state = (struct filter_state){0};
    return filter->from_input * x + filter->from_band * band + filter->from_low * low;
}

#endif
