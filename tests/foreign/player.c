#include "player.h"

#include <deburr.h>
#include <deburr_osc.h>

#include <stdint.h>

enum { FRAMES = 600, BLOCK = 75, DIGITS = 8 };

typedef union sample {
    float value;
    uint32_t bits;
} sample;

static float input[FRAMES], output[FRAMES];
static char memory[32768], table_memory[65536];

/* Whole numbers over a power of two, which no floating-point unit rounds. */
static void make_input(void) {
    for (int i = 0; i < FRAMES; i++) {
        const int triangle = i * 7 % 180 - 90;
        input[i] = (float)((triangle < 0 ? -triangle : triangle) - 45 + i * 5 % 23 - 11) / 64;
    }
    const sample not_a_number = {.bits = 0x7fc00000}, denormal = {.bits = 0x100};
    input[100] = not_a_number.value;
    input[101] = denormal.value;
}

static void print_output(const char *kernel) {
    static char line[FRAMES * DIGITS + 3];
    char *end = line;
    *end++ = ' ';
    for (int i = 0; i < FRAMES; i++) {
        const sample s = {output[i]};
        for (int digit = DIGITS - 1; digit >= 0; digit--)
            *end++ = "0123456789abcdef"[s.bits >> 4 * digit & 15];
    }
    *end = '\n';
    print_text(kernel);
    print_text(line);
}

/* Halfway through, every parameter starts to glide. */
static deburr_status play_shaper(const char *shaper, int order, int factor, deburr_isa isa) {
    static const float later[] = {2, 0.25f, 0.75f, 0.875f, 0.625f, 40};
    deburr_config config = deburr_config_default();
    config.shaper = shaper;
    config.order = order;
    config.oversample = factor;
    config.isa = isa;
    config.sample_rate = 16000;
    deburr *d;
    const deburr_status status = deburr_init(&d, &config, memory, sizeof memory);
    if (status != DEBURR_OK)
        return status;
    deburr_set(d, DEBURR_DRIVE, 6);
    for (int done = 0; done < FRAMES; done += BLOCK) {
        for (int i = DEBURR_DRIVE; done == FRAMES / 2 && i <= DEBURR_DC_CUTOFF; i++)
            deburr_set(d, (deburr_parameter)i, later[i]);
        deburr_process_mono(d, input + done, output + done, BLOCK);
    }
    print_output(deburr_kernel_name(d));
    return DEBURR_OK;
}

static deburr_status play_oscillator(deburr_osc_method method, const deburr_wavetable *table,
                                     deburr_isa isa) {
    deburr_osc_config config = deburr_osc_config_default();
    config.method = method;
    config.table = table;
    config.isa = isa;
    deburr_osc *o;
    const deburr_status status = deburr_osc_init(&o, &config, memory, sizeof memory);
    if (status != DEBURR_OK)
        return status;
    deburr_osc_set(o, DEBURR_OSC_FREQUENCY, 1237);
    deburr_osc_process(o, NULL, output, FRAMES);
    print_output(deburr_osc_kernel_name(o));
    return DEBURR_OK;
}

static deburr_status play_isa(deburr_isa isa, const deburr_wavetable *table) {
    static const char *const shapers[] = {"tanh", "sine", "fold"};
    deburr_status status = DEBURR_OK;
    for (size_t i = 0; i < sizeof shapers / sizeof *shapers; i++)
        for (int order = 1; order <= 2; order++)
            for (int factor = 1; factor <= 4 && status == DEBURR_OK; factor *= 4)
                status = play_shaper(shapers[i], order, factor, isa);
    for (int method = DEBURR_OSC_DPW; method <= DEBURR_OSC_WAVETABLE && status == DEBURR_OK;
         method++)
        status = play_oscillator((deburr_osc_method)method, table, isa);
    return status;
}

int play_all(void) {
    make_input();
    deburr_wavetable_config config = deburr_wavetable_config_default();
    config.length = 256;
    deburr_wavetable *table;
    deburr_status status =
        deburr_wavetable_init(&table, &config, table_memory, sizeof table_memory);
    for (int isa = DEBURR_ISA_SCALAR; deburr_isa_name(isa) && status == DEBURR_OK; isa++)
        if (deburr_isa_status((deburr_isa)isa) == DEBURR_OK)
            status = play_isa((deburr_isa)isa, table);
    if (status != DEBURR_OK)
        print_text(deburr_strerror(status));
    return status != DEBURR_OK;
}
