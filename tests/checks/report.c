#define _POSIX_C_SOURCE 200809L
#include "report.h"

#include <inttypes.h>
#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* One fault usually breaks hundreds of kernels in the same way. */
enum { MESSAGES_PER_CHECK = 12, INPUTS_SHOWN = 5, TEXT_SIZE = 512 };

static const int crashes[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE};
static struct sigaction earlier_handlers[COUNT(crashes)];

static reporter output;
static size_t failures;
static size_t comparisons;
static size_t check_failures;
static const char *check_name = "";
static uint64_t check_seed;
static char kernel_text[TEXT_SIZE];

/* Returning repeats the fault, now under the handler of the sanitizer or the system. */
static void name_crash(int number) {
    const char *parts[] = {"crash in ", check_name, ": ", kernel_text, "\n"};
    for (size_t i = 0; i < COUNT(parts); i++)
        if (write(STDERR_FILENO, parts[i], strlen(parts[i])) < 0)
            break;
    for (size_t i = 0; i < COUNT(crashes); i++)
        if (crashes[i] == number)
            sigaction(number, &earlier_handlers[i], NULL);
}

void report_start(reporter sink) {
    if (!output.failure) {
        struct sigaction action = {.sa_handler = name_crash};
        sigemptyset(&action.sa_mask);
        for (size_t i = 0; i < COUNT(crashes); i++)
            sigaction(crashes[i], &action, &earlier_handlers[i]);
    }
    output = sink;
}

size_t report_failure_count(void) {
    return failures;
}

size_t report_comparison_count(void) {
    return comparisons;
}

void report_check(const char *name, uint64_t seed) {
    if (name != check_name)
        check_failures = 0;
    check_name = name;
    check_seed = seed;
    snprintf(kernel_text, sizeof kernel_text, "no kernel");
}

void report_kernel(const char *name, const deburr_config *config) {
    snprintf(kernel_text, sizeof kernel_text, "%s (%s%s%s, %s, delay %d, %d ch, %g of %g Hz)", name,
             config->curve ? config->shaper : "", config->curve ? ", " : "",
             deburr_filter_name((int)config->filter), config->equalize ? "equalized" : "plain",
             config->delay, config->channels, config->bandwidth, config->sample_rate);
}

static void send(void (*sink)(const char *), const char *format, va_list arguments) {
    char detail[TEXT_SIZE];
    char message[3 * TEXT_SIZE];
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): it misses va_start after the first file
    vsnprintf(detail, sizeof detail, format, arguments);
    snprintf(message, sizeof message, "%s: %s, DEBURR_SEED=%" PRIu64 ": %s", check_name,
             kernel_text, check_seed, detail);
    sink(message);
}

static void count_failure(const char *format, va_list arguments) {
    failures++;
    if (++check_failures <= MESSAGES_PER_CHECK)
        send(output.failure, format, arguments);
}

void fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    count_failure(format, arguments);
    va_end(arguments);
}

void skip(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    send(output.skip, format, arguments);
    va_end(arguments);
}

bool expect(bool holds, const char *format, ...) {
    comparisons++;
    if (!holds) {
        va_list arguments;
        va_start(arguments, format);
        count_failure(format, arguments);
        va_end(arguments);
    }
    return holds;
}

static bool fail_at(const char *what, const float *in, size_t frame, double got, double want,
                    double tolerance) {
    char inputs[INPUTS_SHOWN * 20] = "";
    size_t used = 0;
    for (size_t i = frame < INPUTS_SHOWN ? 0 : frame + 1 - INPUTS_SHOWN; i <= frame; i++)
        used += (size_t)snprintf(inputs + used, sizeof inputs - used, " %.9g", in[i]);
    fail("%s: frame %zu is %.9g, not %.9g (off by %.3g, allowed %.3g); inputs, newest last:%s",
         what, frame, got, want, fabs(got - want), tolerance, inputs);
    return false;
}

static uint32_t bits_of(float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

bool expect_bits(const char *what, const float *in, const float *got, const float *want,
                 size_t frames) {
    comparisons += frames;
    for (size_t i = 0; i < frames; i++)
        if (bits_of(got[i]) != bits_of(want[i]))
            return fail_at(what, in, i, got[i], want[i], 0);
    return true;
}

bool expect_near(const char *what, const float *in, const float *got, const double *want,
                 const double *tolerance, size_t frames) {
    comparisons += frames;
    for (size_t i = 0; i < frames; i++)
        if (!(fabs(got[i] - want[i]) <= tolerance[i]) || !isfinite(tolerance[i]))
            return fail_at(what, in, i, got[i], want[i], tolerance[i]);
    return true;
}

bool expect_within(const char *what, const float *in, const float *got, double limit,
                   size_t frames) {
    comparisons += frames;
    for (size_t i = 0; i < frames; i++)
        if (!(fabsf(got[i]) <= limit))
            return fail_at(what, in, i, got[i], 0, limit);
    return true;
}
