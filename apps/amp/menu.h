/* The library's shapers under numbers that last: hosts save the number, and the library's own
 * order shifts when a shaper is added. */
#ifndef AMP_MENU_H
#define AMP_MENU_H

#include <deburr.h>

/* Those that a preset or a default names. */
enum { MENU_TANH, MENU_TUBE, MENU_QUADRATIC };

/* Fourteen built-in shapers, then the others in the library's order. NULL past the last. */
const char *menu_shaper(int index);
int menu_length(void);

/* What a player can switch. */
struct shaper_choice {
    int shaper; /* as menu_shaper counts them */
    int order, oversample;
};

/* `config` with that choice in it. [real-time] */
deburr_config menu_config(deburr_config config, struct shaper_choice choice);

#endif
