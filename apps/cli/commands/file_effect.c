#include "file_effect.h"

#include "cli/report.h"

const struct option file_options[] = {
    {"--keep-latency", NULL, "leave the output delayed instead of aligning it with the input",
     .kind = OPTION_FLAG, .offset = offsetof(struct file_settings, keep_latency)},
    {"--format", "NAME", "the output's sample format (default: the input's)", .kind = OPTION_CHOICE,
     .offset = offsetof(struct file_settings, format), .choice = format_name},
    {0},
};

static int64_t read_input(void *input, float *samples, int64_t frames) {
    return input_read(input, samples, frames);
}

bool file_effect_run(struct input *input, const char *output_path,
                     const struct file_settings *settings, struct processor processor,
                     float ceiling) {
    if (input_is_at(input, output_path)) {
        report_error("cannot write '%s': it is the same file as the input", output_path);
        return false;
    }
    if (settings->keep_latency)
        processor.latency = 0;
    struct source source = {.read = read_input, .context = input};
    struct output_spec spec = {.path = output_path,
                               .audio = *input_info(input),
                               .format = settings->format,
                               .ceiling = ceiling,
                               .metadata = input_metadata(input)};
    return stream_to_file(&source, &processor, &spec);
}

void file_effect_refuse(const struct input *input, const char *path, const char *cause) {
    const SF_INFO *info = input_info(input);
    report_error("cannot process '%s' (%d channels at %d Hz): %s", path, info->channels,
                 info->samplerate, cause);
}
