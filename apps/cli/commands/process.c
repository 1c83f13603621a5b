/* deburr process IN OUT */
#include "cli/options/catalog.h"
#include "cli/options/parameters.h"
#include "cli/report.h"
#include "command.h"
#include "file_effect.h"
#include "shaper_processor.h"

#include <math.h>
#include <stdlib.h>

enum { NOT_GIVEN = -1 };

struct settings {
    int shaper, method, order, delay, oversample, filter, isa;
    double bandwidth;
    bool no_equalize, true_peak;
    struct parameter_settings parameters;
    struct file_settings file;
};

static const char *shaper_name(int index) {
    return deburr_shaper_name((size_t)index);
}

#define STORE(kind_, member) OPTION_STORE(struct settings, kind_, member)

static const struct option options[] = {
    {"--shaper", "NAME", "the curve (default tanh)", STORE(OPTION_CHOICE, shaper),
     .choice = shaper_name},
    {"--method", "NAME", "how aliasing is suppressed (default adaa)", STORE(OPTION_CHOICE, method),
     .choice = deburr_method_name},
    {"--order", "N", "the method's order; 0 is the plain shaper (default 2)",
     STORE(OPTION_INTEGER, order), .min = 0, .max = DEBURR_MAX_ORDER},
    {"--delay", "D", "the delay of the two flat methods, in samples (default 1)",
     STORE(OPTION_INTEGER, delay), .min = 0, .max = DEBURR_MAX_ORDER + 1},
    OVERSAMPLE_OPTION("the factor (default 4)", STORE(OPTION_INTEGER, oversample)),
    {"--filter", "NAME", "the oversampling filter (default linear-phase)",
     STORE(OPTION_CHOICE, filter), .choice = deburr_filter_name},
    BANDWIDTH_OPTION(STORE(OPTION_NUMBER, bandwidth)),
    {"--no-equalize", NULL, "leave the method's loss of treble in",
     STORE(OPTION_FLAG, no_equalize)},
    {"parameters", NULL, NULL, STORE(OPTION_GROUP, parameters), .make_group = parameter_options},
    {"--true-peak", NULL, "hold true peaks to the ceiling with a smooth gain, and do not clip",
     STORE(OPTION_FLAG, true_peak)},
    {"--isa", "NAME", "the instruction set (default auto, the widest)", STORE(OPTION_CHOICE, isa),
     .choice = deburr_isa_name},
    {"file options", NULL, NULL, STORE(OPTION_GROUP, file), .group = file_options},
    {0},
};

static struct settings default_settings(void) {
    deburr_config config = deburr_config_default();
    return (struct settings){.shaper = NOT_GIVEN,
                             .method = (int)config.method,
                             .order = NOT_GIVEN,
                             .delay = config.delay,
                             .oversample = config.oversample,
                             .filter = (int)config.filter,
                             .isa = (int)config.isa,
                             .parameters = parameter_settings_default(),
                             .file = FILE_SETTINGS_DEFAULT};
}

/* The library's default order if the method has it, or else the method's lowest. */
static int default_order(deburr_config config) {
    int preferred = config.order;
    if (deburr_size(NULL, &config) != DEBURR_ERROR_ORDER)
        return preferred;
    for (config.order = 0; config.order <= DEBURR_MAX_ORDER; config.order++)
        if (deburr_size(NULL, &config) != DEBURR_ERROR_ORDER)
            return config.order;
    return preferred;
}

static deburr_config make_config(const struct settings *settings) {
    deburr_config config = deburr_config_default();
    if (settings->shaper != NOT_GIVEN)
        config.shaper = shaper_name(settings->shaper);
    config.method = (deburr_method)settings->method;
    config.delay = settings->delay;
    config.oversample = settings->oversample;
    config.filter = (deburr_filter)settings->filter;
    config.equalize = !settings->no_equalize;
    config.bandwidth = settings->bandwidth;
    config.true_peak = settings->true_peak;
    config.isa = (deburr_isa)settings->isa;
    config.order = settings->order == NOT_GIVEN ? default_order(config) : settings->order;
    return config;
}

static int process(struct input *input, const struct operands *paths,
                   const struct settings *settings, deburr_config config) {
    const SF_INFO *info = input_info(input);
    config.channels = info->channels;
    config.sample_rate = info->samplerate;
    deburr *instance;
    deburr_status status = deburr_create(&instance, &config);
    if (status != DEBURR_OK) {
        file_effect_refuse(input, paths->values[0], deburr_strerror(status));
        return EXIT_FAILURE;
    }
    int result = EXIT_USAGE;
    if (parameters_apply(instance, &settings->parameters, info->samplerate)) {
        bool done =
            file_effect_run(input, paths->values[1], &settings->file, shaper_processor(instance),
                            deburr_get(instance, DEBURR_CEILING));
        result = done ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    deburr_destroy(instance);
    return result;
}

static int run(int argc, char **argv) {
    struct settings settings = default_settings();
    struct operands paths;
    if (!command_parse(&command_process, argc, argv, &settings, &paths))
        return EXIT_USAGE;
    if (settings.true_peak && isnan(settings.parameters.values[DEBURR_CEILING])) {
        report_error("--true-peak needs a level to hold the peaks to, such as --ceiling -1");
        return EXIT_USAGE;
    }
    deburr_config config = make_config(&settings);
    if (!catalog_check(&config))
        return EXIT_USAGE;
    struct input *input = input_open(paths.values[0]);
    if (!input)
        return EXIT_FAILURE;
    int result = process(input, &paths, &settings, config);
    input_close(input);
    return result;
}

const struct command command_process = {
    .name = "process",
    .usage = "IN OUT [OPTIONS]",
    .summary = "Distort the audio file IN. OUT's extension chooses its container; - is a pipe.",
    .examples = "    deburr process guitar.wav warm.wav --drive 18 --auto-gain\n"
                "    deburr process drums.flac loud.flac --shaper hardclip --drive 6 --ceiling -1 "
                "--true-peak\n"
                "    deburr process bass.aiff fuzz.wav --drive 30 --bias 0.4 --dc-cutoff 10 "
                "--level -9\n",
    .options = options,
    .min_operands = 2,
    .max_operands = 2,
    .run = run,
};
