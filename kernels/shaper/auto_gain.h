/* Auto gain: sigma over the standard deviation of f(drive x + bias), for Gaussian x of that sigma.
 *
 * Each path has its own, so that a switch fades between two signals that are equally loud. While a
 * parameter moves, the gain is worked out for where the glides will be a stretch ahead, and glides
 * there in decibels. Like the level, it is heard a latency late. */
#ifndef DEBURR_AUTO_GAIN_H
#define DEBURR_AUTO_GAIN_H

#include "glide.h"
#include "line.h"

typedef struct deburr_auto_gain {
    const deburr_entry *entry; /* any kernel of the path's curve */
    deburr_glide glide;
    deburr_line gains; /* only kept up while `unsettled` */
    int unsettled;     /* frames until the last of a change has been heard */
    int stretch;       /* frames until the next gain is due, or -1 at rest */
    bool steps;        /* a parameter has changed without a glide */
    bool fresh;        /* no audio has passed, so the first gain holds at once */
} deburr_auto_gain;

/* Generated: a quadrature rule for that Gaussian. Its count is a multiple of two tiles. */
extern const float deburr_gaussian_nodes[], deburr_gaussian_weights[];
extern const size_t deburr_gaussian_count;
extern const double deburr_gaussian_sigma;

struct deburr_path;

/* For a path that has no audio in it. */
void deburr_auto_gain_restart(deburr_auto_gain *gain);
/* After a change to a parameter that the gain depends on. */
void deburr_auto_gain_retarget(deburr_auto_gain *gain, bool steps);

/* A piece takes these steps in turn. The first shortens `frames` to what it can take. */
size_t deburr_auto_gain_span(const deburr *d, struct deburr_path *path, size_t frames);
void deburr_auto_gain_begin(const deburr *d, deburr_auto_gain *gain, size_t frames);
void deburr_auto_gain_apply(const deburr *d, const deburr_auto_gain *gain, float *wet,
                            size_t frames);
void deburr_auto_gain_advance(deburr_auto_gain *gain, size_t frames);

#endif
