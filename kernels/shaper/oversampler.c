/* The two halves of a chain, each with a plan and a position of its own over the same branches. */
#include "kernel_state.h"
#include "lifecycle.h"
#include "timing.h"

#include "deburr_oversampler.h"

enum { UP, DOWN };

struct deburr_oversampler {
    const deburr_routines *routines;
    deburr_kernel_state *states; /* up and down for each channel */
    int channels;
    double latency;
    size_t tail;
    deburr_chain halves[2];
    deburr_plan plans[2];
};

static size_t oversampler_bytes(const deburr_choice *choice) {
    const size_t channel = deburr_padded(2 * sizeof(deburr_kernel_state)) +
                           deburr_branch_floats(choice->chain) * sizeof(float);
    return deburr_padded(sizeof(deburr_oversampler)) + (size_t)choice->config.channels * channel;
}

static void build_oversampler(deburr_oversampler *o, const deburr_choice *choice) {
    const deburr_chain *chain = choice->chain;
    char *cursor = (char *)(o + 1);
    float response[DEBURR_DRY_HISTORY];
    deburr_dry unused = {0, 0, response};
    o->routines = deburr_backends[choice->backend].routines;
    o->channels = choice->config.channels;
    o->tail = deburr_response_tail(choice);
    o->states =
        (deburr_kernel_state *)deburr_take(&cursor, 2 * (size_t)o->channels * sizeof *o->states);
    deburr_plan_init(&o->plans[UP], chain, o->routines->tile, deburr_padding(choice));
    o->plans[DOWN] = o->plans[UP];
    for (int c = 0; c < o->channels; ++c) {
        float *branches =
            (float *)deburr_take(&cursor, deburr_branch_floats(chain) * sizeof(float));
        deburr_kernel_state_init(&o->states[2 * c + UP], &o->plans[UP], branches);
        deburr_kernel_state_init(&o->states[2 * c + DOWN], &o->plans[DOWN], branches);
    }
    o->latency = deburr_align(choice, o->states, &unused);
    deburr_oversampler_reset(o);
    if (chain) {
        o->halves[UP] = o->halves[DOWN] = *chain;
        o->halves[UP].count = chain->upsampling;
        o->halves[DOWN].stages += chain->upsampling;
        o->halves[DOWN].count = (short)(chain->count - chain->upsampling);
        o->halves[DOWN].upsampling = 0;
        o->halves[UP].history_count = chain->upsampling_history;
        o->halves[DOWN].history += chain->upsampling_history;
        o->halves[DOWN].history_count = (short)(chain->history_count - chain->upsampling_history);
        o->plans[UP].chain = &o->halves[UP];
        o->plans[DOWN].chain = &o->halves[DOWN];
    }
}

DEBURR_LIFE_CYCLE(deburr_oversampler, deburr_config, deburr_choice, deburr_choose_filters,
                  oversampler_bytes, build_oversampler)

static void convert(deburr_oversampler *o, int direction, const float *const *in, float *const *out,
                    size_t frames) {
    const deburr_plan *plan = &o->plans[direction];
    const size_t factor = (size_t)plan->factor;
    for (int c = 0; c < o->channels; ++c) {
        deburr_kernel_state *state = &o->states[2 * c + direction];
        for (size_t done = 0; done < frames; done += plan->tile) {
            const size_t n = frames - done < plan->tile ? frames - done : plan->tile;
            if (!plan->chain) {
                float buffer[DEBURR_TILE];
                o->routines->drive(&deburr_unity, 0, in[c] + done, buffer, n);
                DEBURR_COPY(out[c] + done, buffer, n * sizeof *buffer);
            } else if (direction == UP) {
                o->routines->upsample(state, &deburr_unity, 0, in[c] + done, n);
                o->routines->interleave(state, out[c] + done * factor, n);
            } else {
                o->routines->deinterleave(state, in[c] + done * factor, n);
                o->routines->downsample(state, out[c] + done, n);
            }
        }
    }
}

void deburr_oversampler_up(deburr_oversampler *instance, const float *const *in,
                           float *const *oversampled, size_t frames) {
    convert(instance, UP, in, oversampled, frames);
}

void deburr_oversampler_down(deburr_oversampler *instance, const float *const *oversampled,
                             float *const *out, size_t frames) {
    convert(instance, DOWN, oversampled, out, frames);
}

void deburr_oversampler_reset(deburr_oversampler *instance) {
    for (int i = 0; i < 2 * instance->channels; ++i) {
        deburr_kernel_state_clear(&instance->states[i]);
    }
}

double deburr_oversampler_latency(const deburr_oversampler *instance) {
    return instance->latency;
}

size_t deburr_oversampler_tail(const deburr_oversampler *instance) {
    return instance->tail;
}
