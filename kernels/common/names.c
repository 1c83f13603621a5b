/* Names and messages. */
#include "names.h"

#include "kernel.h"
#include "method.h"

char *deburr_append(char *to, const char *word) {
    for (; *word; ++word) {
        *to++ = (char)(*word == '-' ? '_' : *word);
    }
    return to;
}

static const deburr_shaper *shaper_at(size_t index) {
    const deburr_shaper *shaper = deburr_shapers;
    for (; shaper->name && index; --index) {
        ++shaper;
    }
    return shaper;
}

const char *deburr_shaper_name(size_t index) {
    return shaper_at(index)->name;
}

const char *deburr_shaper_description(size_t index) {
    return shaper_at(index)->description;
}

const char *deburr_filter_name(int filter) {
    static const char *const names[] = {"linear-phase", "low-latency"};
    return DEBURR_LOOK_UP(names, filter);
}

const char *deburr_isa_name(int isa) {
    for (int i = 0; i < DEBURR_BACKENDS; ++i) {
        if ((int)deburr_backends[i].isa == isa) {
            return deburr_backends[i].name;
        }
    }
    return isa == DEBURR_ISA_AUTO ? "auto" : NULL;
}

#if DEBURR_HAS_CURVES
static const char *curve_message(deburr_status status) {
    static const char *const messages[] = {
        "count must be 2 to 65536 points",
        "shapes must be 1 to 257",
        "outside is unknown",
        "interpolation is unknown",
        "low must be at least 1e-9 under high, and both within +-2^20",
        "an x is NaN or beyond +-2^20",
        "a y is NaN or beyond +-1e12",
        "x descends: the points must go from left to right",
        "an x is given more than twice",
        "a curve that repeats needs a period of at least 0.01",
        "the slope at an end of the curve is over 1e12, too steep to carry on",
        "function returned NaN, or a value beyond +-1e12",
        "function cannot be fitted in 16384 cubics: too much detail, or noise as from floats",
        "the function or the points changed while the curve was being made",
    };
    return DEBURR_LOOK_UP(messages, (int)status - DEBURR_ERROR_CURVE_COUNT);
}
#endif

/* What deburr_switch adds to the causes of a status. */
#if DEBURR_HAS_SWITCH
#define OR_IN_A_SWITCH(cause) ", and in a switch " cause
#else
#define OR_IN_A_SWITCH(cause)
#endif
#define AND_STAY OR_IN_A_SWITCH("must be the instance's")

static const char *feature_message(deburr_status status) {
    static const char *const messages[] = {
        DEBURR_HAS_SWITCH ? "max_oversample must be 0 or a factor from oversample up, and in a "
                            "switch must be the instance's and not 0"
                          : "max_oversample: not built",
        ("bandwidth must be 0 Hz or more" AND_STAY),
        DEBURR_HAS_TRUE_PEAK ? "true_peak must be the instance's in a switch"
                             : "true_peak: not built",
#if DEBURR_HAS_VOICES
        "channel must be from 0 to one less than the instance's channels",
#endif
    };
    return DEBURR_LOOK_UP(messages, (int)status - DEBURR_ERROR_MAX_OVERSAMPLE);
}

const char *deburr_strerror(deburr_status status) {
    static const char *const messages[] = {
        "no error",
        "a pointer argument is NULL",
        "config size is unknown: start from the default config",
        "shaper is not in this build",
        "method is unknown",
        NULL, /* ORDER: from the methods */
        NULL, /* DELAY: from the methods */
        ("oversample must be 1, 2, 4, 8, 16 or 32" OR_IN_A_SWITCH("at most max_oversample")),
        ("filter must be a known one" AND_STAY),
        ("channels must be 1 to 64" AND_STAY),
        ("sample_rate must be 1 to 1e9 Hz" AND_STAY),
        ("isa must be a known instruction set" AND_STAY),
        "method is not in this build",
        "order is not in this build",
        "oversample factor is not in this build",
        "filter is not in this build",
        "isa: that instruction set is not in this build",
        "isa: this CPU cannot run that instruction set",
        "not enough memory",
        "parameter is unknown",
        "value is NaN or out of range",
        NULL, /* NO_SLOPE: from the methods */
        NULL, /* NOT_A_CLIPPER: from the methods */
#if DEBURR_HAS_OSCILLATORS
        "wave is unknown",
        "table is NULL, and the wavetable method needs one",
        "cycle must have 3 to 65536 samples, each within +-2^20",
        "length must be a power of two from 16 to 65536",
        "comb is unknown, or comb_from is negative or NaN",
        "feedback must be 0 to 0.9999",
        "lowest_frequency must be from 2^-20 to 1/2 of the sample rate",
#endif
    };
    const char *message = DEBURR_LOOK_UP(messages, status);
#if DEBURR_HAS_CURVES
    message = message ? message : curve_message(status);
#endif
    message = message ? message : feature_message(status);
    message = message ? message : deburr_method_message(status);
    return message ? message : "unknown status";
}
