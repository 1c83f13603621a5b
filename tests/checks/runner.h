/* Runs checks over the table of kernels, for either driver. */
#ifndef DEBURR_TESTS_RUNNER_H
#define DEBURR_TESTS_RUNNER_H

#include "checks.h"

typedef struct settings {
    uint64_t seed;   /* DEBURR_SEED */
    uint64_t effort; /* DEBURR_EFFORT: how many seeds the checks with random inputs try */
    bool brief;
    deburr_isa isa; /* the one variant to check, or DEBURR_ISA_AUTO for all */
    size_t shard;   /* take this one of every `shards` kernels */
    size_t shards;
} settings;

/* Ends the process if a variable is not a positive number. */
settings settings_from_environment(void);

/* A job is one check on one shaper's kernels. */
size_t job_count(void);
const char *job_name(size_t job);

typedef struct tally {
    size_t trials;
    size_t comparisons; /* made within the trials; without any, nothing has passed */
} tally;

/* Reports a skip if its trials compared nothing. */
tally job_run(size_t job, const settings *s);

/* The same on every machine, and different for each row of the table. */
noise noise_for(const deburr_config *config, uint64_t seed);

#endif
