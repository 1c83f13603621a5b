#include "path.h"

#include "kernel_state.h"
#include "names.h"
#include "timing.h"

static void name_kernel(char *to, const deburr_choice *choice) {
    const deburr_config *config = &choice->config;
    to = deburr_append(deburr_append(deburr_append(to, "deburr_"), config->shaper), "_");
    to = deburr_append(to, deburr_method_name((int)config->method));
    *to++ = (char)('0' + config->order);
    to = deburr_append(to, "_x");
    if (config->oversample > 9) {
        *to++ = (char)('0' + config->oversample / 10);
    }
    *to++ = (char)('0' + config->oversample % 10);
    deburr_append(deburr_append(to, "_"),
                  deburr_isa_name((int)deburr_backends[choice->backend].isa));
}

size_t deburr_path_bytes(const deburr_choice *choice) {
    const size_t channel =
        sizeof(deburr_path_channel) + deburr_branch_floats(choice->chain) * sizeof(float);
    return (size_t)choice->config.channels * channel + deburr_dry_taps(choice) * sizeof(float);
}

void deburr_path_init(deburr_path *path, const deburr_choice *choice, char *memory) {
    const size_t channels = (size_t)choice->config.channels;
    const size_t branch_bytes = deburr_branch_floats(choice->chain) * sizeof(float);
    const size_t tile = deburr_backends[choice->backend].routines->tile;
    path->kernel = choice->entry->kernel;
    path->curve = choice->config.curve;
    name_kernel(path->name, choice);
    deburr_plan_init(&path->plan, choice->chain, tile, deburr_padding(choice));
    path->plan.window[DEBURR_PAST + DEBURR_DELAY] = choice->config.delay;
    path->plan.held_window[DEBURR_PAST + DEBURR_DELAY] = choice->config.delay;
    path->channel = (deburr_path_channel *)deburr_take(&memory, channels * sizeof *path->channel);
    for (size_t c = 0; c < channels; ++c) {
        float *branches = (float *)deburr_take(&memory, branch_bytes);
        deburr_kernel_state_init(&path->channel[c].state, &path->plan, branches);
    }
    path->dry.taps = (float *)deburr_take(&memory, deburr_dry_taps(choice) * sizeof(float));
    path->tail = deburr_response_tail(choice);
    path->latency = deburr_align(choice, &path->channel->state, &path->dry);
}
