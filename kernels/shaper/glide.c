#include "glide.h"

#include "elementary.h"

/* A gain under -140 dB is as good as silence. In decibels, a glide from there would do all that
 * can be heard in its last few frames. */
#define DEBURR_SILENT_GAIN 1e-7f
/* In a longer segment a step could be lost in the rounding, and the gain touch 0 on its way. */
enum { DEBURR_LONGEST_SEGMENT = 65536 };

/* Bends a segment from `from` so that its middle is the geometric mean of its ends. With m their
 * arithmetic mean and u = (to - from) / (to + from), that lies m (1 - sqrt(1 - u^2)) under the
 * line. Within 6 dB u is at most 1/3, so three terms of the series do. */
static void bend_segment(deburr_ramp *segment, float from) {
    const float frames = (float)segment->remaining, sum = segment->target + from;
    const float u = (segment->target - from) / sum, square = u * u;
    if (square > 1e-8f) {
        const float sag = sum * square * (0.25f + square * (0.0625f + square * 0.03125f));
        segment->bend = 4 * sag / (frames * frames);
        segment->step += segment->bend * frames;
    }
}

/* The first segment of the way from `from` to the target in `frames`. */
static void start_segment(deburr_glide *glide, float from, int frames) {
    int length = frames < DEBURR_LONGEST_SEGMENT ? frames : (int)DEBURR_LONGEST_SEGMENT;
    float to = glide->target;
    if (glide->linear) {
        to += (from - to) * ((float)(frames - length) / (float)frames);
    } else if (length < frames || to > 2 * from || from > 2 * to) {
        const double octaves = deburr_log2((double)to / (double)from);
        const double distance = octaves < 0 ? -octaves : octaves;
        if (distance * length > frames) {
            length = frames > distance ? (int)(frames / distance) : 1;
        }
        to = length < frames ? from * (float)deburr_exp2(octaves * length / frames) : to;
    }
    const float rise = to - from;
    const bool flat = rise < 1e-20f && rise > -1e-20f; /* its step could be a denormal */
    const deburr_ramp line = {to, flat ? 0 : rise / (float)length, length, 0};
    glide->segment = line;
    glide->peak = from > to ? from : to;
    glide->after = frames - length;
    if (!glide->linear && length > 1) {
        bend_segment(&glide->segment, from);
    }
}

void deburr_glide_linearly(deburr_glide *glide, float target, int frames) {
    glide->target = target;
    deburr_ramp_to(&glide->segment, target, frames);
}

void deburr_glide_in_decibels(deburr_glide *glide, float target, int frames) {
    if (target == glide->target) {
        return;
    }
    const float from = deburr_ramp_value(glide->segment, 0);
    glide->target = target;
    glide->linear = from < DEBURR_SILENT_GAIN || target < DEBURR_SILENT_GAIN;
    if (frames && (from > 1e-15f || target > 1e-15f)) {
        start_segment(glide, from, frames);
    } else {
        deburr_glide_settle(glide);
    }
}

void deburr_glide_continue(deburr_glide *glide) {
    start_segment(glide, glide->segment.target, glide->after);
}

void deburr_glide_settle(deburr_glide *glide) {
    glide->segment.target = glide->peak = glide->target;
    glide->segment.remaining = glide->after = 0;
}
