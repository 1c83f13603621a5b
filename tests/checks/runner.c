#include "runner.h"

#include "curves.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum reach {
    ONCE,           /* the default config */
    DEFAULT_ROW,    /* each variant of the default config */
    HARDCLIP_ROWS,  /* each variant of each hard clip kernel */
    DEFAULT_ROWS,   /* the same for the default shaper: for stages that never see the shaper */
    ALL_VARIANTS,   /* each variant of each kernel */
    ALL_ROWS,       /* each kernel, with its variants at once, to share one expected result */
    CURVE_VARIANTS, /* these two: the same for the curves that are made at run time */
    CURVE_ROWS
} reach;

typedef struct check {
    const char *name;
    check_function *run;
    reach reach;
    enum { FIXED, RANDOM } inputs;
} check;

/* The slowest come first, so that parallel jobs end together. */
static const check checks[] = {
    {"aliasing", check_aliasing, HARDCLIP_ROWS, FIXED},
    {"clicks", check_clicks, DEFAULT_ROWS, FIXED},
    {"glides", check_glides, DEFAULT_ROWS, RANDOM},
    {"channels", check_channels, DEFAULT_ROWS, RANDOM},
    {"bound", check_bound, ALL_ROWS, RANDOM},
    {"chain", check_chain, ALL_ROWS, RANDOM},
    {"blocks", check_blocks, ALL_VARIANTS, RANDOM},
    {"same-bits", check_same_bits, ALL_ROWS, RANDOM},
    {"response", check_response, ALL_VARIANTS, FIXED},
    {"narrow-bands", check_narrow_bands, ALL_ROWS, RANDOM},
    {"denormals", check_denormals, ALL_VARIANTS, RANDOM},
    {"recovery", check_recovery, ALL_VARIANTS, RANDOM},
    {"extremes", check_extremes, ALL_VARIANTS, RANDOM},
    {"silence", check_silence, ALL_VARIANTS, RANDOM},
    {"dry", check_dry, ALL_VARIANTS, RANDOM},
    {"ceiling", check_ceiling, ALL_VARIANTS, RANDOM},
    {"curve-bound", check_bound, CURVE_ROWS, RANDOM},
    {"curve-chain", check_chain, CURVE_ROWS, RANDOM},
    {"curve-blocks", check_blocks, CURVE_VARIANTS, RANDOM},
    {"curve-same-bits", check_same_bits, CURVE_ROWS, RANDOM},
    {"curve-denormals", check_denormals, CURVE_VARIANTS, RANDOM},
    {"curve-recovery", check_recovery, CURVE_VARIANTS, RANDOM},
    {"curve-extremes", check_extremes, CURVE_VARIANTS, RANDOM},
    {"curve-silence", check_silence, CURVE_VARIANTS, RANDOM},
    {"curve-points", check_curve_points, ONCE, RANDOM},
    {"curve-config", check_curve_config, ONCE, RANDOM},
    {"knob-blend", check_knob_blend, CURVE_ROWS, RANDOM},
    {"knob-glide", check_knob_glide, DEFAULT_ROW, RANDOM},
    {"switch-arrives", check_switch_arrives, DEFAULT_ROW, RANDOM},
    {"switch-blocks", check_switch_blocks, DEFAULT_ROW, RANDOM},
    {"switch-clicks", check_switch_clicks, DEFAULT_ROW, RANDOM},
    {"switch-refusals", check_switch_refusals, DEFAULT_ROW, FIXED},
    {"switch-curves", check_switch_curves, DEFAULT_ROW, FIXED},
    {"auto-gain", check_auto_gain, DEFAULT_ROW, RANDOM},
    {"auto-gain-glides", check_auto_gain_glides, DEFAULT_ROW, FIXED},
    {"true-peak-rates", check_true_peak_rates, DEFAULT_ROW, RANDOM},
    {"true-peak-recovery", check_true_peak_recovery, DEFAULT_ROW, RANDOM},
    {"true-peak-blocks", check_true_peak_blocks, ONCE, RANDOM},
    {"true-peak-changes", check_true_peak_changes, DEFAULT_ROW, FIXED},
    {"true-peak-link", check_true_peak_link, DEFAULT_ROW, RANDOM},
    {"voices", check_voices, HARDCLIP_ROWS, RANDOM},
    {"curve-voices", check_voices, CURVE_VARIANTS, RANDOM},
    {"live-voices", check_live_voices, DEFAULT_ROW, RANDOM},
    {"reset-channel", check_reset_channel, DEFAULT_ROWS, RANDOM},
    {"dispatch", check_dispatch, ALL_ROWS, FIXED},
    {"harmonics", check_harmonics, HARDCLIP_ROWS, FIXED},
    {"oversampler", check_oversampler, HARDCLIP_ROWS, RANDOM},
    {"reset", check_reset, DEFAULT_ROWS, RANDOM},
    {"float-mode", check_float_mode, DEFAULT_ROWS, FIXED},
    {"state-size", check_state_size, DEFAULT_ROWS, FIXED},
    {"osc-waves", check_osc_waves, DEFAULT_ROW, RANDOM},
    {"wavetables", check_wavetables, DEFAULT_ROW, RANDOM},
    {"osc-blocks", check_osc_blocks, DEFAULT_ROW, RANDOM},
    {"band-choice", check_band_choice, DEFAULT_ROW, RANDOM},
    {"huge-block", check_huge_block, DEFAULT_ROW, RANDOM},
    {"channel-counts", check_channel_counts, DEFAULT_ROW, RANDOM},
    {"dc-blocker", check_dc_blocker, DEFAULT_ROW, FIXED},
    {"dc-blocks", check_dc_blocks, DEFAULT_ROW, FIXED},
    {"glide-length", check_glide_length, DEFAULT_ROW, FIXED},
    {"parameters", check_parameters, DEFAULT_ROW, FIXED},
    {"caller-memory", check_caller_memory, DEFAULT_ROW, FIXED},
    {"ignored-fields", check_ignored_fields, DEFAULT_ROW, FIXED},
    {"oracle", check_oracle, ONCE, RANDOM},
    {"defaults", check_defaults, ONCE, FIXED},
    {"bad-configs", check_bad_configs, ONCE, FIXED},
    {"config-size", check_config_size, ONCE, FIXED},
    {"names", check_names, ONCE, FIXED},
    {"detection", check_detection, ONCE, FIXED},
};

static uint64_t positive_variable(const char *name) {
    const char *text = getenv(name);
    if (!text)
        return 1;
    uint64_t value = strtoull(text, NULL, 10);
    if (!value || text[strspn(text, "0123456789")]) {
        fprintf(stderr, "%s must be a positive whole number, not \"%s\"\n", name, text);
        exit(EXIT_FAILURE);
    }
    return value;
}

settings settings_from_environment(void) {
    return (settings){.seed = positive_variable("DEBURR_SEED"),
                      .effort = positive_variable("DEBURR_EFFORT"),
                      .isa = DEBURR_ISA_AUTO,
                      .shards = 1};
}

static size_t jobs_of(const check *c) {
    return c->reach == ALL_VARIANTS || c->reach == ALL_ROWS ? table_shaper_count() : 1;
}

size_t job_count(void) {
    size_t count = 0;
    for (size_t i = 0; i < COUNT(checks); i++)
        count += jobs_of(&checks[i]);
    return count;
}

static const check *locate(size_t job, const char **shaper_name) {
    const check *c = checks;
    for (; job >= jobs_of(c); c++)
        job -= jobs_of(c);
    if (c->reach == ALL_VARIANTS || c->reach == ALL_ROWS)
        *shaper_name = deburr_shaper_name(job);
    else
        *shaper_name = c->reach == HARDCLIP_ROWS ? "hardclip" : deburr_config_default().shaper;
    return c;
}

const char *job_name(size_t job) {
    const char *shaper_name;
    return locate(job, &shaper_name)->name;
}

noise noise_for(const deburr_config *config, uint64_t seed) {
    const int fields[] = {(int)config->method, config->order,       config->delay,
                          config->oversample,  (int)config->filter, config->equalize};
    uint64_t hash = hash_bytes(0, &seed, sizeof seed);
    hash = hash_bytes(hash, config->shaper, strlen(config->shaper));
    return (noise){hash_bytes(hash, fields, sizeof fields)};
}

static bool is_default(const deburr_config *config) {
    deburr_config usual = deburr_config_default();
    return config->method == usual.method && config->order == usual.order &&
           config->oversample == usual.oversample && config->filter == usual.filter &&
           config->equalize == usual.equalize;
}

/* One function of a shaper serves every factor. So where time is short, most checks take the other
 * shapers at factor 1 and one more, in turn; dispatch and the digests still run every kernel. */
static bool is_spared(const check *c, const deburr_config *config, size_t job) {
    bool filters_are_covered = strcmp(config->shaper, "hardclip") != 0 && !is_default(config);
    size_t turn = job + (size_t)config->method + (size_t)config->order;
    return c->run != check_dispatch && filters_are_covered && config->oversample > 1 &&
           config->oversample != 2 << turn % 4;
}

static void visit(const check *c, const kernel *k, const settings *s, tally *total) {
    bool together = c->reach == ONCE || c->reach == ALL_ROWS || c->reach == CURVE_ROWS;
    for (uint64_t round = 0; round < (c->inputs == RANDOM ? s->effort : 1); round++)
        for (size_t i = 0; i < (together ? 1 : k->variant_count); i++) {
            deburr_config config = k->config;
            config.isa = together ? DEBURR_ISA_AUTO : k->variants[i];
            noise source = noise_for(&config, s->seed + round);
            report_check(c->name, s->seed + round);
            size_t earlier = report_comparison_count();
            c->run(&(trial){k, &config, &source, s->brief});
            buffers_release();
            total->trials++;
            total->comparisons += report_comparison_count() - earlier;
        }
}

static void visit_shaper(const check *c, const char *name, size_t job, const settings *s,
                         tally *total) {
    size_t count;
    kernel *rows = table_rows(name, s->isa, s->brief, &count);
    for (size_t i = 0; i < count; i++) {
        bool wanted = (c->reach != ONCE && c->reach != DEFAULT_ROW) || is_default(&rows[i].config);
        wanted = wanted && !(s->brief && is_spared(c, &rows[i].config, job));
        if (wanted && (job + i) % s->shards == s->shard)
            visit(c, &rows[i], s, total);
    }
    free(rows);
}

/* Each seed draws new curves. They are many and share their kernels, so the signals are short. */
static void visit_curves(const check *c, size_t job, const settings *s, tally *total) {
    settings one = *s;
    one.effort = 1;
    one.brief = true;
    for (; one.seed - s->seed < s->effort; one.seed++)
        for (size_t index = 0; index < curve_count; index++) {
            size_t count;
            const kernel *rows = curve_rows(index, one.seed, s->isa, s->brief, &count);
            for (size_t i = 0; i < count; i++)
                if ((job + index + i) % s->shards == s->shard)
                    visit(c, &rows[i], &one, total);
        }
}

tally job_run(size_t job, const settings *s) {
    const char *shaper_name;
    const check *c = locate(job, &shaper_name);
    report_check(c->name, s->seed);
    tally total = {0};
    bool of_curves = c->reach == CURVE_VARIANTS || c->reach == CURVE_ROWS;
    if (of_curves)
        visit_curves(c, job, s, &total);
    else
        visit_shaper(c, shaper_name, job, s, &total);
    if (total.trials && !total.comparisons)
        skip("%zu trials of %s compared nothing", total.trials, of_curves ? "curves" : shaper_name);
    return total;
}
