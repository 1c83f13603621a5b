/* Parameters: the table of them, and how each glides. */
#include "parameters.h"

#include "bias.h"
#include "dc_blocker.h"

/* The ways to glide. Each starts `control` towards a value that is in its range. */

/* Anything smaller could make denormals of the audio. */
static float flushed(float value) {
    return value > 1e-20f || value < -1e-20f ? value : 0.0f;
}

static void glide_linearly(deburr *d, deburr_control *control, float value) {
    deburr_glide_linearly(&control->glide, flushed(value), d->glide_frames);
    control->unsettled = control->glide.segment.remaining;
}

static void glide_in_decibels(deburr *d, deburr_control *control, float value) {
    deburr_glide_in_decibels(&control->glide, flushed(value), d->glide_frames);
    control->unsettled = control->glide.segment.remaining + control->glide.after;
}

/* Linearly, and then the shaper's window still holds older values for a while. */
static void glide_bias(deburr *d, deburr_control *control, float value) {
    glide_linearly(d, control, value >= DEBURR_LEAST || value <= -DEBURR_LEAST ? value : 0.0f);
    control->unsettled += DEBURR_PAST;
}

/* In decibels, through a delay line that is only kept up while the level moves. */
static void glide_level(deburr *d, deburr_control *control, float value) {
    if (!control->unsettled) {
        deburr_line_fill(&d->levels, control->glide.target, d->level_history);
    }
    glide_in_decibels(d, control, value);
    control->unsettled += d->level_delay;
}

#if DEBURR_HAS_AUTO_GAIN
/* Linearly, and the gain that follows from it is heard as late as a level. */
static void glide_auto_gain(deburr *d, deburr_control *control, float value) {
    glide_linearly(d, control, value);
    control->unsettled += d->level_delay + 1;
}
#endif

/* As its inverse, so that "off" is a finite way away. */
static void glide_ceiling(deburr *d, deburr_control *control, float value) {
    const float from = control->unsettled ? d->ceiling : control->value;
    const float none = 3e38f;
    d->ceiling = from == 0 || value == 0 ? none : from > value ? from : value;
    glide_linearly(d, control, value > 0 ? 1 / value : 0);
}

/* The control fades the blocker in or out, and the blocker glides its own pole. */
static void glide_cutoff(deburr *d, deburr_control *control, float hertz) {
    if (hertz > 0) {
        deburr_dc_blocker_tune(d, hertz);
    }
    glide_linearly(d, control, hertz > 0 ? 1.0f : 0.0f);
}

/* At once: it is the length of the glides that start later. */
static void set_glide_time(deburr *d, deburr_control *control, float seconds) {
    (void)control;
    /* The float nearest 0.01 is a little under it, which must not round 220.5 frames down. A ramp
     * counts its frames in a float, so there can be no more than 2^24. */
    const double frames = d->sample_rate * (double)seconds * (1 + 3e-8) + 0.5;
    d->glide_frames = frames < 16777216 ? (int)frames : 16777216;
}

typedef struct parameter_row {
    const char *name;
    /* While a glide rests at the default, its stage must leave the audio alone: a plain call skips
     * every stage but the drive and the shape, which are the kernel's. */
    deburr_range range;
    bool relative; /* the maximum is a share of the sample rate */
    void (*start)(deburr *d, deburr_control *control, float value);
} parameter_row;

/* In the order of deburr_parameter. A range is {minimum, maximum, default, 0 is off}. */
static const parameter_row rows[] = {
    {"drive", {0, 1e6f, 1, false}, false, glide_in_decibels},
    {"bias", {-1000, 1000, 0, false}, false, glide_bias},
    {"level", {0, 1e6f, 1, false}, false, glide_level},
    {"mix", {0, 1, 1, false}, false, glide_linearly},
    {"ceiling", {1e-6f, 1e6f, 0, true}, false, glide_ceiling},
    {"dc-cutoff", {0, 0.25f, 0, true}, true, glide_cutoff},
    {"glide", {0, 10, (float)DEBURR_GLIDE_SECONDS, false}, false, set_glide_time},
    {"shape", {0, 1, 0, false}, false, glide_linearly},
#if DEBURR_HAS_AUTO_GAIN
    {"auto-gain", {0, 1, 0, false}, false, glide_auto_gain},
#endif
};

const int deburr_parameter_count = (int)(sizeof rows / sizeof *rows);

static bool exists(int parameter) {
    return parameter >= 0 && parameter < deburr_parameter_count;
}

const char *deburr_parameter_name(int parameter) {
    return exists(parameter) ? rows[parameter].name : NULL;
}

deburr_status deburr_parameter_range(deburr_range *range, deburr_parameter parameter,
                                     double sample_rate) {
    if (!range) {
        return DEBURR_ERROR_NULL;
    }
    if (!exists((int)parameter)) {
        return DEBURR_ERROR_PARAMETER;
    }
    if (!deburr_is_sample_rate(sample_rate)) {
        return DEBURR_ERROR_SAMPLE_RATE;
    }
    *range = rows[parameter].range;
    if (rows[parameter].relative) {
        /* Rounded down: a float times 1 - 2^-24 is the float before it. */
        const double exact = (double)range->maximum * sample_rate;
        const float nearest = (float)exact;
        range->maximum = (double)nearest > exact ? nearest * (1 - 1.0f / 16777216) : nearest;
    }
    return DEBURR_OK;
}

/* Whether every stage outside the kernel can be skipped. */
static bool is_plain(const deburr *d) {
    for (int p = 0; p < deburr_parameter_count; ++p) {
        const deburr_control *control = &d->controls[p];
        if (p != DEBURR_DRIVE && p != DEBURR_SHAPE &&
            (control->unsettled || control->glide.target != rows[p].range.initial)) {
            return false;
        }
    }
    return d->started && !DEBURR_CAN_SWITCH(d) && !DEBURR_LIMITS(d);
}

/* Brings what is derived from the controls up to date. */
static void refresh(deburr *d) {
    deburr_input_stage *input = &d->input;
    const deburr_glide *drive = &d->controls[DEBURR_DRIVE].glide;
    /* The input is cleaned before the gain, so the threshold is divided by the gain. */
    const float gain = deburr_glide_moves(drive) ? drive->peak : drive->target;
    input->drive = drive->segment;
    if (DEBURR_HAS_TABLES) {
        deburr_path_aim(&d->path, &input->knob);
        input->knob.shape = *deburr_ramp_of(d, DEBURR_SHAPE);
    }
    input->limit = DEBURR_INPUT_LIMIT;
    if (gain > 0) {
        input->least = DEBURR_LEAST / gain;
    } else {
        /* An infinite input must not meet a gain of 0. */
        const uint32_t quiet_nan = 0x7fc00000;
        DEBURR_COPY(&input->least, &quiet_nan, sizeof input->least);
    }
    if (!deburr_gliding(*deburr_ramp_of(d, DEBURR_CEILING))) {
        d->ceiling = d->controls[DEBURR_CEILING].value;
    }
    d->plain = !DEBURR_COMPACT && is_plain(d);
}

static void retarget_auto_gain(deburr *d, deburr_parameter changed) {
    if (DEBURR_AUTO_GAIN_IS_ON(d) && (changed == DEBURR_DRIVE || changed == DEBURR_BIAS ||
                                      changed == DEBURR_SHAPE || changed == DEBURR_AUTO_GAIN)) {
        const bool steps = !deburr_ramp_of(d, changed)->remaining;
        deburr_auto_gain_retarget(&d->path.auto_gain, steps);
        if (DEBURR_RUNS_TWO_PATHS(d)) {
            deburr_auto_gain_retarget(&d->switcher->path.auto_gain, steps);
        }
    }
}

deburr_status deburr_set(deburr *instance, deburr_parameter parameter, float value) {
    if (!instance) {
        return DEBURR_ERROR_NULL;
    }
    deburr_range range;
    const deburr_status status = deburr_parameter_range(&range, parameter, instance->sample_rate);
    if (status != DEBURR_OK) {
        return status;
    }
    if (!(value >= range.minimum && value <= range.maximum) && !(range.zero_is_off && value == 0)) {
        return DEBURR_ERROR_VALUE;
    }
    deburr_control *control = &instance->controls[parameter];
    if (value == control->value) {
        return DEBURR_OK;
    }
    rows[parameter].start(instance, control, value);
    control->value = value;
    if (instance->started) {
        retarget_auto_gain(instance, parameter);
        refresh(instance);
    } else {
        deburr_parameters_settle(instance);
    }
    return DEBURR_OK;
}

float deburr_get(const deburr *instance, deburr_parameter parameter) {
    return exists((int)parameter) ? instance->controls[parameter].value : 0.0f;
}

void deburr_parameters_init(deburr *d) {
    for (int p = 0; p < deburr_parameter_count; ++p) {
        deburr_control *control = &d->controls[p];
        control->value = control->glide.target = rows[p].range.initial;
        rows[p].start(d, control, control->value);
    }
}

void deburr_parameters_settle(deburr *d) {
    for (int p = 0; p < deburr_parameter_count; ++p) {
        deburr_glide_settle(&d->controls[p].glide);
        d->controls[p].unsettled = 0;
    }
    d->dc_leak.remaining = 0;
    deburr_bias_settle(d);
    if (DEBURR_HAS_AUTO_GAIN) {
        deburr_auto_gain_restart(&d->path.auto_gain);
    }
    refresh(d);
}

size_t deburr_parameters_span(const deburr *d, size_t frames) {
    for (int p = 0; p < deburr_parameter_count; ++p) {
        const size_t unsettled = (size_t)d->controls[p].unsettled;
        if (unsettled) {
            /* A stage stops on the same frame for any block size, as even idle it can turn -0 into
             * 0. */
            frames = unsettled < frames ? unsettled : frames;
            frames = deburr_glide_span(&d->controls[p].glide, frames);
        }
    }
    return frames;
}

void deburr_parameters_start(deburr *d) {
    d->started = true;
    refresh(d);
}

void deburr_parameters_advance(deburr *d, size_t frames) {
    bool changed = false;
    if (d->controls[DEBURR_BIAS].unsettled) {
        deburr_bias_remember(d, frames);
    }
    deburr_ramp_advance(&d->dc_leak, frames);
    for (int p = 0; p < deburr_parameter_count; ++p) {
        if (d->controls[p].unsettled) {
            deburr_control_advance(&d->controls[p], frames);
            changed = true;
        }
    }
    if (DEBURR_COMPACT || changed) {
        refresh(d);
    }
}
