/* Short ways to use oscillators where they must not refuse. */
#ifndef DEBURR_TESTS_VOICE_H
#define DEBURR_TESTS_VOICE_H

#include "noise.h"

#include <deburr_osc.h>

enum { VOICE_RATE = 44100, WAVES = 3, OSC_METHODS = 4 };

/* These live until buffers_release(), in memory that starts as garbage. */
deburr_wavetable *table_open(const deburr_wavetable_config *config);
/* A wavetable voice gets a table of `length` points. Later failures name the kernel. */
deburr_osc *voice_open(deburr_isa isa, int method, int wave, int length);
float *voice_run(deburr_osc *o, const float *frequency, size_t frames);

/* Steady pitches, glides, and arrays with hostile values, through an oscillator and a post-filter.
 * With `cuts`, in random blocks that end at a guard page. Uses no libm. */
float *voice_scene(deburr_osc *o, noise source, noise *cuts, size_t frames);

#endif
