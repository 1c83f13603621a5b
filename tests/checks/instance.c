#include "instance.h"

#include "buffers.h"
#include "report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

deburr *instance_open(const deburr_config *config) {
    deburr *d = NULL;
    size_t bytes = 0;
    deburr_status status = deburr_size(&bytes, config);
    if (status == DEBURR_OK)
        status = deburr_init(&d, config, memset(buffer(bytes, 1), 0xff, bytes), bytes);
    if (status != DEBURR_OK) {
        report_kernel(config->shaper, config);
        fail("order %d at %dx on %s: %s", config->order, config->oversample,
             deburr_isa_name((int)config->isa), deburr_strerror(status));
        exit(EXIT_FAILURE);
    }
    report_kernel(deburr_kernel_name(d), config);
    return d;
}

deburr *instance_open_as(const deburr_config *config, deburr_isa isa) {
    deburr_config changed = *config;
    changed.isa = isa;
    return instance_open(&changed);
}

deburr *instance_open_at(const deburr_config *config, double sample_rate) {
    deburr_config changed = *config;
    changed.bandwidth *= sample_rate / config->sample_rate;
    changed.sample_rate = sample_rate;
    return instance_open(&changed);
}

void instance_set(deburr *d, deburr_parameter parameter, float value) {
    deburr_status status = deburr_set(d, parameter, value);
    if (status != DEBURR_OK)
        fail("%s %g: %s", deburr_parameter_name((int)parameter), value, deburr_strerror(status));
}

float *instance_run(deburr *d, const float *in, size_t frames) {
    /* NaN, so that a frame left unwritten cannot pass for silence. */
    float *out = memset(floats(frames), 0xff, frames * sizeof *out);
    deburr_process_mono(d, in, out, frames);
    return out;
}

float *instance_rerun(deburr *d, const float *in, size_t frames) {
    deburr_reset(d);
    return instance_run(d, in, frames);
}

size_t instance_lag(const deburr *d) {
    return (size_t)ceil(deburr_latency(d));
}

float cleaned(float sample) {
    if (isnan(sample))
        return 0;
    return fabsf(sample) > DEBURR_INPUT_LIMIT ? copysignf(DEBURR_INPUT_LIMIT, sample) : sample;
}
