#include "plugin.h"

#include "amp/menu.h"

#include <math.h>

const struct plugin *const plugins[] = {&amp_plugin, &shaper_plugin, NULL};

double control_max(const struct control *control) {
    return control->kind == CONTROL_SHAPER ? menu_length() - 1 : control->max;
}

double control_read(const struct control *control, const void *settings) {
    const void *place = (const char *)settings + control->offset;
    return control->kind == CONTROL_KNOB ? *(const double *)place : *(const int *)place;
}

static int nearest_power_of_two(double value) {
    int power = 1;
    while (value > 1.5 * power)
        power *= 2;
    return power;
}

void control_write(const struct control *control, void *settings, float value) {
    if (isnan(value))
        return;
    const double max = control_max(control);
    const double inside = value < control->min ? control->min : value > max ? max : value;
    void *place = (char *)settings + control->offset;
    if (control->kind == CONTROL_KNOB)
        *(double *)place = inside;
    else if (control->kind == CONTROL_FACTOR)
        *(int *)place = nearest_power_of_two(inside);
    else
        *(int *)place = (int)(2 * inside + 1) / 2;
}
