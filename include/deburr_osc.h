/* Low-alias oscillators, and filters that take more aliasing out of any signal of known pitch.
 *
 *   frequency -> deburr_osc -> deburr_post (optional) -> out
 *
 * The conventions are those of deburr.h: the same verbs and statuses, configs that carry their
 * size, caller-owned memory, and the same bits for any block size. Each instance is one voice.
 *
 * Frequencies are in Hz. Set one for the blocks to come, or pass `frequency`, an array with one
 * for each frame, in place of NULL. An array overrides the set value for that call, does not glide,
 * and may be the output buffer. In it, NaN and negative values count as 0. Anything above Nyquist
 * counts as Nyquist.
 */
#ifndef DEBURR_OSC_H
#define DEBURR_OSC_H

#include "deburr.h"

#ifdef __cplusplus
extern "C" {
#endif

/* At phase p from 0 to 1. Later releases add values to the end of these enums, and change none. */
typedef enum deburr_wave {
    DEBURR_WAVE_SAW,     /* 2p - 1 */
    DEBURR_WAVE_SQUARE,  /* 1 while p is under the pulse width, then -1 */
    DEBURR_WAVE_TRIANGLE /* from -1 up to 1 and back */
} deburr_wave;

typedef enum deburr_osc_method {
    DEBURR_OSC_TRIVIAL,  /* the wave as it is, with all its aliasing */
    DEBURR_OSC_DPW,      /* its mean over the step to the next sample: half a sample early */
    DEBURR_OSC_DPW2X,    /* the same from twice the rate: a quarter of a sample early */
    DEBURR_OSC_WAVETABLE /* band-limited, and silent at Nyquist */
} deburr_osc_method;

typedef enum deburr_osc_parameter {
    DEBURR_OSC_FREQUENCY,   /* 0, where the wave holds its value, to 1e9; default 440 */
    DEBURR_OSC_PULSE_WIDTH, /* of the square, 0 to 1; default 0.5 */
    DEBURR_OSC_START_PHASE  /* where the wave starts, and restarts on a reset, 0 to 1; default 0 */
} deburr_osc_parameter;

/* Wavetables: one band-limited cycle for every quarter of an octave. A table never changes, suits
 * every sample rate, and can be shared by any number of voices and threads. */

typedef struct deburr_wavetable_config {
    size_t size;
    const float *cycle; /* NULL; or one period of your own, in place of `wave`; its DC is dropped */
    size_t cycle_length; /* 0; with a cycle, 3 to 65536 */
    deburr_wave wave;    /* DEBURR_WAVE_SAW */
    int length;          /* 4096 points a cycle, which hold a quarter as many harmonics; a power of
                            two from 16 to 65536; memory is 156 bytes a point, and 16 more with
                            each doubling */
} deburr_wavetable_config;

typedef struct deburr_wavetable deburr_wavetable;

DEBURR_API void deburr_wavetable_config_init(deburr_wavetable_config *config, size_t size);
static inline deburr_wavetable_config deburr_wavetable_config_default(void) {
    deburr_wavetable_config config;
    deburr_wavetable_config_init(&config, sizeof config);
    return config;
}

/* Building takes milliseconds, or seconds if a cycle and its table both have tens of thousands of
 * points. The cycle is only read during the call. [not real-time] */
DEBURR_API deburr_status deburr_wavetable_create(deburr_wavetable **instance,
                                                 const deburr_wavetable_config *config);
DEBURR_API void deburr_wavetable_destroy(deburr_wavetable *instance);
DEBURR_API deburr_status deburr_wavetable_size(size_t *bytes,
                                               const deburr_wavetable_config *config);
DEBURR_API deburr_status deburr_wavetable_init(deburr_wavetable **instance,
                                               const deburr_wavetable_config *config, void *memory,
                                               size_t bytes);

/* Oscillators. */

typedef struct deburr_osc_config {
    size_t size;
    /* NULL; DEBURR_OSC_WAVETABLE needs one that outlives the voice */
    const deburr_wavetable *table;
    deburr_osc_method method; /* DEBURR_OSC_DPW */
    deburr_wave wave;         /* DEBURR_WAVE_SAW; a table brings its own */
    deburr_isa isa;           /* DEBURR_ISA_AUTO */
    double sample_rate;       /* 48000; 1 to 1e9 Hz */
} deburr_osc_config;

typedef struct deburr_osc deburr_osc;

DEBURR_API void deburr_osc_config_init(deburr_osc_config *config, size_t size);
static inline deburr_osc_config deburr_osc_config_default(void) {
    deburr_osc_config config;
    deburr_osc_config_init(&config, sizeof config);
    return config;
}

/* [not real-time] */
DEBURR_API deburr_status deburr_osc_create(deburr_osc **instance, const deburr_osc_config *config);
DEBURR_API void deburr_osc_destroy(deburr_osc *instance);
DEBURR_API deburr_status deburr_osc_size(size_t *bytes, const deburr_osc_config *config);
DEBURR_API deburr_status deburr_osc_init(deburr_osc **instance, const deburr_osc_config *config,
                                         void *memory, size_t bytes);

/* Frequency and pulse width glide, as in deburr_set. [real-time] */
DEBURR_API deburr_status deburr_osc_set(deburr_osc *instance, deburr_osc_parameter parameter,
                                        float value);
DEBURR_API float deburr_osc_get(const deburr_osc *instance, deburr_osc_parameter parameter);
/* Goes back to the start phase, and ends every glide at its target. [real-time] */
DEBURR_API void deburr_osc_reset(deburr_osc *instance);
DEBURR_API void deburr_osc_process(deburr_osc *instance, const float *frequency, float *out,
                                   size_t frames);
/* Such as "deburr_saw_dpw_avx2". [real-time] */
DEBURR_API const char *deburr_osc_kernel_name(const deburr_osc *instance);

/* Post-filters: a comb that passes the harmonics, then a DC blocker with its cutoff at the pitch.
 * A comb lets go when the pitch moves and takes hold again over the following periods, so it never
 * clicks or rings on at an old pitch. */

typedef enum deburr_comb {
    DEBURR_COMB_NONE,
    DEBURR_COMB_FIR, /* (1 + z^-L) / 2, with linear interpolation */
    DEBURR_COMB_IIR  /* (1 - c) / (1 - c z^-L), with a first-order Thiran allpass */
} deburr_comb;

typedef struct deburr_post_config {
    size_t size;
    deburr_comb comb;        /* DEBURR_COMB_NONE */
    bool odd_harmonics;      /* false; true passes only those: for a triangle or an even square */
    bool block_dc;           /* true */
    bool exact_pole;         /* false: 1 - 4 f / fs; true: tan(pi / 4 - pi f / fs) */
    bool normalize;          /* true: the blocker's gain is 1 at Nyquist */
    double feedback;         /* 0.995: c, from 0 to 0.9999 */
    double lowest_frequency; /* 20, which sizes the delay line; fs / 2^20 to fs / 2 */
    double comb_from;        /* 0: below this, or the lowest frequency, the comb fades out */
    double sample_rate;      /* 48000; 1 to 1e9 Hz */
} deburr_post_config;

typedef struct deburr_post deburr_post;

DEBURR_API void deburr_post_config_init(deburr_post_config *config, size_t size);
static inline deburr_post_config deburr_post_config_default(void) {
    deburr_post_config config;
    deburr_post_config_init(&config, sizeof config);
    return config;
}

/* [not real-time] */
DEBURR_API deburr_status deburr_post_create(deburr_post **instance,
                                            const deburr_post_config *config);
DEBURR_API void deburr_post_destroy(deburr_post *instance);
DEBURR_API deburr_status deburr_post_size(size_t *bytes, const deburr_post_config *config);
DEBURR_API deburr_status deburr_post_init(deburr_post **instance, const deburr_post_config *config,
                                          void *memory, size_t bytes);

/* The one parameter is DEBURR_OSC_FREQUENCY. Set alike, it glides with an oscillator's.
 * [real-time] */
DEBURR_API deburr_status deburr_post_set(deburr_post *instance, deburr_osc_parameter parameter,
                                         float value);
DEBURR_API void deburr_post_reset(deburr_post *instance);
/* In place or not. NaN counts as 0, and the output is finite. [real-time] */
DEBURR_API void deburr_post_process(deburr_post *instance, const float *frequency, const float *in,
                                    float *out, size_t frames);

/* NULL past the last value. [real-time] */
DEBURR_API const char *deburr_wave_name(int wave);         /* "saw", "square", "triangle" */
DEBURR_API const char *deburr_osc_method_name(int method); /* "trivial", "dpw", ... */

#ifdef __cplusplus
}
#endif

#endif
