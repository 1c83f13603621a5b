/* Both layouts use the same memory. Of a branch's DEBURR_STRIDE frames, the interleaved one needs
 * only DEBURR_TILE_BUFFER, which leaves DEBURR_HISTORY at the front for the history to pass
 * through:
 *
 *   planar        | channel 0: branch 0, branch 1, ... | channel 1: ...                   |
 *   packed        | each channel's histories |
 *   interleaved                              | branch 0: all channels | branch 1: ...     | */
#include "voices.h"

#if DEBURR_HAS_VOICES
#include "bias.h"
#include "dc_blocker.h"

/* A change of layout costs about as much as three short calls, so one alone does not make it. */
enum { SHORT_CALLS = 8 };

/* Where one channel's history is: the sample `back` frames old is at now - back * frame. */
typedef struct view {
    float *now;
    ptrdiff_t frame, branch;
} view;

/* Without filters, the one branch is a state's `past`. */
static const short only_the_past[] = {-DEBURR_WIDEST};

static int history_count(const deburr_chain *chain) {
    return chain ? chain->history_count : 1;
}

/* The oldest of the DEBURR_WIDEST frames that are a chain's `part`th stretch of history. */
static float *history_at(view at, const deburr_chain *chain, int part) {
    const int offset = (chain ? chain->history : only_the_past)[part];
    const int branch = (offset + DEBURR_HISTORY) / DEBURR_STRIDE;
    return at.now + branch * at.branch + (offset - branch * DEBURR_STRIDE) * at.frame;
}

static view planar(const deburr_path *path, int channel) {
    deburr_kernel_state *state = deburr_path_state(path, channel);
    const view at = {path->plan.chain ? state->branches + state->position
                                      : state->past + DEBURR_WIDEST,
                     1, DEBURR_STRIDE};
    return at;
}

static ptrdiff_t branch_count(const deburr_path *path) {
    return path->plan.chain ? path->plan.chain->branches : 1;
}

static view packed(const deburr_path *path, int channel) {
    const view at = {path->channel->own.branches +
                         (channel * branch_count(path) + 1) * DEBURR_HISTORY,
                     1, DEBURR_HISTORY};
    return at;
}

static view interleaved(const deburr_path *path, int channel) {
    const view at = {path->voices->now + channel, path->voices->channels, path->voices->stride};
    return at;
}

/* Packing moves every sample down in memory and unpacking up, so that goes `backwards`. */
static void move_history(const deburr_path *path, view (*from)(const deburr_path *, int),
                         view (*to)(const deburr_path *, int), bool backwards) {
    const deburr_chain *chain = path->plan.chain;
    const int parts = history_count(chain), all = parts * path->voices->channels;
    for (int step = 0; step < all; ++step) {
        const int index = backwards ? all - 1 - step : step;
        const view source = from(path, index / parts), target = to(path, index / parts);
        const float *old = history_at(source, chain, index % parts);
        float *moved = history_at(target, chain, index % parts), samples[DEBURR_WIDEST];
        for (int i = 0; i < DEBURR_WIDEST; ++i) {
            samples[i] = old[i * source.frame];
        }
        for (int i = 0; i < DEBURR_WIDEST; ++i) {
            moved[i * target.frame] = samples[i];
        }
    }
}

static void interleave(deburr_path *path) {
    deburr_voices *v = path->voices;
    const deburr_plan *plan = &path->plan;
    float *start = packed(path, v->channels).now - DEBURR_HISTORY;
    v->chain = plan->chain;
    v->stride = (ptrdiff_t)v->channels * DEBURR_TILE_BUFFER;
    v->now = start + (ptrdiff_t)v->channels * DEBURR_HISTORY;
    v->room = DEBURR_VOICES_TILE;
    for (int j = 0; j < DEBURR_PAST + plan->factor; ++j) {
        const int frame = plan->held_window[j], phase = (plan->window[j] - frame) / DEBURR_STRIDE;
        v->window[j] = phase * (int)v->stride + frame * v->channels;
    }
    if (plan->factor == 1) {
        v->window[DEBURR_PAST + 1] = 0; /* for a shape that takes its phases in pairs */
    }
    v->window[DEBURR_PAST + DEBURR_DELAY] = plan->window[DEBURR_PAST + DEBURR_DELAY];
    move_history(path, planar, packed, false);
    deburr_fill(start, 0, (size_t)(branch_count(path) * v->stride)); /* spare lanes read it */
    move_history(path, packed, interleaved, false);
}

static void arrange_path(deburr_path *path, bool wanted) {
    if (wanted && !path->voices->interleaved) {
        interleave(path);
    } else if (!wanted && path->voices->interleaved) {
        move_history(path, interleaved, packed, false);
        move_history(path, packed, planar, true);
    }
    path->voices->interleaved = wanted;
    path->voices->held_window = path->plan.held_window;
}

void deburr_voices_arrange(deburr *d, bool wanted) {
    arrange_path(&d->path, wanted);
    if (DEBURR_RUNS_TWO_PATHS(d)) {
        arrange_path(&d->switcher->path, wanted);
    }
}

/* Across the channels, a frame costs about what a short call does for two of them, or without
 * filters for four. Once interleaved they stay so a little longer. */
bool deburr_voices_suit(deburr *d, int channels, size_t frames) {
    const size_t lanes = (size_t)(channels < DEBURR_WIDEST ? channels : DEBURR_WIDEST);
    const size_t even = (lanes + 1) / (d->path.plan.chain ? 2 : 4);
    const size_t longest = d->path.voices->interleaved ? even + even / 2 : even;
    if (channels != d->channels || frames > longest) {
        d->short_calls = 0;
    } else if (d->short_calls < SHORT_CALLS) {
        ++d->short_calls;
    }
    return d->short_calls == SHORT_CALLS;
}

void deburr_voices_rewind(deburr_voices *v) {
    const ptrdiff_t distance = (ptrdiff_t)DEBURR_VOICES_TILE * v->channels;
    v->now -= distance;
    v->room = DEBURR_VOICES_TILE;
    const view front = {v->now, v->channels, v->stride};
    for (int part = 0; part < history_count(v->chain); ++part) {
        float *to = history_at(front, v->chain, part);
        DEBURR_COPY(to, to + distance, (size_t)v->channels * DEBURR_WIDEST * sizeof *to);
    }
}

void deburr_voices_run(const deburr *d, const float *in) {
    deburr_input_stage input = d->input;
    float bias[DEBURR_PAST + 2 * DEBURR_WIDEST];
    if (deburr_bias_is_on(d)) {
        DEBURR_COPY(bias, d->bias_past, sizeof d->bias_past);
        input.bias = bias + DEBURR_PAST;
        deburr_fill(bias + DEBURR_PAST, deburr_ramp_value(*deburr_ramp_of(d, DEBURR_BIAS), 1),
                    2 * DEBURR_WIDEST);
    }
    deburr_voices_step(d, d->path.voices, &input, in, d->path.voices->wet);
    if (DEBURR_RUNS_TWO_PATHS(d)) {
        const deburr_path *path = &d->switcher->path;
        deburr_path_aim(path, &input.knob);
        deburr_voices_step(d, path->voices, &input, in, path->voices->wet);
    }
}

/* As if the channel had been silent, in which case the shaper has seen only the bias. */
static void silence(const deburr *d, deburr_path *path, int channel) {
    const deburr_chain *chain = path->plan.chain;
    const view at = (DEBURR_IS_INTERLEAVED(path) ? interleaved : planar)(path, channel);
    for (int part = 0; part < history_count(chain); ++part) {
        float *samples = history_at(at, chain, part);
        for (int i = 0; i < DEBURR_WIDEST; ++i) {
            samples[i * at.frame] = 0;
        }
    }
    for (int phase = 0; phase < path->plan.factor; ++phase) {
        float *now = at.now + (chain ? chain->shaper_branch + phase : 0) * at.branch;
        for (int i = 0; i < DEBURR_PAST; ++i) {
            now[(i - DEBURR_PAST) * at.frame] = d->bias_past[i];
        }
    }
    if (DEBURR_CAN_SWITCH(d)) {
        deburr_line_fill(&path->channel[channel].own.waiting, 0, d->level_history);
    }
}

deburr_status deburr_reset_channel(deburr *instance, int channel) {
    if (!instance) {
        return DEBURR_ERROR_NULL;
    }
    if (channel < 0 || channel >= instance->channels) {
        return DEBURR_ERROR_NO_SUCH_CHANNEL;
    }
    silence(instance, &instance->path, channel);
    if (DEBURR_RUNS_TWO_PATHS(instance)) {
        silence(instance, &instance->switcher->path, channel);
    }
    if (DEBURR_LIMITS(instance)) {
        deburr_true_peak_clear_channel(instance->limiter, channel);
    }
    deburr_line_fill(&instance->channel[channel].line, 0, instance->line_history);
    deburr_dc_blocker_silence(instance, channel);
    return DEBURR_OK;
}
#endif
