/* Oscillators: the phase, and the controls that a kernel turns into a wave. */
#include "osc_kernel.h"

#include "config.h"
#include "cpu.h"
#include "lifecycle.h"
#include "names.h"

enum { OSC_PARAMETERS = DEBURR_OSC_START_PHASE + 1 };

struct deburr_osc {
    deburr_osc_controls controls;
    deburr_osc_kernel *kernel;
    /* In 2^-64 of a cycle: a day's rounding comes to less than a float can hold. */
    uint64_t phase;
    /* While the controls hold a steady pitch: its step, and the next frame's place in them. The
     * phase is then that of their first frame. Tiles are counted from the change of pitch, not from
     * the start of a call, which keeps the bits the same for any block size. */
    uint64_t step;
    size_t position;
    bool steady, started, has_width;
    deburr_ramp frequency, width;
    float values[OSC_PARAMETERS];
    int glide_frames;
    double period;
    char name[40];
};

typedef struct osc_choice {
    deburr_osc_config config;
    int backend;
    deburr_osc_kernel *kernel;
} osc_choice;

const char *deburr_wave_name(int wave) {
    static const char *const names[] = {"saw", "square", "triangle"};
    return DEBURR_LOOK_UP(names, wave);
}

const char *deburr_osc_method_name(int method) {
    static const char *const names[] = {"trivial", "dpw", "dpw2x", "wavetable"};
    return DEBURR_LOOK_UP(names, method);
}

static const deburr_osc_config osc_defaults = {
    sizeof osc_defaults, NULL, DEBURR_OSC_DPW, DEBURR_WAVE_SAW, DEBURR_ISA_AUTO, 48000.0};

void deburr_osc_config_init(deburr_osc_config *config, size_t size) {
    deburr_fill_config(config, size, &osc_defaults);
}

static deburr_status choose_osc(osc_choice *choice, const deburr_osc_config *given) {
    deburr_osc_config *config = &choice->config;
    deburr_status status = deburr_adopt_config(config, given, &osc_defaults,
                                               DEBURR_SIZE_TO(deburr_osc_config, sample_rate));
    if (status != DEBURR_OK) {
        return status;
    }
    if (!deburr_osc_method_name((int)config->method)) {
        return DEBURR_ERROR_METHOD;
    }
    if (config->method != DEBURR_OSC_WAVETABLE) {
        config->table = NULL;
    } else if (config->table) {
        config->wave = config->table->pulse ? DEBURR_WAVE_SQUARE : DEBURR_WAVE_SAW;
    } else {
        return DEBURR_ERROR_TABLE;
    }
    if (!deburr_wave_name((int)config->wave)) {
        return DEBURR_ERROR_WAVE;
    }
    if (!deburr_is_sample_rate(config->sample_rate)) {
        return DEBURR_ERROR_SAMPLE_RATE;
    }
    status = deburr_find_backend(config->isa, &choice->backend);
    if (status != DEBURR_OK) {
        return status;
    }
    choice->kernel = (*deburr_osc_backends[choice->backend])[config->method][config->wave];
    return choice->kernel ? DEBURR_OK : DEBURR_ERROR_METHOD_NOT_BUILT;
}

static size_t osc_bytes(const osc_choice *choice) {
    (void)choice;
    return sizeof(deburr_osc);
}

static void build_osc(deburr_osc *o, const osc_choice *choice) {
    const deburr_osc_config *config = &choice->config;
    o->kernel = choice->kernel;
    o->controls.table = config->table;
    o->has_width = config->wave == DEBURR_WAVE_SQUARE;
    o->period = 1 / config->sample_rate;
    o->glide_frames = deburr_glide_frames(config->sample_rate);
    const char *wave =
        config->table && !config->table->pulse ? "cycle" : deburr_wave_name((int)config->wave);
    char *end = deburr_append(deburr_append(deburr_append(o->name, "deburr_"), wave), "_");
    end = deburr_append(deburr_append(end, deburr_osc_method_name((int)config->method)), "_");
    deburr_append(end, deburr_isa_name((int)deburr_backends[choice->backend].isa));
    deburr_osc_set(o, DEBURR_OSC_FREQUENCY, 440);
    deburr_osc_set(o, DEBURR_OSC_PULSE_WIDTH, 0.5f);
}

DEBURR_LIFE_CYCLE(deburr_osc, deburr_osc_config, osc_choice, choose_osc, osc_bytes, build_osc)

/* For up to a whole cycle. A signed conversion is one instruction, and an unsigned one is not. */
static uint64_t fixed(double cycles) {
    return (uint64_t)(int64_t)(cycles * 4611686018427387904.0) << 2;
}

static float truncated(uint64_t phase) {
    return (float)(int32_t)(phase >> 40) * (1.0f / 16777216);
}

static void leave_steady(deburr_osc *o) {
    o->phase += o->position * o->step;
    o->position = 0;
    o->steady = false;
}

deburr_status deburr_osc_set(deburr_osc *instance, deburr_osc_parameter parameter, float value) {
    if (!instance) {
        return DEBURR_ERROR_NULL;
    }
    if ((unsigned)parameter >= OSC_PARAMETERS) {
        return DEBURR_ERROR_PARAMETER;
    }
    if (!(value >= 0 && value <= (parameter == DEBURR_OSC_FREQUENCY ? 1e9f : 1))) {
        return DEBURR_ERROR_VALUE;
    }
    if (value != instance->values[parameter] && parameter != DEBURR_OSC_START_PHASE) {
        deburr_ramp_to(parameter == DEBURR_OSC_FREQUENCY ? &instance->frequency : &instance->width,
                       value > 1e-9f ? value : 0, instance->glide_frames);
        leave_steady(instance);
    }
    instance->values[parameter] = value;
    if (!instance->started) {
        deburr_osc_reset(instance);
    }
    return DEBURR_OK;
}

float deburr_osc_get(const deburr_osc *instance, deburr_osc_parameter parameter) {
    return (unsigned)parameter < OSC_PARAMETERS ? instance->values[parameter] : 0.0f;
}

void deburr_osc_reset(deburr_osc *instance) {
    leave_steady(instance);
    instance->phase = fixed((double)instance->values[DEBURR_OSC_START_PHASE]);
    instance->frequency.remaining = instance->width.remaining = 0;
    instance->started = false;
}

const char *deburr_osc_kernel_name(const deburr_osc *instance) {
    return instance->name;
}

/* A float's exponent and first two bits count quarter octaves. The next level fades in over the
 * last half of each, so that the wave is a continuous function of the pitch. */
static DEBURR_INLINE void pick_level(deburr_osc_controls *controls, size_t i) {
    int32_t bits;
    DEBURR_COPY(&bits, &controls->step[i], sizeof bits);
    const int32_t quarter = 1 << 21, top_octave = 125 << 23; /* the bits of 0.25f */
    const int32_t top = controls->table->top_level * quarter;
    int32_t place = bits - top_octave + top;
    if (place > top) {
        /* Only the last quarter of the top octave moves on, towards silence. */
        place = place - 3 * quarter > top ? place - 3 * quarter : top;
    }
    place = place < 0 ? 0 : place >= top + quarter ? top + quarter - 1 : place;
    const int32_t level = place >> 21, past_half = (place & (quarter - 1)) + 1 - quarter / 2;
    controls->level[i] = (float)(level * (controls->table->length + 1));
    controls->fade[i] = (float)(past_half > 0 ? past_half : 0) * (2.0f / (float)quarter);
}

static void lay_out_steady(deburr_osc *o) {
    deburr_osc_controls *controls = &o->controls;
    const double step = deburr_step_of(o->frequency.target, o->period);
    o->step = fixed(step);
    for (size_t i = 0; i < DEBURR_TILE; ++i) {
        controls->phase[i] = truncated(i * o->step);
    }
    deburr_fill(controls->step, (float)step, DEBURR_TILE);
    deburr_fill(controls->width, o->width.target, DEBURR_TILE);
    if (controls->table) {
        pick_level(controls, 0);
        deburr_fill(controls->level, controls->level[0], DEBURR_TILE);
        deburr_fill(controls->fade, controls->fade[0], DEBURR_TILE);
        controls->fades = controls->fade[0] > 0;
    }
    o->steady = true;
}

static size_t play_steady(deburr_osc *o, float *out, size_t frames) {
    if (!o->steady) {
        lay_out_steady(o);
    }
    frames = frames < DEBURR_TILE - o->position ? frames : DEBURR_TILE - o->position;
    o->controls.anchor = truncated(o->phase) - 1;
    o->kernel(&o->controls, o->position, out, frames);
    o->position += frames;
    if (o->position == DEBURR_TILE) {
        o->phase += DEBURR_TILE * o->step;
        o->position = 0;
    }
    return frames;
}

static size_t play_moving(deburr_osc *o, const float *frequency, float *out, size_t frames) {
    deburr_osc_controls *controls = &o->controls;
    leave_steady(o);
    /* Not past the end of both glides, where the pitch is steady again. */
    const size_t left =
        (size_t)(o->frequency.remaining > o->width.remaining ? o->frequency.remaining
                                                             : o->width.remaining);
    frames = frames < DEBURR_TILE ? frames : (size_t)DEBURR_TILE;
    frames = frequency || frames < left ? frames : left;
    uint64_t phase = o->phase;
    for (size_t i = 0; i < frames; ++i) {
        const float hertz = frequency ? frequency[i] : deburr_ramp_value(o->frequency, i + 1);
        const double step = deburr_step_of(hertz, o->period);
        controls->phase[i] = truncated(phase);
        controls->step[i] = (float)step;
        phase += fixed(step);
    }
    for (size_t i = 0; o->has_width && i < frames; ++i) {
        controls->width[i] = deburr_ramp_value(o->width, i + 1);
    }
    for (size_t i = 0; controls->table && i < frames; ++i) {
        pick_level(controls, i);
    }
    o->phase = phase;
    controls->anchor = -1;
    controls->fades = true;
    o->kernel(controls, 0, out, frames);
    deburr_ramp_advance(&o->frequency, frames);
    deburr_ramp_advance(&o->width, frames);
    return frames;
}

void deburr_osc_process(deburr_osc *instance, const float *frequency, float *out, size_t frames) {
    for (size_t done = 0; done < frames;) {
        instance->started = true;
        if (frequency || instance->frequency.remaining || instance->width.remaining) {
            const float *rest = frequency ? frequency + done : NULL;
            done += play_moving(instance, rest, out + done, frames - done);
        } else {
            done += play_steady(instance, out + done, frames - done);
        }
    }
}
