/* Short ways to use the library where it must not refuse. */
#ifndef DEBURR_TESTS_INSTANCE_H
#define DEBURR_TESTS_INSTANCE_H

#include <deburr.h>

/* Lives until buffers_release(), in memory that starts as garbage. Later failures name it. */
deburr *instance_open(const deburr_config *config);
deburr *instance_open_as(const deburr_config *config, deburr_isa isa);
/* The bandwidth is scaled with the rate. */
deburr *instance_open_at(const deburr_config *config, double sample_rate);
void instance_set(deburr *d, deburr_parameter parameter, float value);
/* Processes in one call, into a new buffer. */
float *instance_run(deburr *d, const float *in, size_t frames);
/* The same, after a reset. */
float *instance_rerun(deburr *d, const float *in, size_t frames);
/* The latency, rounded up. */
size_t instance_lag(const deburr *d);

/* What the library makes of a sample: 0 for NaN, and no more than the input limit. */
float cleaned(float sample);

#endif
