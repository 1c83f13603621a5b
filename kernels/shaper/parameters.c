/* Parameters: their ranges, and the ramps that they start. */
#include "instance.h"

#include "kernel_state.h"
#include "memory.h"
#include "trig.h"

static bool in_range(const deburr *d, deburr_parameter parameter, float value) {
    switch (parameter) {
    case DEBURR_BIAS:
        return value >= -1000 && value <= 1000;
    case DEBURR_MIX:
        return value >= 0 && value <= 1;
    case DEBURR_GLIDE:
        return value >= 0 && value <= 10;
    case DEBURR_CEILING:
        return value == 0 || (value >= 1e-6f && value <= 1e6f);
    case DEBURR_DC_CUTOFF:
        return value >= 0 && (double)value <= d->sample_rate / 4;
    default:
        return value >= 0 && value <= 1e6f;
    }
}

static void set_glide(deburr *d, float seconds) {
    /* The float nearest 0.01 is a little under it, which must not round 220.5 frames down. A ramp
     * counts its frames in a float, so there can be no more than 2^24. */
    const double frames = d->sample_rate * (double)seconds * (1 + 3e-8) + 0.5;
    d->glide_frames = frames < 16777216 ? (int)frames : 16777216;
}

static void set_level(deburr *d, float value, int frames) {
    if (!d->level_memory) {
        deburr_fill(d->levels.frames, d->level.target, d->level_history);
        d->levels.end = d->level_history;
    }
    deburr_gain_to(&d->level, value, frames);
    d->level_memory = d->level.segment.remaining + d->level.after + d->level_delay;
}

/* The ceiling glides as its inverse, so that "off" is a finite way away. */
static void set_ceiling(deburr *d, float value, int frames) {
    deburr_output_stage *output = &d->output;
    const float from =
        output->inverse_ceiling.remaining ? output->ceiling : d->values[DEBURR_CEILING];
    const float none = 3e38f;
    output->ceiling = from == 0 || value == 0 ? none : from > value ? from : value;
    deburr_ramp_to(&output->inverse_ceiling, value > 0 ? 1 / value : 0, frames);
}

static void set_cutoff(deburr *d, float hertz, int frames) {
    const bool was_off = d->dc_amount.target == 0 && d->dc_amount.remaining == 0;
    deburr_ramp_to(&d->dc_amount, hertz > 0 ? 1.0f : 0.0f, frames);
    if (hertz > 0) {
        /* The bilinear transform puts the pole at (1 - tan) / (1 + tan). */
        const deburr_complex z = deburr_phasor(DEBURR_PI * (double)hertz / d->sample_rate);
        const float leak = (float)(2 * z.im / (z.re + z.im));
        d->dc_leak.remaining = was_off ? 0 : d->dc_leak.remaining;
        deburr_ramp_to(&d->dc_leak, leak > 1e-7f ? leak : 1e-7f, was_off ? 0 : frames);
    }
    for (int c = 0; was_off && c < d->channels; ++c) {
        d->channel[c].dc_input = d->channel[c].dc_output = 0;
    }
}

deburr_status deburr_set(deburr *instance, deburr_parameter parameter, float value) {
    if (!instance) {
        return DEBURR_ERROR_NULL;
    }
    if ((unsigned)parameter >= DEBURR_PARAMETERS) {
        return DEBURR_ERROR_PARAMETER;
    }
    if (!in_range(instance, parameter, value)) {
        return DEBURR_ERROR_VALUE;
    }
    if (value == instance->values[parameter]) {
        return DEBURR_OK;
    }
    const int frames = instance->glide_frames;
    const float audible = value > 1e-20f || value < -1e-20f ? value : 0.0f;
    switch (parameter) {
    case DEBURR_DRIVE:
        deburr_gain_to(&instance->drive, audible, frames);
        break;
    case DEBURR_BIAS:
        deburr_ramp_to(&instance->bias,
                       value >= DEBURR_LEAST || value <= -DEBURR_LEAST ? value : 0.0f, frames);
        instance->bias_memory = instance->bias.remaining + DEBURR_PAST;
        break;
    case DEBURR_LEVEL:
        set_level(instance, audible, frames);
        break;
    case DEBURR_MIX:
        deburr_ramp_to(&instance->output.mix, audible, frames);
        break;
    case DEBURR_CEILING:
        set_ceiling(instance, value, frames);
        break;
    case DEBURR_DC_CUTOFF:
        set_cutoff(instance, value, frames);
        break;
    case DEBURR_GLIDE:
        set_glide(instance, value);
        break;
    }
    instance->values[parameter] = value;
    if (instance->started) {
        deburr_refresh(instance);
    } else {
        deburr_settle(instance);
    }
    return DEBURR_OK;
}

float deburr_get(const deburr *instance, deburr_parameter parameter) {
    return (unsigned)parameter < DEBURR_PARAMETERS ? instance->values[parameter] : 0.0f;
}

void deburr_settle(deburr *d) {
    deburr_output_stage *output = &d->output;
    deburr_gain_settle(&d->drive);
    deburr_gain_settle(&d->level);
    d->bias.remaining = d->bias_memory = d->level_memory = 0;
    d->dc_leak.remaining = d->dc_amount.remaining = 0;
    output->mix.remaining = output->inverse_ceiling.remaining = 0;
    deburr_fill(d->bias_line, d->bias.target, DEBURR_PAST + DEBURR_TILE_BUFFER);
    for (int c = 0; c < d->channels; ++c) {
        deburr_kernel_state_prime(&d->channel[c].state, d->bias.target);
    }
    deburr_refresh(d);
}

static bool rests_at(deburr_ramp ramp, float value) {
    return ramp.target == value && ramp.remaining == 0;
}

void deburr_refresh(deburr *d) {
    deburr_input_stage *input = &d->input;
    /* The input is cleaned before the gain, so the threshold is divided by the gain. */
    const float drive = deburr_gain_moves(&d->drive) ? d->drive.peak : d->drive.target;
    input->drive = d->drive.segment;
    input->limit = DEBURR_INPUT_LIMIT;
    if (drive > 0) {
        input->least = DEBURR_LEAST / drive;
    } else {
        /* An infinite input must not meet a gain of 0. */
        const uint32_t quiet_nan = 0x7fc00000;
        DEBURR_COPY(&input->least, &quiet_nan, sizeof input->least);
    }
    input->bias_moves = d->bias_memory > 0;
    input->bias = input->bias_moves || d->bias.target != 0 ? d->bias_line + DEBURR_PAST : NULL;
    if (!deburr_gliding(d->output.inverse_ceiling)) {
        d->output.ceiling = d->values[DEBURR_CEILING];
    }
    d->output.level = d->level.target;
    d->plain = d->started && !input->bias && d->level.target == 1 && !d->level_memory &&
               rests_at(d->output.mix, 1) && rests_at(d->output.inverse_ceiling, 0) &&
               rests_at(d->dc_amount, 0);
}
