/* Runs the checks without Criterion, for emulators and for profiling. */
#include "digests.h"
#include "runner.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static const char usage[] =
    "usage: checks [--brief] [--isa NAME] [--shard I/N] [--only CHECK | --digests | --variants]\n"
    "  --brief     shorter signals, on every kernel still\n"
    "  --isa       one instruction set, not all that run here\n"
    "  --shard     kernel I (from 0) of every N, to split a run over processes\n"
    "  --only      one check\n"
    "  --digests   print a hash of each kernel's output, to compare between machines\n"
    "  --variants  print which instruction sets run here, and the default kernel\n"
    "DEBURR_SEED=N picks the random inputs; DEBURR_EFFORT=N tries N seeds from there.\n";

static _Noreturn void refuse(const char *argument) {
    fprintf(stderr, "checks: cannot use \"%s\"\n%s", argument, usage);
    exit(2);
}

static void on_failure(const char *message) {
    fprintf(stderr, "FAILED %s\n", message);
}

static void on_skip(const char *message) {
    printf("skipped %s\n", message);
}

static deburr_isa parse_isa(const char *name) {
    for (int isa = 0; deburr_isa_name(isa); isa++)
        if (!strcmp(name, deburr_isa_name(isa)) && deburr_isa_status((deburr_isa)isa) == DEBURR_OK)
            return (deburr_isa)isa;
    refuse(name);
}

static void parse_shard(settings *s, const char *text) {
    char *end;
    s->shard = strtoul(text, &end, 10);
    s->shards = *end == '/' ? strtoul(end + 1, &end, 10) : 0;
    if (*end || s->shard >= s->shards)
        refuse(text);
}

static void print_variants(void) {
    for (int isa = DEBURR_ISA_SCALAR; deburr_isa_name(isa); isa++) {
        deburr_status status = deburr_isa_status((deburr_isa)isa);
        if (status == DEBURR_OK)
            printf("runs %s\n", deburr_isa_name(isa));
        else
            printf("skipped %s: %s\n", deburr_isa_name(isa), deburr_strerror(status));
    }
    deburr_config config = deburr_config_default();
    printf("default %s\n", deburr_kernel_name(instance_open(&config)));
    buffers_release();
}

/* Runs the jobs of one check. */
static void run_check(const settings *s, size_t first, size_t end) {
    size_t earlier = report_failure_count();
    tally total = {0};
    clock_t start = clock();
    for (size_t job = first; job < end; job++) {
        tally part = job_run(job, s);
        total.trials += part.trials;
        total.comparisons += part.comparisons;
    }
    size_t failures = report_failure_count() - earlier;
    const char *verdict = failures ? "FAILED" : total.comparisons ? "passed" : "skipped";
    printf("%-15s %6zu trials %10zu comparisons %5zu failures %6.2f s %s\n", job_name(first),
           total.trials, total.comparisons, failures, (double)(clock() - start) / CLOCKS_PER_SEC,
           verdict);
}

static void run_checks(const settings *s, const char *only) {
    bool found = false;
    for (size_t first = 0, end = 0, jobs = job_count(); first < jobs; first = end) {
        while (end < jobs && job_name(end) == job_name(first))
            end++;
        if (!only || !strcmp(only, job_name(first))) {
            run_check(s, first, end);
            found = true;
        }
    }
    if (only && !found)
        refuse(only);
}

int main(int argc, char **argv) {
    settings s = settings_from_environment();
    enum { CHECKS, DIGESTS, VARIANTS } task = CHECKS;
    const char *only = NULL;
    for (int i = 1; i < argc; i++) {
        bool has_value = i + 1 < argc;
        if (!strcmp(argv[i], "--brief"))
            s.brief = true;
        else if (!strcmp(argv[i], "--digests"))
            task = DIGESTS;
        else if (!strcmp(argv[i], "--variants"))
            task = VARIANTS;
        else if (!strcmp(argv[i], "--isa") && has_value)
            s.isa = parse_isa(argv[++i]);
        else if (!strcmp(argv[i], "--shard") && has_value)
            parse_shard(&s, argv[++i]);
        else if (!strcmp(argv[i], "--only") && has_value)
            only = argv[++i];
        else
            refuse(argv[i]);
    }
    setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
    report_start((reporter){on_failure, on_skip});
    if (task == DIGESTS)
        print_digests(&s);
    else
        print_variants();
    if (task == CHECKS)
        run_checks(&s, only);
    return report_failure_count() ? EXIT_FAILURE : EXIT_SUCCESS;
}
