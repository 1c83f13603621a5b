#ifndef AMP_PRESETS_H
#define AMP_PRESETS_H

#include "amp.h"

enum { PRESET_CLEAN, PRESET_CRUNCH, PRESET_LEAD, PRESETS, PRESET_DEFAULT = PRESET_CRUNCH };

extern const struct amp_controls presets[PRESETS];

/* NULL past the last. */
const char *preset_name(int preset);

#endif
