#include "parameters.h"

#include "amp/decibels.h"
#include "cli/report.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define HIGHEST_SAMPLE_RATE 1e9
#define LOWEST_DECIBELS (-200)

/* What the help says. A parameter without a line here is offered as a plain number. The unit "DB"
 * makes the option take decibels. */
static const struct {
    const char *unit, *help;
} wording[MAX_PARAMETERS] = {
    [DEBURR_DRIVE] = {"DB", "gain before the shaper (default 0)"},
    [DEBURR_BIAS] = {"X", "offset into the shaper, for even harmonics (default 0)"},
    [DEBURR_LEVEL] = {"DB", "gain after the shaper (default 0)"},
    [DEBURR_MIX] = {"X", "0 is dry and 1 is wet (default 1)"},
    [DEBURR_CEILING] = {"DB", "a level that no output sample exceeds (default off)"},
    [DEBURR_DC_CUTOFF] = {"HZ", "block DC after the shaper (default 0, which is off)"},
    [DEBURR_SHAPE] = {"X", "the knob of a shaper that has one (default 0)"},
    [DEBURR_AUTO_GAIN] = {"X", "undo the change of loudness, or X of it (default 0)"},
};

static bool in_decibels(deburr_parameter parameter) {
    return wording[parameter].unit && strcmp(wording[parameter].unit, "DB") == 0;
}

/* An end of a range in the option's unit. Decibels are whole, though 1e-6 is no float. */
static double shown(deburr_parameter parameter, float limit) {
    if (!in_decibels(parameter))
        return limit;
    return limit > 0 ? round(20 * log10((double)limit)) : LOWEST_DECIBELS;
}

static float library_value(deburr_parameter parameter, double value) {
    if (parameter == DEBURR_CEILING)
        return decibels_to_ceiling(value);
    return (float)(in_decibels(parameter) ? decibels_to_gain(value) : value);
}

struct parameter_settings parameter_settings_default(void) {
    struct parameter_settings settings;
    for (int p = 0; p < MAX_PARAMETERS; p++)
        settings.values[p] = NAN;
    return settings;
}

const struct option *parameter_options(void) {
    static struct option table[MAX_PARAMETERS + 1];
    static char names[MAX_PARAMETERS][32];
    struct option *option = table;
    for (int p = 0; p < MAX_PARAMETERS && deburr_parameter_name(p); p++) {
        const deburr_parameter parameter = (deburr_parameter)p;
        if (parameter == DEBURR_GLIDE) /* nothing changes in the course of a file */
            continue;
        deburr_range range;
        deburr_parameter_range(&range, parameter, HIGHEST_SAMPLE_RATE);
        snprintf(names[p], sizeof names[p], "--%s", deburr_parameter_name(p));
        *option++ = (struct option){
            .name = names[p],
            .value_name = wording[p].unit ? wording[p].unit : "X",
            .help = wording[p].help ? wording[p].help : "",
            .kind = parameter == DEBURR_AUTO_GAIN ? OPTION_AMOUNT : OPTION_NUMBER,
            .offset = (size_t)p * sizeof(double),
            .min = shown(parameter, range.minimum),
            .max = shown(parameter, range.maximum),
            .range = parameter == DEBURR_DC_CUTOFF ? "0 to a quarter of the sample rate" : NULL};
    }
    return table;
}

bool parameters_apply(deburr *instance, const struct parameter_settings *settings,
                      int sample_rate) {
    for (int p = 0; p < MAX_PARAMETERS; p++) {
        const deburr_parameter parameter = (deburr_parameter)p;
        const double value = settings->values[p];
        if (isnan(value) ||
            deburr_set(instance, parameter, library_value(parameter, value)) == DEBURR_OK)
            continue;
        deburr_range range;
        deburr_parameter_range(&range, parameter, sample_rate);
        report_error("--%s %g is out of range: %g to %g at a sample rate of %d",
                     deburr_parameter_name(p), value, shown(parameter, range.minimum),
                     shown(parameter, range.maximum), sample_rate);
        return false;
    }
    return true;
}
