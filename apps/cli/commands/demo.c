/* deburr demo [DIR] */
#define _XOPEN_SOURCE 700

#include "alias_figure.h"
#include "cli/clock.h"
#include "cli/report.h"
#include "command.h"
#include "shaper_processor.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define SHAPER "hardclip"
#define DRIVE_DB 20.0
#define LEVEL_DB (-18.0) /* a clipped sweep at full scale hurts the ears */
#define START_HZ 100.0
#define END_HZ 16000.0
#define FADE_SECONDS 0.05

enum { RATE = ALIAS_FIGURE_RATE, SWEEP_SECONDS = 6, SWEEP_FRAMES = SWEEP_SECONDS * RATE };

/* An exponential sweep, faded at both ends so that it does not click. */
static float sweep_sample(int64_t frame) {
    double time = (double)frame / RATE, growth = log(END_HZ / START_HZ) / SWEEP_SECONDS;
    double fade = fmin(fmin(time, SWEEP_SECONDS - time) / FADE_SECONDS, 1);
    return (float)(fade * fade * sin(2 * M_PI * START_HZ * expm1(growth * time) / growth));
}

static int64_t read_sweep(void *context, float *samples, int64_t frames) {
    int64_t *position = context, count = 0;
    while (count < frames && *position < SWEEP_FRAMES)
        samples[count++] = sweep_sample((*position)++);
    return count;
}

static bool write_sweep(deburr *instance, const char *path) {
    int64_t position = 0;
    struct source source = {.read = read_sweep, .context = &position};
    struct processor processor = shaper_processor(instance);
    struct output_spec spec = {.path = path,
                               .audio = {.frames = SWEEP_FRAMES, .samplerate = RATE, .channels = 1},
                               .format = FORMAT_PCM24};
    return stream_to_file(&source, &processor, &spec);
}

/* The best of many short runs, since other work on the machine only ever adds time. */
static double seconds_per_sample(deburr *instance) {
    enum { BLOCK = 512, BLOCKS = 64, RUNS = 50 };
    float in[BLOCK], out[BLOCK];
    for (int i = 0; i < BLOCK; i++)
        in[i] = sweep_sample(SWEEP_FRAMES / 2 + i);
    double best = INFINITY;
    for (int run = 0; run < RUNS; run++) {
        double start = clock_seconds();
        for (int block = 0; block < BLOCKS; block++)
            deburr_process_mono(instance, in, out, BLOCK);
        best = fmin(best, clock_seconds() - start);
    }
    return best / (BLOCK * BLOCKS);
}

static bool show(const char *title, deburr_config config, const char *directory, const char *name) {
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/%s", directory, name) >= (int)sizeof path) {
        report_error("cannot write into '%s': %s", directory, strerror(ENAMETOOLONG));
        return false;
    }
    deburr *instance;
    deburr_status status = deburr_create(&instance, &config);
    if (status != DEBURR_OK) {
        report_error("this build cannot run the demo: %s", deburr_strerror(status));
        return false;
    }
    deburr_set(instance, DEBURR_DRIVE, (float)pow(10, DRIVE_DB / 20));
    deburr_set(instance, DEBURR_LEVEL, (float)pow(10, LEVEL_DB / 20));
    bool written = write_sweep(instance, path);
    if (written) {
        double seconds = seconds_per_sample(instance);
        printf("\n%s\n", title);
        printf("  kernel        %s\n", deburr_kernel_name(instance));
        printf("  alias figure  %.1f dB\n", alias_figure(instance));
        printf("  speed         %.2f ns a sample, %.0f times real time\n", 1e9 * seconds,
               1 / (seconds * RATE));
        printf("  file          %s\n", path);
    }
    deburr_destroy(instance);
    return written;
}

static int run(int argc, char **argv) {
    struct operands operands;
    if (!command_parse(&command_demo, argc, argv, NULL, &operands))
        return EXIT_USAGE;
    const char *directory = operands.count ? operands.values[0] : ".";
    if (mkdir(directory, 0777) != 0 && errno != EEXIST) {
        report_error("cannot create '%s': %s", directory, strerror(errno));
        return EXIT_FAILURE;
    }

    deburr_config smooth = deburr_config_default();
    smooth.shaper = SHAPER;
    smooth.sample_rate = RATE;
    deburr_config plain = smooth;
    plain.order = 0;
    plain.oversample = 1;

    printf("A sweep from %g Hz to %g kHz, driven %g dB into %s at %g kHz.\n"
           "The alias figure is aliasing over harmonics for the worst of six tones.\n",
           START_HZ, END_HZ / 1000, DRIVE_DB, SHAPER, RATE / 1000.0);
    bool shown = show("Without deburr", plain, directory, "sweep-plain.wav") &&
                 show("With deburr", smooth, directory, "sweep-deburr.wav");
    return shown ? EXIT_SUCCESS : EXIT_FAILURE;
}

const struct command command_demo = {
    .name = "demo",
    .usage = "[DIR]",
    .summary =
        "Clip a rising tone with and without deburr, and print the aliasing and speed of each.\n"
        "  Writes sweep-plain.wav and sweep-deburr.wav into DIR (default .), which it creates if\n"
        "  need be, and replaces files of those names. It plays nothing.",
    .max_operands = 1,
    .run = run,
};
