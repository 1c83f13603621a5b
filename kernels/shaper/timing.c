#include "timing.h"

#include "impulse.h"

bool deburr_is_linear_phase(const deburr_choice *choice) {
    return !choice->chain || choice->chain->symmetric;
}

/* Of symmetric filters and the method, in oversampled samples. Each stage down keeps the later of
 * two samples, which together wins back factor - 1 of them. */
static int oversampled_delay(const deburr_choice *choice) {
    const int half_delays =
        choice->chain->span + deburr_method_response(&choice->config).half_delays;
    return half_delays / 2 - (choice->chain->factor - 1);
}

int deburr_padding(const deburr_choice *choice) {
    if (!choice->chain || !deburr_is_linear_phase(choice)) {
        return 0;
    }
    const int factor = choice->chain->factor;
    return (factor - oversampled_delay(choice) % factor) % factor;
}

size_t deburr_response_tail(const deburr_choice *choice) {
    const int history = deburr_method_response(&choice->config).history;
    const int span = choice->chain ? choice->chain->span : 0;
    return (size_t)((span + history + deburr_padding(choice)) / choice->config.oversample);
}

size_t deburr_dry_taps(const deburr_choice *choice) {
    return choice->chain && deburr_is_linear_phase(choice) ? 0 : deburr_response_tail(choice) + 1;
}

double deburr_align(const deburr_choice *choice, deburr_kernel_state *state, deburr_dry *dry) {
    const deburr_response response = deburr_method_response(&choice->config);
    dry->delay = 0;
    dry->count = (int)deburr_response_tail(choice) + 1;
    if (!deburr_is_linear_phase(choice)) {
        deburr_impulse impulse;
        deburr_impulse_begin(&impulse, &choice->config);
        deburr_impulse_continue(&impulse, choice, state, dry->taps, (size_t)dry->count);
        deburr_impulse_trim(dry);
        return deburr_impulse_group_delay(&impulse);
    }
    if (!choice->chain && response.half_delays % 2) {
        for (int i = 0; i < dry->count; ++i) {
            dry->taps[i] = response.taps[i];
        }
        return response.half_delays / 2.0;
    }
    dry->count = 1;
    dry->delay = choice->chain
                     ? (oversampled_delay(choice) + deburr_padding(choice)) / choice->chain->factor
                     : response.half_delays / 2;
    return dry->delay;
}
