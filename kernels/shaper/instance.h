/* What an instance holds. instance.c lays it out, and process.c runs audio through it. */
#ifndef DEBURR_INSTANCE_H
#define DEBURR_INSTANCE_H

#include "line.h"
#include "parameters.h"
#include "path.h"
#include "switch.h"
#include "true_peak.h"

/* What a channel remembers outside the path. */
typedef struct deburr_channel {
    /* The raw input. It is kept even at mix 1, so that the mix can start to move at any time. */
    deburr_line line;
    deburr_dc_state dc;
} deburr_channel;

struct deburr {
    /* What a plain call reads comes first, up to the path's kernel and channels. */
    deburr_channel *channel;
    deburr_input_stage input; /* has the drive's current ramp, and never a bias */
    size_t line_history;
    int channels;
    bool plain; /* audio has started, and every parameter outside the kernel is neutral */
    bool started;
    unsigned char short_calls; /* in a row, up to as many as make the channels run as voices */
    deburr_path path;

    const deburr_routines *routines;
    double sample_rate;
    deburr_control *controls; /* indexed by deburr_parameter */
    int glide_frames;
    deburr_switcher *switcher; /* these two are NULL unless the config asks for them */
    deburr_true_peak *limiter;

    /* A level is heard `level_delay` frames late, so that it meets the audio that the drive of the
     * same moment met. While it moves, its values pass through a line of their own. */
    int level_delay;
    deburr_line levels;
    size_t level_history; /* also of the lines in which paths wait and keep their auto gain */
    float bias_past[DEBURR_PAST]; /* the bias of the latest frames, oldest first */
    deburr_ramp dc_leak;          /* the DC blocker's pole is 1 less this */
    deburr_dc_filter dc_filter;   /* for the target of that */
    float ceiling;                /* while it glides, the higher of its two ends */
};

static DEBURR_INLINE const deburr_ramp *deburr_ramp_of(const deburr *d,
                                                       deburr_parameter parameter) {
    return &d->controls[parameter].glide.segment;
}

/* Macros, so that even without optimisation no call is left to a feature that is not built. */
#define DEBURR_AUTO_GAIN_IS_ON(d)                                                                  \
    (DEBURR_HAS_AUTO_GAIN && ((d)->controls[DEBURR_AUTO_GAIN].unsettled ||                         \
                              (d)->controls[DEBURR_AUTO_GAIN].glide.target != 0))
#define DEBURR_LIMITS(d) (DEBURR_HAS_TRUE_PEAK && (d)->limiter)
#define DEBURR_CAN_SWITCH(d) (DEBURR_HAS_SWITCH && (d)->switcher)
/* Audio runs through the switcher's path too. */
#define DEBURR_RUNS_TWO_PATHS(d) (DEBURR_CAN_SWITCH(d) && (d)->switcher->phase >= DEBURR_WARMING)

#endif
