/* Builds wavetables. Each level is the one above it in pitch, plus the harmonics that then fit. */
#include "osc_kernel.h"

#include "config.h"
#include "life.h"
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

static size_t table_bytes(const table_choice *choice) {
    return sizeof(deburr_wavetable) +
           DEBURR_LEVELS * ((size_t)choice->config.length + 1) * sizeof(float);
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

/* How many stay under Nyquist at every pitch that a level serves. */
static int harmonics_of(int level, int length) {
    const int fitting = ((4 << DEBURR_OCTAVES) >> level / 4) / (5 + level % 4);
    return fitting < length / 4 ? fitting : length / 4;
}

static void build_table(deburr_wavetable *table, const table_choice *choice) {
    const deburr_wavetable_config *config = &choice->config;
    const int length = config->length;
    const size_t stride = (size_t)length + 1;
    float *points = (float *)(table + 1);
    float *sine = points + (DEBURR_LEVELS - 1) * stride; /* the silent level, until the end */
    for (int i = 0; i < length; ++i) {
        sine[i] =
            (float)deburr_phasor(2 * DEBURR_PI * (2 * i > length ? i - length : i) / length).im;
    }
    int number = 1;
    for (int level = DEBURR_LEVELS - 2; level >= 0; --level) {
        float *wave = points + (size_t)level * stride;
        for (; number <= harmonics_of(level, length); ++number) {
            const deburr_complex size = harmonic(config, number);
            for (int i = 0; i < length; ++i) {
                const int angle = i * number;
                wave[i] += (float)(size.re * (double)sine[(angle + length / 4) & (length - 1)] +
                                   size.im * (double)sine[angle & (length - 1)]);
            }
        }
        for (int i = 0; level < DEBURR_LEVELS - 2 && i < length; ++i) {
            wave[i] += wave[(size_t)i + stride];
        }
        wave[length] = wave[0];
    }
    deburr_fill(sine, 0, stride);
    table->points = points;
    table->length = length;
    table->pulse = !config->cycle && config->wave == DEBURR_WAVE_SQUARE;
}

DEBURR_LIFE_CYCLE(deburr_wavetable, deburr_wavetable_config, table_choice, choose_table,
                  table_bytes, build_table)
