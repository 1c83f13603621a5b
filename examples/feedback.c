/* A saturating feedback delay, with an inline function in place of tanhf. It needs no library, only
 * -lm for the test tone, and the header from:
 *     python3 -m gen inline --shaper tanh --orders 1 --out deburr_tanh.h */
#include "deburr_tanh.h"

#include <math.h>
#include <stdio.h>

enum { DELAY = 100, PERIOD = 16384 };

typedef struct echo {
    float line[DELAY];
    int at;
    deburr_tanh_adaa1_state saturator;
} echo;

/* The loop is DELAY + 0.5 samples long. */
static float echo_tick(echo *e, float x) {
    const float y = deburr_tanh_adaa1_tick(&e->saturator, x + 0.5f * e->line[e->at]);
    e->line[e->at] = y;
    e->at = (e->at + 1) % DELAY;
    return y;
}

/* The same as it was before. */
static float aliasing_echo_tick(echo *e, float x) {
    const float y = tanhf(x + 0.5f * e->line[e->at]);
    e->line[e->at] = y;
    e->at = (e->at + 1) % DELAY;
    return y;
}

/* Prints both outputs for a tone of 2 kHz at 44.1 kHz and +18 dB, once they have settled. */
int main(void) {
    static echo before, after; /* all zeros: silence */
    const double turn = 2 * acos(-1);
    for (int i = 0; i < 2 * PERIOD; i++) {
        const float x = (float)(8 * sin(turn * 743 * i / PERIOD));
        const float aliased = aliasing_echo_tick(&before, x), clean = echo_tick(&after, x);
        if (i >= PERIOD)
            printf("%.9g %.9g\n", aliased, clean);
    }
}
