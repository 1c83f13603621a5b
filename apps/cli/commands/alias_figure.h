#ifndef CLI_ALIAS_FIGURE_H
#define CLI_ALIAS_FIGURE_H

#include "deburr.h"

enum { ALIAS_FIGURE_RATE = 44100 };

/* The power off the harmonics over the power on them, in dB, from 20 Hz to 20 kHz, for the worst of
 * six full-scale sines from 1 to 10 kHz. Resets the instance, which must be mono and at
 * ALIAS_FIGURE_RATE. */
double alias_figure(deburr *instance);

#endif
