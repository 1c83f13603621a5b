#include "presets.h"

#include "menu.h"

/* Bass and treble give back some of what the emphasis takes. */
const struct amp_controls presets[PRESETS] = {
    [PRESET_CLEAN] = {.gate = GATE_OFF,
                      .gain = 3,
                      .bass = 1,
                      .treble = 3,
                      .level = -5,
                      .choice = {MENU_TANH, 3, 8}},
    [PRESET_CRUNCH] = {.gate = -70,
                       .emphasis = 6,
                       .gain = 30,
                       .bias = 0.125,
                       .bass = 3,
                       .treble = 2,
                       .level = -14,
                       .choice = {MENU_TUBE, 3, 8}},
    [PRESET_LEAD] = {.gate = -55,
                     .emphasis = 15,
                     .gain = 60,
                     .bias = 0.25,
                     .bass = 6,
                     .mid = 2,
                     .treble = 3,
                     .level = -16,
                     .choice = {MENU_QUADRATIC, 3, 8}},
};

const char *preset_name(int preset) {
    static const char *const names[PRESETS] = {"clean", "crunch", "lead"};
    return preset >= 0 && preset < PRESETS ? names[preset] : NULL;
}
