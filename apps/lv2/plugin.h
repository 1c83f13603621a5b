/* A plug-in as a table, from which lv2.c runs it and describe.c writes its Turtle.
 *
 * Its ports are the audio inputs, the audio outputs, the latency, and then the controls. */
#ifndef AMP_PLUGIN_H
#define AMP_PLUGIN_H

#include "amp/menu.h"

enum { PLUGIN_MAX_CHANNELS = 2, PLUGIN_MAX_CONTROLS = 24 };

/* Each kind stores the type shown, at the control's offset into the plug-in's settings. */
enum control_kind {
    CONTROL_KNOB,      /* double */
    CONTROL_PARAMETER, /* double, with the library's range for its parameter */
    CONTROL_SHAPER,    /* int, as menu_shaper counts them */
    CONTROL_ORDER,     /* int */
    CONTROL_FACTOR,    /* int, a power of two */
    CONTROL_TOGGLE,    /* int, 0 or 1 */
    CONTROL_ENABLED    /* nothing: a toggle for the bypass, which is no part of the settings */
};

/* A table ends with an entry whose symbol is NULL. Hosts save symbols and indices, so those never
 * change. */
struct control {
    const char *symbol, *label;
    size_t offset;
    double min, max;            /* read them through control_min and control_max */
    const char *unit;           /* "DB" for decibels, "HZ" for hertz */
    deburr_parameter parameter; /* the one that it sets, if any */
    enum control_kind kind;
};

/* The controls for the `choice` member of a settings struct. */
#define CHOICE_CONTROL(type, member, label, kind, min, max)                                        \
    { #member, label, offsetof(type, choice.member), min, max, "", 0, kind }
#define CHOICE_CONTROLS(type)                                                                      \
    CHOICE_CONTROL(type, shaper, "Shaper", CONTROL_SHAPER, 0, 0),                                  \
        CHOICE_CONTROL(type, order, "Order", CONTROL_ORDER, 0, DEBURR_MAX_ORDER),                  \
        CHOICE_CONTROL(type, oversample, "Oversampling", CONTROL_FACTOR, 1, DEBURR_MAX_OVERSAMPLE)

/* A parameter as the library has it. */
#define PARAMETER_CONTROL(type, member, label, parameter)                                          \
    { #member, label, offsetof(type, member), 0, 0, "", parameter, CONTROL_PARAMETER }
/* Ports that came after the first release follow this one. A host need connect neither it nor them.
 */
#define ENABLED_CONTROL                                                                            \
    { "enabled", "Enabled", 0, 0, 1, "", 0, CONTROL_ENABLED }

struct plugin {
    const char *uri, *name, *category;
    int channels;
    const struct control *controls;
    const void *defaults;
    size_t settings_size;
    const char *(*preset_name)(int index); /* NULL if there are no presets */
    const void *presets;                   /* an array of settings */

    void *(*create)(double sample_rate); /* NULL on failure */
    void (*destroy)(void *effect);       /* ignores NULL */
    /* These four are [real-time], and mean what they do in amp.h. */
    void (*set)(void *effect, const void *settings);
    void (*reset)(void *effect);
    void (*process)(void *effect, float *samples, size_t frames);
    int (*latency)(const void *effect);
};

#define AMP_URI "urn:deburr:amp"
#define SHAPER_URI "urn:deburr:shaper"

extern const struct plugin amp_plugin, shaper_plugin;
/* Ends with NULL. */
extern const struct plugin *const plugins[];

/* Whether it has only whole values. */
bool control_is_integer(const struct control *control);
bool control_is_toggle(const struct control *control);
double control_min(const struct control *control);
double control_max(const struct control *control);
double control_read(const struct control *control, const void *settings);
/* Stores the nearest value that the control has. NaN changes nothing. [real-time] */
void control_write(const struct control *control, void *settings, float value);

#endif
