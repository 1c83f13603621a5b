#include "plugin.h"

#include "amp/menu.h"

#include <math.h>

const struct plugin *const plugins[] = {&amp_plugin, &shaper_plugin, NULL};

bool control_is_integer(const struct control *control) {
    return control->kind != CONTROL_KNOB && control->kind != CONTROL_PARAMETER;
}

bool control_is_toggle(const struct control *control) {
    return control->kind == CONTROL_TOGGLE || control->kind == CONTROL_ENABLED;
}

/* A port's range is published before any sample rate is known, so this is the usual rate's. */
static deburr_range parameter_range(const struct control *control) {
    deburr_range range = {0};
    deburr_parameter_range(&range, control->parameter, deburr_config_default().sample_rate);
    return range;
}

double control_min(const struct control *control) {
    return control->kind == CONTROL_PARAMETER ? parameter_range(control).minimum : control->min;
}

double control_max(const struct control *control) {
    if (control->kind == CONTROL_PARAMETER)
        return parameter_range(control).maximum;
    return control->kind == CONTROL_SHAPER ? menu_length() - 1 : control->max;
}

double control_read(const struct control *control, const void *settings) {
    if (control->kind == CONTROL_ENABLED)
        return 1;
    const void *place = (const char *)settings + control->offset;
    return control_is_integer(control) ? *(const int *)place : *(const double *)place;
}

static int nearest_power_of_two(double value) {
    int power = 1;
    while (value > 1.5 * power)
        power *= 2;
    return power;
}

void control_write(const struct control *control, void *settings, float value) {
    if (isnan(value) || control->kind == CONTROL_ENABLED)
        return;
    const double min = control_min(control), max = control_max(control);
    const double inside = value < min ? min : value > max ? max : value;
    void *place = (char *)settings + control->offset;
    if (!control_is_integer(control))
        *(double *)place = inside;
    else if (control->kind == CONTROL_TOGGLE)
        *(int *)place = value > 0;
    else if (control->kind == CONTROL_FACTOR)
        *(int *)place = nearest_power_of_two(inside);
    else
        *(int *)place = (int)(2 * inside + 1) / 2;
}
