/* The inline tanh and its rivals, as a host would write them: in a plain loop, where the CPU can
 * overlap samples, and in a feedback loop, where each waits for the one before. */
#include <deburr_tanh.h>

#include <math.h>

/* Order 1 as the papers give it: the quotient of log cosh, or tanh of the midpoint if too close. */
typedef struct textbook_state {
    double x, antiderivative;
} textbook_state;

static inline float textbook(textbook_state *state, float sample) {
    const double x = sample, antiderivative = log(cosh(x)), step = x - state->x;
    const double y = fabs(step) < 1e-5 ? tanh(0.5 * (x + state->x))
                                       : (antiderivative - state->antiderivative) / step;
    *state = (textbook_state){x, antiderivative};
    return (float)y;
}

static inline float plain(const char *state, float x) {
    (void)state;
    return tanhf(x);
}

/* Each has deburr_process's signature. A frame has one sample for each lane of `vector`. */
#define LOOP(name, state_type, tick, vector, feedback)                                             \
    void name(void *unused, const float *const *in, float *const *out, size_t frames) {            \
        typedef vector unaligned __attribute__((aligned(4), may_alias));                           \
        static state_type kept;                                                                    \
        state_type state = kept;                                                                   \
        const unaligned *from = (const unaligned *)in[0];                                          \
        unaligned *to = (unaligned *)out[0];                                                       \
        vector y = {0};                                                                            \
        (void)unused;                                                                              \
        for (size_t i = 0; i < frames; ++i) {                                                      \
            vector x = from[i];                                                                    \
            if (feedback) {                                                                        \
                x -= 0.5f * y;                                                                     \
            }                                                                                      \
            to[i] = y = tick(&state, x);                                                           \
        }                                                                                          \
        kept = state;                                                                              \
    }
#define LOOPS(name, state_type, tick, vector)                                                      \
    LOOP(name##_plain, state_type, tick, vector, 0)                                                \
    LOOP(name##_feedback, state_type, tick, vector, 1)

LOOPS(tanhf, char, plain, float)
LOOPS(textbook, textbook_state, textbook, float)
LOOPS(order0, deburr_tanh_adaa0_state, deburr_tanh_adaa0_tick, float)
LOOPS(order1, deburr_tanh_adaa1_state, deburr_tanh_adaa1_tick, float)
LOOPS(order2, deburr_tanh_adaa2_state, deburr_tanh_adaa2_tick, float)
LOOPS(order3, deburr_tanh_adaa3_state, deburr_tanh_adaa3_tick, float)
LOOPS(four, deburr_tanh_adaa1_state4, deburr_tanh_adaa1_tick4, __m128)
#ifdef __AVX__
LOOPS(eight, deburr_tanh_adaa1_state8, deburr_tanh_adaa1_tick8, __m256)
#endif
