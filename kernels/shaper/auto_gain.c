#include "auto_gain.h"

#if DEBURR_HAS_AUTO_GAIN
#include "elementary.h"
#include "instance.h"

/* Fewer frames than this are not worth a gain of their own. */
enum { SHORTEST_STRETCH = 16 };
#define MOST_OCTAVES (24 / 6.020599913279624) /* +24 dB */

/* The parameters that the gain depends on, at one frame. */
typedef struct operating_point {
    float drive, bias, shape, amount;
} operating_point;

static operating_point point_at(const deburr *d, size_t ahead) {
    const operating_point point = {deburr_ramp_value(*deburr_ramp_of(d, DEBURR_DRIVE), ahead),
                                   deburr_ramp_value(*deburr_ramp_of(d, DEBURR_BIAS), ahead),
                                   deburr_ramp_value(*deburr_ramp_of(d, DEBURR_SHAPE), ahead),
                                   deburr_ramp_value(*deburr_ramp_of(d, DEBURR_AUTO_GAIN), ahead)};
    return point;
}

/* f(drive x + bias) for the nodes from `first` on. Returns how many of them are in `y`.
 *
 * Any method gives f(x) for a window whose samples are all x. A shape function takes two phases at
 * least, and only at order 0 can the second have samples of its own. */
static size_t shape_nodes(const deburr *d, const deburr_path *path, operating_point point,
                          size_t first, float *y) {
    const deburr_entry *entry = path->auto_gain.entry;
    const size_t count = entry->order ? DEBURR_TILE : 2 * DEBURR_TILE;
    int window[DEBURR_PAST + DEBURR_DELAY + 1] = {0};
    window[DEBURR_PAST + 1] = (int)count - DEBURR_TILE;
    deburr_input_stage input = {{point.drive, 0, 0, 0},
                                point.drive > 0 ? DEBURR_LEAST / point.drive : DEBURR_LARGEST,
                                DEBURR_INPUT_LIMIT,
                                NULL,
                                false,
                                {NULL, NULL, {point.shape, 0, 0, 0}, false}};
    deburr_path_aim(path, &input.knob);
    float x[2 * DEBURR_TILE];
    d->routines->drive(&input, 0, deburr_gaussian_nodes + first, x, count);
    if (point.bias != 0) {
        deburr_fill(y, point.bias, 2 * DEBURR_TILE);
        d->routines->add(x, y, 1, count);
    }
    entry->shape(window + DEBURR_PAST, 2, x, y, DEBURR_TILE, DEBURR_TILE, &input.knob);
    return count;
}

/* The sums are in double precision, as a bias can put the mean far above the deviation, and there
 * are several of each, so that none waits for the one before. */
static double variance_at(const deburr *d, const deburr_path *path, operating_point point) {
    enum { SUMS = 4 };
    double weights[SUMS] = {0}, firsts[SUMS] = {0}, seconds[SUMS] = {0};
    float y[2 * DEBURR_TILE];
    for (size_t done = 0, count; done < deburr_gaussian_count; done += count) {
        count = shape_nodes(d, path, point, done, y);
        for (size_t i = 0; i < count; i += SUMS) {
            for (size_t k = 0; k < SUMS; ++k) {
                const double weight = (double)deburr_gaussian_weights[done + i + k];
                const double value = (double)y[i + k];
                weights[k] += weight;
                firsts[k] += weight * value;
                seconds[k] += weight * value * value;
            }
        }
    }
    for (size_t k = 1; k < SUMS; ++k) {
        weights[0] += weights[k];
        firsts[0] += firsts[k];
        seconds[0] += seconds[k];
    }
    return (seconds[0] - firsts[0] * firsts[0] / weights[0]) / weights[0];
}

static float gain_at(const deburr *d, const deburr_path *path, size_t ahead) {
    const operating_point point = point_at(d, ahead);
    if (point.amount == 0) {
        return 1;
    }
    const double variance = variance_at(d, path, point);
    const double wanted = deburr_gaussian_sigma * deburr_gaussian_sigma;
    const double octaves = variance > 1e-6 * wanted ? deburr_log2(wanted / variance) / 2 : 10;
    return (float)deburr_exp2((double)point.amount *
                              (octaves < MOST_OCTAVES ? octaves : MOST_OCTAVES));
}

static bool within(float a, float b, float distance) {
    return a - b <= distance && b - a <= distance;
}

/* Whether the gain between them is near enough to a straight line in decibels. */
static bool are_near(operating_point a, operating_point b) {
    const float drive = a.drive < b.drive ? a.drive : b.drive;
    return within(a.drive, b.drive, 0.19f * drive) && /* 1.5 dB */
           within(a.bias, b.bias, (float)deburr_gaussian_sigma * drive) &&
           within(a.shape, b.shape, 0.125f) && within(a.amount, b.amount, 0.25f);
}

/* How far ahead to aim: never past the end of a ramp. 0 if nothing moves. */
static int next_stretch(const deburr *d) {
    static const deburr_parameter parameters[] = {DEBURR_DRIVE, DEBURR_BIAS, DEBURR_SHAPE,
                                                  DEBURR_AUTO_GAIN};
    int frames = 0;
    for (size_t p = 0; p < sizeof parameters / sizeof *parameters; ++p) {
        const int remaining = deburr_ramp_of(d, parameters[p])->remaining;
        frames = remaining && (!frames || remaining < frames) ? remaining : frames;
    }
    while (frames >= 2 * SHORTEST_STRETCH &&
           !are_near(point_at(d, 0), point_at(d, (size_t)frames))) {
        frames /= 2;
    }
    return frames;
}

static void aim(const deburr *d, deburr_path *path) {
    deburr_auto_gain *gain = &path->auto_gain;
    deburr_glide *glide = &gain->glide;
    const float before = glide->target;
    const int frames = next_stretch(d);
    if (gain->steps) {
        glide->target = gain_at(d, path, 0);
        deburr_glide_settle(glide);
    }
    if (!gain->unsettled) {
        deburr_line_fill(&gain->gains, gain->fresh ? glide->target : before, d->level_history);
    }
    if (frames) {
        deburr_glide_in_decibels(glide, gain_at(d, path, (size_t)frames), frames);
    }
    if (frames || gain->steps) {
        gain->unsettled = glide->segment.remaining + glide->after + d->level_delay;
    }
    gain->stretch = frames ? frames : -1;
    gain->steps = false;
}

void deburr_auto_gain_restart(deburr_auto_gain *gain) {
    gain->glide.target = 1;
    deburr_glide_settle(&gain->glide);
    gain->unsettled = gain->stretch = 0;
    gain->steps = gain->fresh = true;
}

void deburr_auto_gain_retarget(deburr_auto_gain *gain, bool steps) {
    gain->stretch = 0;
    gain->steps = gain->steps || steps;
}

size_t deburr_auto_gain_span(const deburr *d, deburr_path *path, size_t frames) {
    deburr_auto_gain *gain = &path->auto_gain;
    if (!gain->stretch) {
        aim(d, path);
    }
    if (gain->stretch > 0 && (size_t)gain->stretch < frames) {
        frames = (size_t)gain->stretch;
    }
    return deburr_glide_span(&gain->glide, frames);
}

void deburr_auto_gain_begin(const deburr *d, deburr_auto_gain *gain, size_t frames) {
    if (gain->unsettled) {
        float *gains = deburr_line_extend(&gain->gains, d->level_history, frames);
        d->routines->ramp(&gain->glide.segment, gains, frames);
    }
}

void deburr_auto_gain_apply(const deburr *d, const deburr_auto_gain *gain, float *wet,
                            size_t frames) {
    const float *gains =
        gain->unsettled ? deburr_line_delayed(&gain->gains, (size_t)d->level_delay, frames) : NULL;
    const deburr_output_stage only_a_gain = {
        gains, gain->glide.target, {1, 0, 0, 0}, {0, 0, 0, 0}, 0};
    d->routines->write_output(&only_a_gain, wet, NULL, wet, frames);
}

void deburr_auto_gain_advance(deburr_auto_gain *gain, size_t frames) {
    deburr_glide_advance(&gain->glide, frames);
    gain->unsettled = (size_t)gain->unsettled > frames ? gain->unsettled - (int)frames : 0;
    gain->stretch -= gain->stretch > 0 ? (int)frames : 0;
    gain->fresh = false;
}
#endif
