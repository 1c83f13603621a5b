/* Runs the checks under Criterion, one process for each check and shaper. */
#include "runner.h"

#include <criterion/criterion.h>
#include <criterion/parameterized.h>
#include <stdio.h>

/* The sanitisers need every path taken, but not the long signals that find the worst error. */
#ifndef SANITIZED
#define SANITIZED 0
#endif

/* With its usual 256 MB of freed memory held back, ASan spends a quarter of the run on paging. */
const char *__asan_default_options(void);
const char *__asan_default_options(void) {
    return "quarantine_size_mb=8";
}

static void on_failure(const char *message) {
    cr_expect_fail("%s", message);
}

/* Not cr_log_warn: Criterion fails a run that has a warning. */
static void on_skip(const char *message) {
    fprintf(stderr, "skipped %s\n", message);
}

static void free_numbers(struct criterion_test_params *parameters) {
    cr_free(parameters->params);
}

static struct criterion_test_params numbers(size_t first, size_t end) {
    size_t *list = cr_malloc((end - first) * sizeof *list);
    for (size_t i = first; i < end; i++)
        list[i - first] = i;
    return cr_make_param_array(size_t, list, end - first, free_numbers);
}

ParameterizedTestParameters(kernels, check) {
    return numbers(0, job_count());
}

ParameterizedTest(const size_t *job, kernels, check) {
    settings s = settings_from_environment();
    s.brief = SANITIZED;
    report_start((reporter){on_failure, on_skip});
    tally total = job_run(*job, &s);
    cr_expect(total.trials > 0, "%s visited no kernel", job_name(*job));
    cr_expect(report_failure_count() == 0, "%s: %zu failures in %zu trials", job_name(*job),
              report_failure_count(), total.trials);
    if (total.trials && !total.comparisons && !report_failure_count())
        cr_skip_test("%s compared nothing", job_name(*job));
}

ParameterizedTestParameters(variants, runs_here) {
    int end = DEBURR_ISA_SCALAR;
    while (deburr_isa_name(end))
        end++;
    return numbers(DEBURR_ISA_SCALAR, (size_t)end);
}

/* Names the variants that the checks above leave out, and allows only two reasons. */
ParameterizedTest(const size_t *isa, variants, runs_here) {
    const char *name = deburr_isa_name((int)*isa);
    deburr_status status = deburr_isa_status((deburr_isa)*isa);
    if (status == DEBURR_ERROR_ISA_NOT_BUILT || status == DEBURR_ERROR_ISA_UNSUPPORTED) {
        fprintf(stderr, "skipped %s: %s\n", name, deburr_strerror(status));
        cr_skip_test("%s", name);
    }
    cr_assert(status == DEBURR_OK, "%s: %s", name, deburr_strerror(status));
}
