/* How checks fail. A message names the check, the kernel in use and the seed. */
#ifndef DEBURR_TESTS_REPORT_H
#define DEBURR_TESTS_REPORT_H

#include <deburr.h>
#include <stdint.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))

/* Where messages go; each driver sets both. */
typedef struct reporter {
    void (*failure)(const char *message);
    void (*skip)(const char *message);
} reporter;

/* Also makes a crash name its kernel. */
void report_start(reporter sink);
size_t report_failure_count(void);
/* One for each call of `expect`, and one for each frame given to the others. */
size_t report_comparison_count(void);
void report_check(const char *name, uint64_t seed);
/* `name` is the kernel's, which need not tell all of the config. */
void report_kernel(const char *name, const deburr_config *config);

/* For a step that only prepares a comparison, use `fail`, which counts none. */
PRINTF_LIKE(1) void fail(const char *format, ...);
PRINTF_LIKE(1) void skip(const char *format, ...);
/* Returns `holds`. */
PRINTF_LIKE(2) bool expect(bool holds, const char *format, ...);

/* These report the first frame that differs, with the inputs that led up to it. */
bool expect_bits(const char *what, const float *in, const float *got, const float *want,
                 size_t frames);
bool expect_near(const char *what, const float *in, const float *got, const double *want,
                 const double *tolerance, size_t frames);
/* NaN is within no limit. */
bool expect_within(const char *what, const float *in, const float *got, double limit,
                   size_t frames);

#endif
