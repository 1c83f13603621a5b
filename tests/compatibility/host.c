/* A program written against release 0.1.0. Each line is a label, a tab, then either text or, after
 * a tilde, numbers that rounding may change. */
#include <deburr.h>
#include <deburr_osc.h>
#include <deburr_oversampler.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FRAMES = 240, SHOWN = 12, GUARD = 0x5a };

static float input[2 * FRAMES], output[4 * FRAMES];

static void require(deburr_status status) {
    if (status != DEBURR_OK) {
        fprintf(stderr, "%s\n", deburr_strerror(status));
        exit(EXIT_FAILURE);
    }
}

/* Samples from all over the second half, which is past every latency, then the mean magnitude of
 * all. */
static void show(const char *label, const float *samples, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += samples[i] < 0 ? -samples[i] : samples[i];
    printf("%s\t~", label);
    for (size_t i = 0; i < SHOWN; i++)
        printf(" %.6f", samples[count - 1 - i * (count / 2 / SHOWN - 1)]);
    printf(" %.6f\n", sum / (double)count);
}

/* Without the instruction set, which depends on the CPU. */
static void show_kernel(const char *label, const char *name) {
    printf("%s kernel\t%.*s\n", label, (int)(strrchr(name, '_') - name), name);
}

static void play(const char *label, deburr *d) {
    deburr_process_mono(d, input, output, FRAMES);
    show(label, output, FRAMES);
}

static void play_config(const char *label, const deburr_config *config) {
    deburr *d;
    require(deburr_create(&d, config));
    require(deburr_set(d, DEBURR_DRIVE, 3));
    play(label, d);
    show_kernel(label, deburr_kernel_name(d));
    printf("%s latency\t~ %.6f\n", label, deburr_latency(d));
    deburr_destroy(d);
}

static void shapers(void) {
    static const char *const names[] = {
        "algebraic", "asinh",    "atan",      "cubic", "diode",    "fold", "fullrect",
        "halfrect",  "hardclip", "quadratic", "sine",  "softknee", "tanh", "tube"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        deburr_config config = deburr_config_default();
        config.shaper = names[i];
        play_config(names[i], &config);
    }
}

static void methods(void) {
    static const struct {
        deburr_method method;
        int order, delay;
    } rows[] = {{DEBURR_METHOD_ADAA, 0, 0},        {DEBURR_METHOD_ADAA, 1, 0},
                {DEBURR_METHOD_ADAA, 3, 0},        {DEBURR_METHOD_CENTERED, 1, 0},
                {DEBURR_METHOD_FLAT_SIMPLE, 2, 0}, {DEBURR_METHOD_FLAT_LAGRANGE, 2, 2},
                {DEBURR_METHOD_BLAMP, 1, 0},       {DEBURR_METHOD_BLAMP, 3, 0}};
    int turn = 0;
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        for (int oversampled = 0; oversampled < 2; oversampled++, turn++) {
            deburr_config config = deburr_config_default();
            config.shaper = "hardclip";
            config.method = rows[i].method;
            config.order = rows[i].order;
            config.delay = rows[i].delay;
            config.oversample = oversampled ? 2 << i % 5 : 1;
            config.filter = i % 3 == 2 ? DEBURR_FILTER_LOW_LATENCY : DEBURR_FILTER_LINEAR_PHASE;
            config.equalize = turn % 4 != 3;
            config.isa = i % 2 ? DEBURR_ISA_SCALAR : DEBURR_ISA_AUTO;
            config.sample_rate = 44100;
            char label[64];
            snprintf(label, sizeof label, "%s %d at %dx", deburr_method_name((int)config.method),
                     config.order, config.oversample);
            play_config(label, &config);
        }
}

/* In a buffer of the size that firmware gives a default instance. Each value adds to the last. */
static void parameters(void) {
    static char memory[16384];
    static const float values[] = {5, 0.4f, 0.7f, 0.6f, 0.5f, 300};
    const deburr_config config = deburr_config_default();
    deburr *d;
    require(deburr_init(&d, &config, memory, sizeof memory));
    for (int i = DEBURR_DRIVE; i <= DEBURR_DC_CUTOFF; i++) {
        const deburr_parameter parameter = (deburr_parameter)i;
        const float initial = deburr_get(d, parameter);
        require(deburr_set(d, parameter, values[i]));
        deburr_reset(d);
        char label[32];
        snprintf(label, sizeof label, "parameter %d", i);
        play(label, d);
        printf("%s values\t%g %g %d\n", label, initial, deburr_get(d, parameter),
               deburr_set(d, parameter, -1e9f));
    }
}

static void channels(void) {
    deburr_config config = deburr_config_default();
    config.channels = 2;
    deburr *d;
    require(deburr_create(&d, &config));
    deburr_process(d, (const float *[]){input, input + FRAMES},
                   (float *[]){output, output + FRAMES}, FRAMES);
    show("planar left", output, FRAMES);
    show("planar right", output + FRAMES, FRAMES);
    deburr_reset(d);
    deburr_process_interleaved(d, input, output, FRAMES);
    show("interleaved", output, (size_t)2 * FRAMES);
    printf("tail\t%d\n", (double)deburr_tail(d) > deburr_latency(d));
    deburr_destroy(d);
}

static void oversampler(void) {
    static char memory[32768];
    deburr_config config = deburr_config_default();
    deburr_oversampler *both[2];
    size_t bytes;
    require(deburr_oversampler_create(&both[0], &config));
    config.filter = DEBURR_FILTER_LOW_LATENCY;
    require(deburr_oversampler_size(&bytes, &config));
    require(deburr_oversampler_init(&both[1], &config, memory, sizeof memory));
    for (int i = 0; i < 2; i++) {
        float back[FRAMES];
        deburr_oversampler_reset(both[i]);
        deburr_oversampler_up(both[i], (const float *[]){input}, (float *[]){output}, FRAMES);
        deburr_oversampler_down(both[i], (const float *[]){output}, (float *[]){back}, FRAMES);
        show(i ? "low-latency up" : "linear-phase up", output, (size_t)4 * FRAMES);
        show(i ? "low-latency down" : "linear-phase down", back, FRAMES);
        const double latency = deburr_oversampler_latency(both[i]);
        printf("oversampler %d\t~ %.6f %d\n", i, latency,
               (double)deburr_oversampler_tail(both[i]) > latency);
    }
    deburr_oversampler_destroy(both[0]);
}

static void play_voice(const char *label, deburr_osc *o, float hertz) {
    require(deburr_osc_set(o, DEBURR_OSC_FREQUENCY, hertz));
    require(deburr_osc_set(o, DEBURR_OSC_PULSE_WIDTH, 0.3f));
    require(deburr_osc_set(o, DEBURR_OSC_START_PHASE, 0.11f));
    deburr_osc_reset(o);
    deburr_osc_process(o, NULL, output, FRAMES);
    show(label, output, FRAMES);
    show_kernel(label, deburr_osc_kernel_name(o));
}

static void oscillators(void) {
    for (int wave = DEBURR_WAVE_SAW; wave <= DEBURR_WAVE_TRIANGLE; wave++) {
        deburr_wavetable_config cycle = deburr_wavetable_config_default();
        cycle.wave = (deburr_wave)wave;
        deburr_wavetable *table;
        require(deburr_wavetable_create(&table, &cycle));
        for (int method = DEBURR_OSC_TRIVIAL; method <= DEBURR_OSC_WAVETABLE; method++) {
            deburr_osc_config config = deburr_osc_config_default();
            config.table = table;
            config.method = (deburr_osc_method)method;
            config.wave = cycle.wave;
            deburr_osc *o;
            require(deburr_osc_create(&o, &config));
            char label[32];
            snprintf(label, sizeof label, "%s %s", deburr_wave_name(wave),
                     deburr_osc_method_name(method));
            play_voice(label, o, 1237);
            deburr_osc_destroy(o);
        }
        deburr_wavetable_destroy(table);
    }
}

static void own_cycle(void) {
    static char table_memory[164 * 4097 + 256], voice_memory[16384];
    static const float pitches[] = {31, 449, 5003, 9001, 13001, 22901};
    deburr_wavetable_config cycle = deburr_wavetable_config_default();
    cycle.cycle = input;
    cycle.cycle_length = 100;
    deburr_wavetable *table;
    size_t bytes;
    require(deburr_wavetable_size(&bytes, &cycle));
    require(deburr_wavetable_init(&table, &cycle, table_memory, sizeof table_memory));
    deburr_osc_config config = deburr_osc_config_default();
    config.table = table;
    config.method = DEBURR_OSC_WAVETABLE;
    deburr_osc *o;
    require(deburr_osc_size(&bytes, &config));
    require(deburr_osc_init(&o, &config, voice_memory, sizeof voice_memory));
    printf("default pitch\t%g\n", deburr_osc_get(o, DEBURR_OSC_FREQUENCY));
    for (size_t i = 0; i < sizeof pitches / sizeof *pitches; i++) {
        char label[32];
        snprintf(label, sizeof label, "cycle at %g Hz", pitches[i]);
        play_voice(label, o, pitches[i]);
    }
}

static void post_filters(void) {
    static char memory[65536];
    for (int comb = DEBURR_COMB_NONE; comb <= DEBURR_COMB_IIR; comb++) {
        deburr_post_config config = deburr_post_config_default();
        config.comb = (deburr_comb)comb;
        deburr_post *both[2];
        size_t bytes;
        require(deburr_post_create(&both[0], &config));
        config.odd_harmonics = config.exact_pole = true;
        config.normalize = false;
        config.feedback = 0.7;
        config.lowest_frequency = config.comb_from = 100;
        config.sample_rate = 44100;
        require(deburr_post_size(&bytes, &config));
        require(deburr_post_init(&both[1], &config, memory, sizeof memory));
        for (int i = 0; i < 2; i++) {
            require(deburr_post_set(both[i], DEBURR_OSC_FREQUENCY, 2345));
            deburr_post_reset(both[i]);
            deburr_post_process(both[i], NULL, input, output, FRAMES);
            char label[32];
            snprintf(label, sizeof label, "comb %d, config %d", comb, i);
            show(label, output, FRAMES);
        }
        deburr_post_destroy(both[0]);
    }
}

static void refusals(void) {
    deburr_config configs[10];
    for (int i = 0; i < 10; i++)
        configs[i] = deburr_config_default();
    configs[0].size = 1;
    configs[1].shaper = "none";
    configs[2].order = 9;
    configs[3].oversample = 3;
    configs[4].channels = 0;
    configs[5].sample_rate = 0;
    configs[6].method = configs[7].method = DEBURR_METHOD_FLAT_SIMPLE;
    configs[6].delay = 9;
    configs[7].shaper = "fullrect";
    configs[8].method = DEBURR_METHOD_BLAMP;
    configs[8].order = 1;
    configs[9].filter = (deburr_filter)99;
    printf("statuses\t%d", deburr_size(NULL, NULL));
    for (int i = 0; i < 10; i++)
        printf(" %d", deburr_size(NULL, &configs[i]));
    printf(" %d\n", deburr_isa_status(DEBURR_ISA_SCALAR));
}

static void names(void) {
    for (int isa = DEBURR_ISA_AUTO; isa <= DEBURR_ISA_NEON; isa++)
        printf("isa %d\t%s\n", isa, deburr_isa_name(isa));
    printf("filters\t%s %s\n", deburr_filter_name(0), deburr_filter_name(1));
    printf("catalog\t%d\n", deburr_shaper_name(13) && deburr_shaper_description(13));
}

/* A library whose config has grown must neither write nor read past the caller's. */
static void short_config(void) {
    struct {
        deburr_config config;
        unsigned char after[64];
    } guarded;
    memset(&guarded, GUARD, sizeof guarded);
    deburr_config_init(&guarded.config, sizeof guarded.config);
    size_t intact = 0;
    for (size_t i = 0; i < sizeof guarded.after; i++)
        intact += guarded.after[i] == GUARD;
    printf("bytes intact\t%zu\n", intact);
    play_config("guarded", &guarded.config);
}

int main(void) {
    /* A triangle and a saw, in sixty-fourths, so that every machine has the same input. */
    for (int i = 0; i < 2 * FRAMES; i++)
        input[i] = (float)(abs(i * 7 % 180 - 90) - 45 + i * 5 % 23 - 11) / 64;
    shapers();
    methods();
    parameters();
    channels();
    oversampler();
    oscillators();
    own_cycle();
    post_filters();
    refusals();
    names();
    short_config();
    return 0;
}
