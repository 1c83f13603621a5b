/* Every check. The list in runner.c says which kernels each one visits. */
#ifndef DEBURR_TESTS_CHECKS_H
#define DEBURR_TESTS_CHECKS_H

#include "buffers.h"
#include "instance.h"
#include "noise.h"
#include "report.h"
#include "table.h"

/* One visit of a check to one row of the table. */
typedef struct trial {
    const kernel *kernel;
    /* The row's. Its isa is the variant's, or DEBURR_ISA_AUTO if the check takes all at once. */
    const deburr_config *config;
    noise *noise;
    bool brief; /* use shorter signals */
} trial;

typedef void check_function(const trial *t);

/* check_oracle.c */
check_function check_oracle;
/* check_accuracy.c */
check_function check_bound, check_chain;
/* check_response.c */
check_function check_response;
/* check_bandwidth.c */
check_function check_narrow_bands, check_band_choice;
/* check_clipping.c */
check_function check_aliasing, check_harmonics;
/* check_blocks.c */
check_function check_blocks, check_huge_block, check_same_bits;
/* check_channels.c */
check_function check_channels, check_channel_counts;
/* check_hostile.c */
check_function check_recovery, check_extremes, check_float_mode;
/* check_denormals.c */
check_function check_denormals;
/* check_silence.c */
check_function check_silence, check_reset;
/* check_output.c */
check_function check_dry, check_ceiling, check_dc_blocker, check_dc_blocks;
/* check_true_peak.c */
check_function check_true_peak_rates, check_true_peak_recovery, check_true_peak_blocks,
    check_true_peak_changes, check_true_peak_link;
/* check_glides.c */
check_function check_glides, check_glide_length, check_clicks;
/* check_parameters.c */
check_function check_parameters;
/* check_config.c */
check_function check_defaults, check_bad_configs, check_config_size, check_ignored_fields,
    check_names;
/* check_memory.c */
check_function check_caller_memory, check_state_size;
/* check_oversampler.c */
check_function check_oversampler;
/* check_oscillators.c */
check_function check_osc_waves, check_wavetables, check_osc_blocks;
/* check_curve_points.c */
check_function check_curve_points;
/* check_curve_config.c */
check_function check_curve_config;
/* check_knob.c */
check_function check_knob_blend, check_knob_glide;
/* check_switch.c */
check_function check_switch_arrives, check_switch_blocks, check_switch_clicks,
    check_switch_refusals, check_switch_curves;
/* check_auto_gain.c */
check_function check_auto_gain, check_auto_gain_glides;
/* check_voices.c */
check_function check_voices, check_live_voices, check_reset_channel;
/* check_dispatch.c */
check_function check_dispatch, check_detection;

#endif
