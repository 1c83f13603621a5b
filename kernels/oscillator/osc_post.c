/* The post-filters of Pekonen and Valimaki. They are recursive from sample to sample, so one plain
 * loop serves every instruction set. */
#include "osc_kernel.h"

#include "config.h"
#include "lifecycle.h"
#include "trig.h"

/* What follows from the pitch. */
typedef struct tuning {
    float step, pole, gain;
    double delay;
    bool combs;
} tuning;

struct deburr_post {
    deburr_post_config config;
    deburr_ramp frequency;
    int glide_frames;
    bool started;
    double period;
    float hertz; /* that the tuning is for */
    tuning tuned;
    double delay; /* on its way to the tuning's */
    size_t whole;
    float fraction; /* of the FIR comb's delay, or the allpass's coefficient */
    float *line;
    size_t mask, now;
    /* For how many periods the line has held the present pitch. The comb is a running mean over
     * them, until that has the weight that it is meant to have. */
    float periods, most_weight;
    float amount; /* fades as the comb switches on and off */
    float delayed, dc_input, dc_output;
};

typedef struct post_choice {
    deburr_post_config config;
    size_t length; /* of the line: a power of two */
} post_choice;

static const deburr_post_config post_defaults = {
    sizeof post_defaults, DEBURR_COMB_NONE, false, true, false, true, 0.995, 20.0, 0.0, 48000.0};

void deburr_post_config_init(deburr_post_config *config, size_t size) {
    deburr_fill_config(config, size, &post_defaults);
}

static deburr_status choose_post(post_choice *choice, const deburr_post_config *given) {
    deburr_post_config *config = &choice->config;
    const deburr_status status = deburr_adopt_config(
        config, given, &post_defaults, DEBURR_SIZE_TO(deburr_post_config, sample_rate));
    if (status != DEBURR_OK) {
        return status;
    }
    if (!deburr_is_sample_rate(config->sample_rate)) {
        return DEBURR_ERROR_SAMPLE_RATE;
    }
    if ((unsigned)config->comb > DEBURR_COMB_IIR || !(config->comb_from >= 0)) {
        return DEBURR_ERROR_COMB;
    }
    if (!(config->feedback >= 0 && config->feedback <= 0.9999)) {
        return DEBURR_ERROR_FEEDBACK;
    }
    const double longest = config->sample_rate / config->lowest_frequency;
    if (!(longest >= 2 && longest <= 1048576)) {
        return DEBURR_ERROR_LOWEST_FREQUENCY;
    }
    const double needed = config->comb ? longest / (config->odd_harmonics ? 2 : 1) + 3 : 0;
    for (choice->length = 1; (double)choice->length < needed;) {
        choice->length *= 2;
    }
    return DEBURR_OK;
}

static size_t post_bytes(const post_choice *choice) {
    return sizeof(deburr_post) + choice->length * sizeof(float);
}

static void build_post(deburr_post *p, const post_choice *choice) {
    p->config = choice->config;
    p->period = 1 / p->config.sample_rate;
    p->glide_frames = deburr_glide_frames(p->config.sample_rate);
    p->line = (float *)(p + 1);
    p->mask = choice->length - 1;
    p->most_weight = p->config.comb == DEBURR_COMB_FIR ? 0.5f : (float)p->config.feedback;
    p->frequency.target = 440;
}

DEBURR_LIFE_CYCLE(deburr_post, deburr_post_config, post_choice, choose_post, post_bytes, build_post)

deburr_status deburr_post_set(deburr_post *instance, deburr_osc_parameter parameter, float value) {
    if (!instance) {
        return DEBURR_ERROR_NULL;
    }
    if (parameter != DEBURR_OSC_FREQUENCY) {
        return DEBURR_ERROR_PARAMETER;
    }
    if (!(value >= 0 && value <= 1e9f)) {
        return DEBURR_ERROR_VALUE;
    }
    deburr_ramp_to(&instance->frequency, value > 1e-9f ? value : 0,
                   instance->started ? instance->glide_frames : 0);
    return DEBURR_OK;
}

void deburr_post_reset(deburr_post *instance) {
    deburr_fill(instance->line, 0, instance->mask + 1);
    instance->frequency.remaining = 0;
    instance->started = false;
    instance->periods = instance->delayed = instance->dc_input = instance->dc_output = 0;
}

/* Lambert's continued fraction: within 1e-8 up to pi / 4. */
static double tangent(double angle) {
    const double z = angle * angle;
    return angle * (945 + z * (z - 105)) / (945 + z * (15 * z - 420));
}

static DEBURR_INLINE void tune(deburr_post *p, float hertz) {
    const deburr_post_config *config = &p->config;
    const double lowest = config->lowest_frequency * p->period;
    const double asked = deburr_step_of(hertz, p->period), step = asked > lowest ? asked : lowest;
    tuning *t = &p->tuned;
    /* A change of pitch by one part in 20 leaves at most one period that is still in tune. */
    const float change = ((float)step - t->step) / (float)step;
    p->periods /= 1 + 20 * p->periods * (change < 0 ? -change : change);
    p->hertz = hertz;
    t->step = (float)step;
    /* Towards Nyquist the pole would reach -1. */
    const double cutoff = step < 0.45 ? step : 0.45;
    t->pole = (float)(config->exact_pole ? tangent(DEBURR_PI * (0.25 - cutoff)) : 1 - 4 * cutoff);
    t->gain = config->normalize ? (1 + t->pole) / 2 : 1;
    /* The allpass is best from 0.5 to 1.5 samples, and the loop needs a whole one too. */
    const double delay = (config->odd_harmonics ? 0.5 : 1) / step;
    t->combs = asked >= lowest && (double)hertz >= config->comb_from && delay >= 1.5;
    t->delay = delay > 1.5 ? delay : 1.5;
}

/* The period that lies in the line trails the pitch by half a period, so the delay does too, and
 * never jumps while the comb has any weight. */
static DEBURR_INLINE void follow_delay(deburr_post *p) {
    const double goal = p->tuned.delay, gap = goal - p->delay;
    const bool arrives = p->periods <= 1 || (gap < 1e-6 && gap > -1e-6);
    p->delay = arrives ? goal : p->delay + gap * 2 / (goal + 1);
    const bool recursive = p->config.comb == DEBURR_COMB_IIR;
    p->whole = (size_t)(recursive ? p->delay - 0.5 : p->delay);
    const double rest = p->delay - (double)p->whole;
    p->fraction = (float)(recursive ? (1 - rest) / (1 + rest) : rest);
}

/* NaN and denormals become 0. The test is on the bits, so no branch depends on the sign. */
static DEBURR_INLINE float cleaned(float x) {
    const uint32_t least = (127u - 100) << 23, limit = (127u + 20) << 23;
    uint32_t bits;
    DEBURR_COPY(&bits, &x, sizeof bits);
    if ((bits & 0x7fffffffu) - least <= limit - least) {
        return x;
    }
    return x > DEBURR_INPUT_LIMIT    ? DEBURR_INPUT_LIMIT
           : x < -DEBURR_INPUT_LIMIT ? -DEBURR_INPUT_LIMIT
                                     : 0;
}

static DEBURR_INLINE float comb(deburr_post *p, float x) {
    const tuning *t = &p->tuned;
    if (p->delay != t->delay) {
        follow_delay(p);
    }
    const bool recursive = p->config.comb == DEBURR_COMB_IIR;
    const float newer = p->line[(p->now - p->whole) & p->mask];
    const float older = p->line[(p->now - p->whole - 1) & p->mask];
    p->delayed = cleaned(recursive ? older + p->fraction * (newer - p->delayed)
                                   : newer + p->fraction * (older - newer));
    if (p->amount != (t->combs ? 1.0f : 0.0f)) {
        const float moved = p->amount + (t->combs ? 1.0f : -1.0f) / (float)(p->glide_frames + 1);
        p->amount = moved < 0 ? 0 : moved > 1 ? 1 : moved;
    }
    float weight = p->most_weight;
    if (p->periods * (1 - weight) < 1) {
        p->periods += t->step;
        weight = p->periods > 1 ? 1 - 1 / p->periods : 0;
        weight = weight < p->most_weight ? weight : p->most_weight;
    }
    p->periods = p->amount > 0 ? p->periods : 0;
    const float y =
        x + weight * p->amount * ((p->config.odd_harmonics ? -1.0f : 1.0f) * p->delayed - x);
    p->line[p->now++ & p->mask] = recursive ? cleaned(y) : x;
    return y;
}

void deburr_post_process(deburr_post *instance, const float *frequency, const float *in, float *out,
                         size_t frames) {
    deburr_post copy = *instance; /* which no store to `out` can touch, so it stays in registers */
    deburr_post *p = &copy;
    for (size_t i = 0; i < frames; ++i) {
        const float hertz = frequency ? frequency[i] : deburr_ramp_value(p->frequency, i + 1);
        if (hertz != p->hertz || !p->started) {
            tune(p, hertz);
        }
        if (!p->started) {
            p->amount = p->tuned.combs ? 1.0f : 0.0f;
            p->started = true;
        }
        float y = p->config.comb ? comb(p, cleaned(in[i])) : cleaned(in[i]);
        if (p->config.block_dc) {
            const float rise = y - p->dc_input;
            p->dc_input = y;
            y = p->dc_output = cleaned(p->tuned.pole * p->dc_output + p->tuned.gain * rise);
        }
        out[i] = y;
    }
    deburr_ramp_advance(&p->frequency, frames);
    *instance = copy;
}
