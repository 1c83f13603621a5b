/* deburr osc OUT */
#include "amp/decibels.h"
#include "cli/audio/clip.h"
#include "cli/audio/stream.h"
#include "cli/options/catalog.h"
#include "cli/report.h"
#include "command.h"
#include "deburr_osc.h"

#include <math.h>
#include <stdlib.h>

enum { NOT_GIVEN = -1, SHORTEST_CYCLE = 3, LONGEST_CYCLE = 65536, LONGEST_COMB = 1 << 20 };
enum { POST_NONE, POST_DC, POST_FIR_COMB, POST_IIR_COMB, POSTS };

struct settings {
    int wave, method, post, rate, isa, format;
    double frequency, seconds, pulse_width, level_db;
    const char *cycle;
};

struct voice {
    deburr_wavetable *table;
    deburr_osc *osc;
    deburr_post *post;
    float level;
    int64_t frames_left;
};

static const char *post_name(int post) {
    static const char *const names[POSTS] = {"none", "dc", "fir-comb", "iir-comb"};
    return post < POSTS ? names[post] : NULL;
}

#define STORE(kind_, member) OPTION_STORE(struct settings, kind_, member)

static const struct option options[] = {
    {"--wave", "NAME", "the shape (default saw)", STORE(OPTION_CHOICE, wave),
     .choice = deburr_wave_name},
    {"--cycle", "FILE", "one period of your own for the wavetable method: mono, 3 to 65536 frames",
     STORE(OPTION_TEXT, cycle)},
    {"--method", "NAME", "how aliasing is suppressed (default wavetable)",
     STORE(OPTION_CHOICE, method), .choice = deburr_osc_method_name},
    {"--frequency", "HZ", "the pitch (default 440)", STORE(OPTION_NUMBER, frequency),
     .min = -INFINITY, .max = INFINITY, .range = "over 0, and up to half the rate"},
    {"--pulse-width", "X", "the share of a period for which the square is high (default 0.5)",
     STORE(OPTION_NUMBER, pulse_width), .min = 0, .max = 1},
    {"--post", "NAME", "a filter that follows the pitch (default none)", STORE(OPTION_CHOICE, post),
     .choice = post_name},
    {"--level", "DB", "gain; at 0 a band-limited wave passes full scale (default 0)",
     STORE(OPTION_NUMBER, level_db), .min = -200, .max = 120},
    {"--rate", "HZ", "the sample rate (default 48000)", STORE(OPTION_INTEGER, rate), .min = 1,
     .max = 1e9},
    {"--seconds", "S", "the length (default 2)", STORE(OPTION_NUMBER, seconds), .min = 0,
     .max = 1e6},
    {"--isa", "NAME", "the instruction set (default auto, the widest)", STORE(OPTION_CHOICE, isa),
     .choice = deburr_isa_name},
    {"--format", "NAME", "the sample format (default float, if the container has it)",
     STORE(OPTION_CHOICE, format), .choice = format_name},
    {0},
};

static bool check_frequency(const struct settings *s) {
    if (!((float)s->frequency > 0 && s->frequency <= s->rate / 2.0)) {
        report_error("--frequency %g is out of range: over 0, and up to %g, half the sample rate",
                     s->frequency, s->rate / 2.0);
        return false;
    }
    if (s->post >= POST_FIR_COMB && s->rate / (double)(float)s->frequency > LONGEST_COMB) {
        report_error("--frequency %g is too low for a comb, which needs %g or more at this rate",
                     s->frequency, (double)s->rate / LONGEST_COMB);
        return false;
    }
    return true;
}

static const char *conflict_in(const struct settings *s) {
    if (s->cycle && s->wave != NOT_GIVEN)
        return "--cycle takes the place of --wave; give one of them";
    if (s->cycle && s->method != DEBURR_OSC_WAVETABLE)
        return "--cycle needs --method wavetable";
    if (s->pulse_width != 0.5 && s->wave != DEBURR_WAVE_SQUARE)
        return "--pulse-width needs --wave square";
    return NULL;
}

static bool check(const struct settings *s) {
    const char *conflict = conflict_in(s);
    if (conflict) {
        report_error("%s", conflict);
        return false;
    }
    deburr_config config = deburr_config_default();
    config.isa = (deburr_isa)s->isa;
    return check_frequency(s) && catalog_check(&config);
}

static bool read_cycle(struct clip *cycle, const char *path, const char *output_path) {
    const struct clip_rules rules = {"a cycle", SHORTEST_CYCLE, LONGEST_CYCLE, output_path};
    if (!clip_read(cycle, path, &rules))
        return false;
    if (cycle->channels == 1)
        return true;
    report_error("cannot use '%s' as a cycle: it has %d channels, not 1", path, cycle->channels);
    free(cycle->samples);
    return false;
}

static deburr_status make_osc(struct voice *voice, const struct settings *s,
                              const struct clip *cycle) {
    deburr_osc_config config = deburr_osc_config_default();
    if (s->wave != NOT_GIVEN)
        config.wave = (deburr_wave)s->wave;
    config.method = (deburr_osc_method)s->method;
    config.isa = (deburr_isa)s->isa;
    config.sample_rate = s->rate;
    deburr_status status = DEBURR_OK;
    if (config.method == DEBURR_OSC_WAVETABLE) {
        deburr_wavetable_config table = deburr_wavetable_config_default();
        table.wave = config.wave;
        table.cycle = cycle->samples;
        table.cycle_length = cycle->frames;
        status = deburr_wavetable_create(&voice->table, &table);
        config.table = voice->table;
    }
    if (status == DEBURR_OK)
        status = deburr_osc_create(&voice->osc, &config);
    if (status == DEBURR_OK)
        status = deburr_osc_set(voice->osc, DEBURR_OSC_PULSE_WIDTH, (float)s->pulse_width);
    if (status == DEBURR_OK)
        status = deburr_osc_set(voice->osc, DEBURR_OSC_FREQUENCY, (float)s->frequency);
    return status;
}

static deburr_status make_post(struct voice *voice, const struct settings *s) {
    deburr_post_config config = deburr_post_config_default();
    config.sample_rate = s->rate;
    /* A little under the pitch, so that rounding cannot switch the comb off. */
    config.lowest_frequency =
        fmax(0.99 * s->frequency, nextafter((double)s->rate / LONGEST_COMB, INFINITY));
    if (s->post != POST_DC) {
        config.comb = s->post == POST_FIR_COMB ? DEBURR_COMB_FIR : DEBURR_COMB_IIR;
        config.odd_harmonics = s->wave == DEBURR_WAVE_TRIANGLE ||
                               (s->wave == DEBURR_WAVE_SQUARE && s->pulse_width == 0.5);
        config.block_dc = !config.odd_harmonics;
    }
    const deburr_status status = deburr_post_create(&voice->post, &config);
    return status != DEBURR_OK
               ? status
               : deburr_post_set(voice->post, DEBURR_OSC_FREQUENCY, (float)s->frequency);
}

static int64_t play(void *context, float *samples, int64_t frames) {
    struct voice *voice = context;
    const int64_t count = frames < voice->frames_left ? frames : voice->frames_left;
    voice->frames_left -= count;
    deburr_osc_process(voice->osc, NULL, samples, (size_t)count);
    if (voice->post)
        deburr_post_process(voice->post, NULL, samples, samples, (size_t)count);
    for (int64_t i = 0; i < count; i++)
        samples[i] *= voice->level;
    return count;
}

static bool render(const struct settings *s, const struct clip *cycle, const char *path) {
    struct voice voice = {.level = (float)decibels_to_gain(s->level_db),
                          .frames_left = llround(s->seconds * s->rate)};
    const struct source source = {.read = play, .context = &voice};
    const struct output_spec spec = {.path = path,
                                     .audio = {.frames = voice.frames_left,
                                               .samplerate = s->rate,
                                               .channels = 1,
                                               .format = SF_FORMAT_WAV | SF_FORMAT_FLOAT},
                                     .format = s->format};
    deburr_status status = make_osc(&voice, s, cycle);
    if (status == DEBURR_OK && s->post != POST_NONE)
        status = make_post(&voice, s);
    if (status != DEBURR_OK)
        report_error("cannot make the oscillator: %s", deburr_strerror(status));
    const bool done = status == DEBURR_OK && stream_to_file(&source, NULL, &spec);
    deburr_post_destroy(voice.post);
    deburr_osc_destroy(voice.osc);
    deburr_wavetable_destroy(voice.table);
    return done;
}

static int run(int argc, char **argv) {
    struct settings settings = {.wave = NOT_GIVEN,
                                .method = DEBURR_OSC_WAVETABLE,
                                .rate = 48000,
                                .format = FORMAT_KEEP,
                                .frequency = 440,
                                .seconds = 2,
                                .pulse_width = 0.5};
    struct operands paths;
    if (!command_parse(&command_osc, argc, argv, &settings, &paths) || !check(&settings))
        return EXIT_USAGE;
    struct clip cycle = {0};
    if (settings.cycle && !read_cycle(&cycle, settings.cycle, paths.values[0]))
        return EXIT_FAILURE;
    const bool done = render(&settings, &cycle, paths.values[0]);
    free(cycle.samples);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}

const struct command command_osc = {
    .name = "osc",
    .usage = "OUT [OPTIONS]",
    .summary = "Write one steady tone from an oscillator into the audio file OUT.",
    .examples = "    deburr osc saw.wav --wave saw --method dpw --frequency 1760 --post iir-comb\n"
                "    deburr osc pulse.flac --wave square --pulse-width 0.25 --level -6\n"
                "    deburr osc organ.wav --cycle cycle.wav --frequency 110 --seconds 5\n",
    .options = options,
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
