/* deburr amp IN OUT */
#include "amp/menu.h"
#include "amp/presets.h"
#include "cabinet.h"
#include "cli/options/catalog.h"
#include "cli/report.h"
#include "command.h"
#include "file_effect.h"

#include <stdio.h>
#include <stdlib.h>

struct settings {
    int preset, filter;
    double bandwidth;
    struct amp_controls controls;
    const char *cabinet;
    struct file_settings file;
};

#define STORE(kind_, member) OPTION_STORE(struct settings, kind_, member)
#define KNOB(member, label, unit, lowest, highest, meaning)                                        \
    {"--" #member,    unit, meaning, STORE(OPTION_NUMBER, controls.member), .min = (lowest),       \
     .max = (highest)},

static const struct option knobs[] = {AMP_KNOBS(KNOB){0}};

/* The knobs, with the default preset's values in their help. */
static const struct option *knob_options(void) {
    enum { COUNT = sizeof knobs / sizeof *knobs };
    static struct option table[COUNT];
    static char help[COUNT][128];
    const struct settings defaults = {.controls = presets[PRESET_DEFAULT]};
    for (int i = 0; knobs[i].name; i++) {
        const void *value = (const char *)&defaults + knobs[i].offset;
        snprintf(help[i], sizeof help[i], "%s (default %g)", knobs[i].help, *(const double *)value);
        table[i] = knobs[i];
        table[i].help = help[i];
    }
    return table;
}

static const struct option options[] = {
    {"--preset", "NAME", "the values of the controls that are not given (default crunch)",
     STORE(OPTION_CHOICE, preset), .choice = preset_name},
    {"knobs", NULL, NULL, .kind = OPTION_GROUP, .make_group = knob_options},
    {"--shaper", "NAME", "the curve (default tube)", STORE(OPTION_CHOICE, controls.choice.shaper),
     .choice = menu_shaper},
    {"--shape", "X", "the knob of a shaper that has one (default 0)",
     STORE(OPTION_NUMBER, controls.shape), .min = 0, .max = 1},
    {"--auto-gain", "X", "undo the shaper's change of loudness, or X of it (default 0)",
     STORE(OPTION_AMOUNT, controls.auto_gain), .min = 0, .max = 1},
    {"--order", "N", "of ADAA; 0 is the plain shaper (default 3)",
     STORE(OPTION_INTEGER, controls.choice.order), .min = 0, .max = DEBURR_MAX_ORDER},
    OVERSAMPLE_OPTION("the factor (default 8)", STORE(OPTION_INTEGER, controls.choice.oversample)),
    {"--filter", "NAME", "the oversampling filter (default linear-phase)",
     STORE(OPTION_CHOICE, filter), .choice = deburr_filter_name},
    BANDWIDTH_OPTION(STORE(OPTION_NUMBER, bandwidth)),
    {"--cabinet", "FILE", "an impulse response, in place of the low-pass at 5 kHz",
     STORE(OPTION_TEXT, cabinet)},
    {"file options", NULL, NULL, STORE(OPTION_GROUP, file), .group = file_options},
    {0},
};

/* Twice, so that a flag overrides the preset wherever the two stand. */
static bool parse(int argc, char **argv, struct settings *settings, struct operands *paths) {
    *settings = (struct settings){.preset = PRESET_DEFAULT, .file = FILE_SETTINGS_DEFAULT};
    if (!command_parse(&command_amp, argc, argv, settings, paths))
        return false;
    settings->controls = presets[settings->preset];
    return command_parse(&command_amp, argc, argv, settings, paths);
}

static deburr_config make_config(const struct settings *settings) {
    deburr_config config = menu_config(deburr_config_default(), settings->controls.choice);
    config.filter = (deburr_filter)settings->filter;
    config.bandwidth = settings->bandwidth;
    return config;
}

static void process(void *amp, float *samples, size_t frames) {
    amp_process(amp, samples, frames);
}

static bool amplify(struct input *input, const struct operands *paths,
                    const struct settings *settings) {
    const SF_INFO *info = input_info(input);
    struct amp_config config = {.shaper = make_config(settings)};
    config.shaper.sample_rate = info->samplerate;
    config.shaper.channels = info->channels;
    if (settings->cabinet && !cabinet_open(&config, settings->cabinet, paths->values[1]))
        return false;
    struct amp *amp;
    const deburr_status status = amp_create(&amp, &config, &settings->controls);
    bool done = false;
    if (status == DEBURR_OK)
        done = file_effect_run(input, paths->values[1], &settings->file,
                               (struct processor){process, amp, amp_latency(amp)}, 0);
    else
        file_effect_refuse(input, paths->values[0], deburr_strerror(status));
    amp_destroy(amp);
    cabinet_close(&config.cabinet);
    return done;
}

static int run(int argc, char **argv) {
    struct settings settings;
    struct operands paths;
    if (!parse(argc, argv, &settings, &paths))
        return EXIT_USAGE;
    const deburr_config config = make_config(&settings);
    if (!catalog_check(&config))
        return EXIT_USAGE;
    struct input *input = input_open(paths.values[0]);
    if (!input)
        return EXIT_FAILURE;
    const bool done = amplify(input, &paths, &settings);
    input_close(input);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}

const struct command command_amp = {
    .name = "amp",
    .usage = "IN OUT [OPTIONS]",
    .summary = "Play the audio file IN through a guitar amp. Files are handled as by process.",
    .examples = "    deburr amp guitar.wav crunch.wav\n"
                "    deburr amp guitar.wav solo.flac --preset lead --gain 70 --treble 0\n"
                "    deburr amp guitar.wav miked.wav --cabinet 4x12.wav --level -24\n",
    .options = options,
    .min_operands = 2,
    .max_operands = 2,
    .run = run,
};
