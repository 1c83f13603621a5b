/* Builds wavetables. Each level is the transform of the harmonics that fit in it. */
#include "osc_kernel.h"

#include "config.h"
#include "lifecycle.h"
#include "trig.h"

enum { LONGEST = 65536 };

typedef struct table_choice {
    deburr_wavetable_config config;
} table_choice;

static const deburr_wavetable_config table_defaults = {sizeof table_defaults, NULL, 0,
                                                       DEBURR_WAVE_SAW, 4096};

void deburr_wavetable_config_init(deburr_wavetable_config *config, size_t size) {
    deburr_fill_config(config, size, &table_defaults);
}

static bool is_cycle(const float *cycle, size_t length) {
    bool sound = length >= 3 && length <= LONGEST;
    for (size_t i = 0; sound && i < length; ++i) {
        sound = cycle[i] >= -DEBURR_INPUT_LIMIT && cycle[i] <= DEBURR_INPUT_LIMIT;
    }
    return sound;
}

static deburr_status choose_table(table_choice *choice, const deburr_wavetable_config *given) {
    deburr_wavetable_config *config = &choice->config;
    const deburr_status status = deburr_adopt_config(
        config, given, &table_defaults, DEBURR_SIZE_TO(deburr_wavetable_config, length));
    if (status != DEBURR_OK) {
        return status;
    }
    if (config->length < 16 || config->length > LONGEST ||
        (config->length & (config->length - 1))) {
        return DEBURR_ERROR_LENGTH;
    }
    if (config->cycle) {
        return is_cycle(config->cycle, config->cycle_length) ? DEBURR_OK : DEBURR_ERROR_CYCLE;
    }
    return deburr_wave_name((int)config->wave) ? DEBURR_OK : DEBURR_ERROR_WAVE;
}

/* How many stay under Nyquist at every pitch that a level serves. Its quarter octave ends at a step
 * of (5 + quarter % 4) / 4 * 2^(quarter / 4) / length cycles. */
static int harmonics_of(int level, int length) {
    const int quarter = level + 3;
    return ((2 * length) >> quarter / 4) / (5 + quarter % 4);
}

static int top_level_of(int length) {
    int level = 0;
    while (harmonics_of(level, length) > 1) {
        ++level;
    }
    return level;
}

static size_t table_bytes(const table_choice *choice) {
    const int length = choice->config.length;
    const size_t levels = (size_t)top_level_of(length) + 2;
    return sizeof(deburr_wavetable) + levels * ((size_t)length + 1) * sizeof(float);
}

/* The amplitudes of a harmonic's cosine (re) and sine (im). */
static deburr_complex harmonic(const deburr_wavetable_config *config, int number) {
    deburr_complex sum = {0, 0};
    const size_t length = config->cycle_length;
    if (!config->cycle && config->wave == DEBURR_WAVE_TRIANGLE) {
        sum.re = number % 2 ? -8 / (DEBURR_PI * DEBURR_PI * number * number) : 0;
    } else if (!config->cycle) {
        sum.im = -2 / (DEBURR_PI * number);
    } else if (2 * (size_t)number <= length) {
        const deburr_complex z = deburr_phasor(2 * DEBURR_PI * number / (double)length);
        const double gain = (2 * (size_t)number == length ? 1 : 2) / (double)length;
        for (size_t i = length; i--;) {
            const double re = sum.re * z.re - sum.im * z.im + gain * (double)config->cycle[i];
            sum.im = sum.re * z.im + sum.im * z.re;
            sum.re = re;
        }
    }
    return sum;
}

static void reverse_index_bits(float *x, int length) {
    for (int i = 0; i < length; ++i) {
        int reversed = 0;
        for (int bit = 1; bit < length; bit *= 2) {
            reversed = 2 * reversed + ((i & bit) != 0);
        }
        if (i < reversed) {
            const float kept = x[i];
            x[i] = x[reversed];
            x[reversed] = kept;
        }
    }
}

/* The fast Hartley transform (Bracewell, 1984): y[k] = sum of x[n] (cos + sin)(2 pi k n / length).
 * It is real and in place, so it needs no memory but `sine`, one cycle of that length.
 *
 * With E and O the transforms of the even and the odd points, each of period `half`,
 *     y[k], y[k + half] = E[k] +- (O[k] cos(pi k / half) + O[half - k] sin(pi k / half)),
 * so k and half - k are computed together. */
static void hartley_transform(float *x, int length, const float *sine) {
    reverse_index_bits(x, length);
    for (int half = 1; half < length; half *= 2) {
        for (float *even = x; even < x + length; even += 2 * (size_t)half) {
            float *odd = even + half;
            for (int k = 0; 2 * k <= half; ++k) {
                const int mirror = (half - k) & (half - 1), angle = k * (length / 2 / half);
                const double c = (double)sine[angle + length / 4], s = (double)sine[angle];
                const double even_k = (double)even[k], even_mirror = (double)even[mirror];
                const double turned_k = (double)odd[k] * c + (double)odd[mirror] * s;
                const double turned_mirror = (double)odd[k] * s - (double)odd[mirror] * c;
                even[mirror] = (float)(even_mirror + turned_mirror);
                odd[mirror] = (float)(even_mirror - turned_mirror);
                /* These come last, as 0 is its own mirror and needs this sign. */
                even[k] = (float)(even_k + turned_k);
                odd[k] = (float)(even_k - turned_k);
            }
        }
    }
}

static void build_table(deburr_wavetable *table, const table_choice *choice) {
    const deburr_wavetable_config *config = &choice->config;
    const int length = config->length, top_level = top_level_of(length);
    const size_t stride = (size_t)length + 1;
    float *points = (float *)(table + 1);
    float *sine = points + (size_t)(top_level + 1) * stride; /* the silent level, until the end */
    for (int i = 0; i < length; ++i) {
        sine[i] =
            (float)deburr_phasor(2 * DEBURR_PI * (2 * i > length ? i - length : i) / length).im;
    }
    /* Each level starts as its Hartley spectrum, in which a cos + b sin is a pair of points. */
    for (int number = 1; number <= length / 4; ++number) {
        const deburr_complex size = harmonic(config, number);
        for (int level = 0; level <= top_level && number <= harmonics_of(level, length); ++level) {
            float *spectrum = points + (size_t)level * stride;
            spectrum[number] = (float)((size.re + size.im) / 2);
            spectrum[length - number] = (float)((size.re - size.im) / 2);
        }
    }
    for (int level = 0; level <= top_level; ++level) {
        float *wave = points + (size_t)level * stride;
        hartley_transform(wave, length, sine);
        wave[length] = wave[0];
    }
    deburr_fill(sine, 0, stride);
    table->points = points;
    table->length = length;
    table->top_level = top_level;
    table->pulse = !config->cycle && config->wave == DEBURR_WAVE_SQUARE;
}

DEBURR_LIFE_CYCLE(deburr_wavetable, deburr_wavetable_config, table_choice, choose_table,
                  table_bytes, build_table)
