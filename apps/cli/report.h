/* Everything that goes to standard error: errors, warnings and progress. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include <stdint.h>

/* Beside EXIT_SUCCESS and EXIT_FAILURE: the command line itself was wrong. */
enum { EXIT_USAGE = 2 };

void report_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
void report_warning(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Keeps one line up to date on a terminal, and does nothing elsewhere. `total` is negative when it
 * is not known. */
void report_progress(int64_t frames, int64_t total, int sample_rate);
void report_progress_end(void);

#endif
