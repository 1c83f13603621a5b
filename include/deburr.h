/* deburr: waveshaping without aliasing.
 *
 *   in -> clean -> x drive -> upsample -> f(u + bias) - f(bias), antialiased
 *      -> downsample -> DC block -> x level x auto gain -> mix with dry -> ceiling -> out
 *
 * Functions marked [real-time] never allocate, lock, print or call libm, and leave the
 * floating-point mode alone. Instances share nothing; use each from one thread at a time.
 */
#ifndef DEBURR_H
#define DEBURR_H

#include <stdbool.h>
#include <stddef.h>

#ifndef DEBURR_API
#if defined(DEBURR_EXPORT) && defined(__GNUC__)
#define DEBURR_API __attribute__((visibility("default")))
#else
#define DEBURR_API
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define DEBURR_VERSION "0.2.0"
#define DEBURR_MAX_CHANNELS 64
#define DEBURR_MAX_ORDER 3
#define DEBURR_MAX_OVERSAMPLE 32
/* After drive, samples are clamped to +-DEBURR_INPUT_LIMIT (2^20). NaN counts as 0. */
#define DEBURR_INPUT_LIMIT 1048576.0f
/* How long a parameter takes to reach a new value, unless DEBURR_GLIDE is set. */
#define DEBURR_GLIDE_SECONDS 0.01

/* Later releases add values to the end of these enums, and change none. */
typedef enum deburr_status {
    DEBURR_OK = 0,
    DEBURR_ERROR_NULL,        /* a pointer argument is NULL */
    DEBURR_ERROR_CONFIG_SIZE, /* config.size is not one that this library knows */
    DEBURR_ERROR_SHAPER,      /* from here to DEBURR_ERROR_ISA: that field is invalid */
    DEBURR_ERROR_METHOD,
    DEBURR_ERROR_ORDER,
    DEBURR_ERROR_DELAY,
    DEBURR_ERROR_OVERSAMPLE,
    DEBURR_ERROR_FILTER,
    DEBURR_ERROR_CHANNELS,
    DEBURR_ERROR_SAMPLE_RATE,
    DEBURR_ERROR_ISA,
    DEBURR_ERROR_METHOD_NOT_BUILT, /* these five: valid, but left out of this build */
    DEBURR_ERROR_ORDER_NOT_BUILT,
    DEBURR_ERROR_OVERSAMPLE_NOT_BUILT,
    DEBURR_ERROR_FILTER_NOT_BUILT,
    DEBURR_ERROR_ISA_NOT_BUILT,
    DEBURR_ERROR_ISA_UNSUPPORTED, /* built, but this CPU cannot run it */
    DEBURR_ERROR_MEMORY,          /* the caller's memory is too small, or malloc failed */
    DEBURR_ERROR_PARAMETER,       /* no such parameter */
    DEBURR_ERROR_VALUE,           /* NaN, or outside the parameter's range */
    DEBURR_ERROR_NO_SLOPE,        /* these two: the method does not suit the shaper */
    DEBURR_ERROR_NOT_A_CLIPPER,
    DEBURR_ERROR_WAVE, /* these seven: that field of a config in deburr_osc.h is invalid */
    DEBURR_ERROR_TABLE,
    DEBURR_ERROR_CYCLE,
    DEBURR_ERROR_LENGTH,
    DEBURR_ERROR_COMB,
    DEBURR_ERROR_FEEDBACK,
    DEBURR_ERROR_LOWEST_FREQUENCY,
    DEBURR_ERROR_CURVE_COUNT, /* these five: that field of a config in deburr_curve.h is invalid */
    DEBURR_ERROR_CURVE_SHAPES,
    DEBURR_ERROR_CURVE_OUTSIDE,
    DEBURR_ERROR_CURVE_INTERPOLATION,
    DEBURR_ERROR_CURVE_RANGE,
    DEBURR_ERROR_CURVE_X, /* these two: one is NaN or too large */
    DEBURR_ERROR_CURVE_Y,
    DEBURR_ERROR_CURVE_X_DESCENDS,
    DEBURR_ERROR_CURVE_X_REPEATS,      /* more than twice */
    DEBURR_ERROR_CURVE_PERIOD,         /* too short to repeat */
    DEBURR_ERROR_CURVE_SLOPE,          /* an end is too steep to carry on */
    DEBURR_ERROR_CURVE_FUNCTION_VALUE, /* NaN or too large */
    DEBURR_ERROR_CURVE_FUNCTION_FIT,   /* too much detail or noise */
    DEBURR_ERROR_CURVE_CHANGED,        /* the function or the points, while the curve was made */
    DEBURR_ERROR_MAX_OVERSAMPLE,       /* these three: that field is invalid, or not built */
    DEBURR_ERROR_BANDWIDTH,
    DEBURR_ERROR_TRUE_PEAK,
    DEBURR_ERROR_NO_SUCH_CHANNEL
} deburr_status;

typedef enum deburr_method {
    DEBURR_METHOD_ADAA,          /* orders 0 to 3 */
    DEBURR_METHOD_CENTERED,      /* order 1 */
    DEBURR_METHOD_FLAT_SIMPLE,   /* orders 1 to 3, delay 0 to the order; needs a slope at 0 */
    DEBURR_METHOD_FLAT_LAGRANGE, /* orders 1 to 3, delay 0 to the order + 1 */
    DEBURR_METHOD_BLAMP          /* orders 1 and 3; needs a hard clip, then a polynomial */
} deburr_method;

typedef enum deburr_filter {
    DEBURR_FILTER_LINEAR_PHASE,
    DEBURR_FILTER_LOW_LATENCY /* minimum phase, with the same magnitude */
} deburr_filter;

typedef enum deburr_isa {
    DEBURR_ISA_AUTO, /* the widest that is built and that this CPU runs */
    DEBURR_ISA_SCALAR,
    DEBURR_ISA_PORTABLE,
    DEBURR_ISA_AVX2,
    DEBURR_ISA_AVX512,
    DEBURR_ISA_NEON
} deburr_isa;

typedef enum deburr_parameter {
    DEBURR_DRIVE,     /* linear gain before the shaper, 0 to 1e6; default 1 */
    DEBURR_BIAS,      /* offset into the shaper, -1000 to 1000; default 0 */
    DEBURR_LEVEL,     /* linear gain of the wet signal, 0 to 1e6; default 1 */
    DEBURR_MIX,       /* 0 (dry) to 1 (wet); default 1 */
    DEBURR_CEILING,   /* largest output magnitude, 1e-6 to 1e6; default 0, which is off */
    DEBURR_DC_CUTOFF, /* Hz, up to a quarter of the sample rate; default 0, which is off */
    DEBURR_GLIDE,     /* seconds that later changes take, 0 to 10; default 0.01 */
    DEBURR_SHAPE,     /* the knob of a shaper or curve that has one, 0 to 1; default 0 */
    DEBURR_AUTO_GAIN  /* how much of the curve's change of loudness to undo, 0 to 1; default 0 */
} deburr_parameter;

/* The values that a parameter takes: `minimum` to `maximum`, and 0 as well if that is "off". */
typedef struct deburr_range {
    float minimum, maximum;
    float initial; /* the default */
    bool zero_is_off;
} deburr_range;

typedef struct deburr_curve deburr_curve; /* see deburr_curve.h */

/* Start from deburr_config_default(), which sets `size` and the defaults shown. */
typedef struct deburr_config { /* NOLINT(clang-analyzer-optin.performance.Padding): only grows */
    size_t size;
    const char *shaper;   /* "tanh"; only read during the call that takes the config */
    deburr_method method; /* DEBURR_METHOD_ADAA */
    int order;            /* 2; 0 is the plain shaper */
    int delay;            /* 1; only the two flat methods read it */
    int oversample;       /* 4; one of 1, 2, 4, 8, 16, 32 */
    deburr_filter filter; /* DEBURR_FILTER_LINEAR_PHASE; factor 1 has no filter */
    bool equalize;        /* true: undo the method's loss of treble */
    int channels;         /* 1; up to DEBURR_MAX_CHANNELS */
    deburr_isa isa;       /* DEBURR_ISA_AUTO */
    double sample_rate;   /* 48000; 1 to 1e9 Hz */
    /* NULL; or takes the place of the shaper, and must outlive its use. */
    const deburr_curve *curve;
    int max_oversample; /* 0, for no switching; or the highest factor for deburr_switch */
    double bandwidth;   /* Hz to keep flat and clean; 0, or too many, is 20/44.1 of the rate */
    bool true_peak;     /* false; true: the ceiling is a look-ahead gain on true peaks, no clip */
} deburr_config;

typedef struct deburr deburr;

/* Fills the first `size` bytes of `config` with defaults. For bindings; C and C++ callers use
 * deburr_config_default(). [real-time] */
DEBURR_API void deburr_config_init(deburr_config *config, size_t size);

/* Inline, so that the size is the one the caller was compiled with. [real-time] */
static inline deburr_config deburr_config_default(void) {
    deburr_config config;
    deburr_config_init(&config, sizeof config);
    return config;
}

/* Life cycle. On failure *instance is NULL. */

/* Allocates an instance. Absent from freestanding builds. [not real-time] */
DEBURR_API deburr_status deburr_create(deburr **instance, const deburr_config *config);
/* Frees an instance from deburr_create. Ignores NULL and those from deburr_init. Absent from
 * freestanding builds. [not real-time] */
DEBURR_API void deburr_destroy(deburr *instance);
/* The memory that deburr_init needs. With `bytes` NULL it only checks the config.
 * [not real-time: asking the CPU for its features is slow in a virtual machine] */
DEBURR_API deburr_status deburr_size(size_t *bytes, const deburr_config *config);
/* Builds an instance in the caller's memory, which may have any alignment and must not move.
 * [not real-time, as deburr_size] */
DEBURR_API deburr_status deburr_init(deburr **instance, const deburr_config *config, void *memory,
                                     size_t bytes);
/* Forgets all audio, and ends every glide and switch at its target. [real-time] */
DEBURR_API void deburr_reset(deburr *instance);
/* Forgets one channel's audio, as for a stolen voice, and leaves the others and all glides alone.
 * [real-time] */
DEBURR_API deburr_status deburr_reset_channel(deburr *instance, int channel);

/* Parameters. A value set before the first sample, or before a reset, holds at once; later ones
 * glide for DEBURR_GLIDE seconds, or 2^24 frames if that is less. Drive and level glide evenly in
 * decibels, and a level starts deburr_latency() frames late, so that it meets the audio that a
 * drive set with it met. A refused value changes nothing. [real-time] */
DEBURR_API deburr_status deburr_set(deburr *instance, deburr_parameter parameter, float value);
/* The value last set, or 0 if there is no such parameter. [real-time] */
DEBURR_API float deburr_get(const deburr *instance, deburr_parameter parameter);

/* Changes shaper or curve, method, order, delay, factor and `equalize` without a click, in an
 * instance that has a max_oversample. Any other field that differs from the instance's is refused
 * with that field's status, and a refusal changes nothing. The new path runs unheard until its
 * filters are full, and then fades in over about 10 ms. A switch during a switch waits,
 * and the latest wins. One before the first sample holds at once. [real-time] */
DEBURR_API deburr_status deburr_switch(deburr *instance, const deburr_config *config);
/* Whether the curve is heard, fading or waiting. Once it is not, it may be freed. [real-time] */
DEBURR_API bool deburr_uses_curve(const deburr *instance, const deburr_curve *curve);

/* Audio. Any frame count and any alignment; the output does not depend on how the stream is cut
 * into calls. An output may be its own channel's input, but may overlap nothing else.
 * [real-time] */
DEBURR_API void deburr_process(deburr *instance, const float *const *in, float *const *out,
                               size_t frames);
/* The first channel alone: for one-channel instances. */
DEBURR_API void deburr_process_mono(deburr *instance, const float *in, float *out, size_t frames);
DEBURR_API void deburr_process_interleaved(deburr *instance, const float *in, float *out,
                                           size_t frames);
/* For hosts with 64-bit buffers. The arithmetic stays single precision. */
DEBURR_API void deburr_process_double(deburr *instance, const double *const *in, double *const *out,
                                      size_t frames);

/* The delay in frames. Whole with the linear-phase filter at factor 2 and up; the method's own at
 * factor 1, which may end in a half; the group delay at 1 kHz where the phase is not linear. With a
 * max_oversample it is whole, and no switch changes it. [real-time] */
DEBURR_API double deburr_latency(const deburr *instance);
/* How many frames of output can follow the last input that is not silent. After them the output
 * is exactly 0, or with the DC blocker on, has decayed by 120 dB. [real-time] */
DEBURR_API size_t deburr_tail(const deburr *instance);
/* The kernel in use, such as "deburr_tanh_adaa2_x4_avx2". Lives as long as the instance, and
 * changes when a switch ends. [real-time] */
DEBURR_API const char *deburr_kernel_name(const deburr *instance);

/* What there is. Each name function returns NULL past its last value, so count up from 0 to list
 * them, and ask deburr_size whether a combination is available. [real-time] */
DEBURR_API const char *deburr_shaper_name(size_t index);
DEBURR_API const char *deburr_shaper_description(size_t index);
DEBURR_API const char *deburr_method_name(int method);       /* "adaa", "flat-simple", ... */
DEBURR_API const char *deburr_filter_name(int filter);       /* "linear-phase", "low-latency" */
DEBURR_API const char *deburr_isa_name(int isa);             /* "auto", "scalar", ... */
DEBURR_API const char *deburr_parameter_name(int parameter); /* "drive", "dc-cutoff", ... */
/* What deburr_set accepts on an instance at `sample_rate`, which limits the DC cutoff. A failure
 * leaves *range as it was. [real-time] */
DEBURR_API deburr_status deburr_parameter_range(deburr_range *range, deburr_parameter parameter,
                                                double sample_rate);
/* A sentence that names the cause. Never NULL. [real-time] */
DEBURR_API const char *deburr_strerror(deburr_status status);
/* DEBURR_OK if the instruction set is built and this CPU runs it. [not real-time] */
DEBURR_API deburr_status deburr_isa_status(deburr_isa isa);

#ifdef __cplusplus
}
#endif

#endif
