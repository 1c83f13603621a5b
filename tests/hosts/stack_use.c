/* For each instruction set, prints the most stack that processing takes, in bytes: by the default
 * config with its default parameters, then by any kernel with every stage at work: of a shaper
 * without a knob, and of one with. Each call runs on a painted stack, and the deepest byte that has
 * lost its paint counts. */
#define _XOPEN_SOURCE 600
#include <deburr.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ucontext.h>

enum { STACK_SIZE = 64 * 1024, PAINT = 0xa5, CHANNELS = 2, FRAMES = 40 };

static _Alignas(64) unsigned char stack[STACK_SIZE];
static float audio[CHANNELS * FRAMES];

/* makecontext passes no pointers. */
static struct {
    deburr *instance;
    bool busy;
} trial;

static void process(void) {
    float *channels[CHANNELS] = {audio, audio + FRAMES};
    /* Steady, then gliding. */
    for (int round = 1; round <= 2; round++) {
        for (int i = DEBURR_DRIVE; trial.busy && deburr_parameter_name(i); i++)
            if (i != DEBURR_GLIDE)
                deburr_set(trial.instance, (deburr_parameter)i, 0.4f * (float)round);
        for (int i = 0; i < CHANNELS * FRAMES; i++)
            audio[i] = (float)(i * 5 % 11 - 5);
        deburr_process(trial.instance, (const float *const *)channels, channels, FRAMES);
        deburr_process_interleaved(trial.instance, audio, audio, FRAMES);
    }
}

static void process_on_the_painted_stack(void) {
    ucontext_t caller, painted;
    memset(stack, PAINT, sizeof stack);
    if (getcontext(&painted))
        abort();
    painted.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
    painted.uc_link = &caller;
    makecontext(&painted, process, 0);
    if (swapcontext(&caller, &painted))
        abort();
}

/* 0 for a config that is not on offer. */
static size_t stack_use(deburr_config config, bool busy) {
    config.channels = CHANNELS;
    if (deburr_create(&trial.instance, &config) != DEBURR_OK)
        return 0;
    trial.busy = busy;
    process_on_the_painted_stack();
    deburr_destroy(trial.instance);
    size_t intact = 0;
    while (stack[intact] == PAINT)
        intact++;
    return sizeof stack - intact;
}

static size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}

static size_t most_for_a_shaper(deburr_config config) {
    size_t most = 0;
    for (int method = 0; deburr_method_name(method); method++)
        for (config.order = 0; config.order <= DEBURR_MAX_ORDER; config.order++)
            for (config.oversample = 1; config.oversample <= DEBURR_MAX_OVERSAMPLE;
                 config.oversample *= 2) {
                config.method = (deburr_method)method;
                most = larger(most, stack_use(config, true));
            }
    return most;
}

int main(void) {
    for (int isa = DEBURR_ISA_SCALAR; deburr_isa_name(isa); isa++) {
        deburr_config config = deburr_config_default();
        config.isa = (deburr_isa)isa;
        const size_t usual = stack_use(config, false);
        if (!usual)
            continue;
        size_t most[2] = {0, 0};
        for (size_t shaper = 0; (config.shaper = deburr_shaper_name(shaper)); shaper++)
            for (int filter = 0; deburr_filter_name(filter); filter++) {
                config.filter = (deburr_filter)filter;
                const bool knob = strstr(deburr_shaper_description(shaper), "[knob]");
                most[knob] = larger(most[knob], most_for_a_shaper(config));
            }
        printf("%s %zu %zu %zu\n", deburr_isa_name(isa), usual, most[0], most[1]);
    }
    return 0;
}
