#define _POSIX_C_SOURCE 200809L

#include "report.h"

#include "cli/clock.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

#define PROGRESS_INTERVAL_SECONDS 0.1

static bool progress_visible;
static double progress_due;

void report_progress(int64_t frames, int64_t total, int sample_rate) {
    double now = clock_seconds();
    if (now < progress_due)
        return;
    progress_due = now + PROGRESS_INTERVAL_SECONDS;
    if (!isatty(STDERR_FILENO))
        return;
    double seconds = (double)frames / sample_rate;
    if (total > 0)
        fprintf(stderr, "\r%3.0f%%  %.1f of %.1f s", 100.0 * (double)frames / (double)total,
                seconds, (double)total / sample_rate);
    else
        fprintf(stderr, "\r%.1f s", seconds);
    progress_visible = true;
}

void report_progress_end(void) {
    if (progress_visible)
        fputs("\r\033[K", stderr);
    progress_visible = false;
}

static void report(const char *prefix, const char *format, va_list arguments) {
    report_progress_end();
    fputs(prefix, stderr);
    /* clang-tidy 14 misses va_start in every file of a run but the first. */
    vfprintf(stderr, format, arguments); /* NOLINT(clang-analyzer-valist.Uninitialized) */
    fputc('\n', stderr);
}

void report_error(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report("deburr: ", format, arguments);
    va_end(arguments);
}

void report_warning(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report("deburr: warning: ", format, arguments);
    va_end(arguments);
}
