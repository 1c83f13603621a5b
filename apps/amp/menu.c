#include "menu.h"

#include <string.h>

/* Users' shapers follow these, and then the built-in ones that the library lists after them. */
static const char *const numbered[] = {
    "tanh", "tube",      "quadratic", "cubic", "softknee", "hardclip", "diode",
    "atan", "algebraic", "asinh",     "sine",  "fold",     "halfrect", "fullrect",
};

enum { NUMBERED = sizeof numbered / sizeof *numbered };

static bool is_numbered(const char *name) {
    for (int i = 0; i < NUMBERED; i++)
        if (strcmp(name, numbered[i]) == 0)
            return true;
    return false;
}

const char *menu_shaper(int index) {
    if (index < NUMBERED)
        return index < 0 ? NULL : numbered[index];
    int next = NUMBERED;
    for (size_t i = 0; deburr_shaper_name(i); i++)
        if (!is_numbered(deburr_shaper_name(i)) && next++ == index)
            return deburr_shaper_name(i);
    return NULL;
}

int menu_length(void) {
    int length = 0;
    while (menu_shaper(length))
        length++;
    return length;
}

deburr_config menu_config(deburr_config config, struct shaper_choice choice) {
    config.shaper = menu_shaper(choice.shaper);
    config.order = choice.order;
    config.oversample = choice.oversample;
    return config;
}
