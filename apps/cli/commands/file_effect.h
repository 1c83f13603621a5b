/* What every command of the form `deburr COMMAND IN OUT` shares. */
#ifndef CLI_FILE_EFFECT_H
#define CLI_FILE_EFFECT_H

#include "cli/audio/input.h"
#include "cli/audio/stream.h"
#include "cli/options/options.h"

struct file_settings {
    bool keep_latency;
    int format; /* enum sample_format */
};

#define FILE_SETTINGS_DEFAULT ((struct file_settings){.format = FORMAT_KEEP})

/* An option group over a struct file_settings. */
extern const struct option file_options[];

/* Runs `input` through `processor` into a file like it. `ceiling` is the level that the processor
 * keeps to, or 0. Reports failures. */
bool file_effect_run(struct input *input, const char *output_path,
                     const struct file_settings *settings, struct processor processor,
                     float ceiling);

/* Reports that no processor could be made for the input at `path`. */
void file_effect_refuse(const struct input *input, const char *path, const char *cause);

#endif
