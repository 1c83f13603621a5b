/* Memory for checks. Running out of it ends the process. */
#ifndef DEBURR_TESTS_BUFFERS_H
#define DEBURR_TESTS_BUFFERS_H

#include <stddef.h>

/* Zeroed, and freed by the next buffers_release(), which the runner calls after every check. */
void *buffer(size_t count, size_t size);
float *floats(size_t count);
double *doubles(size_t count);
void buffers_release(void);

/* Whole pages between two that fault when touched. */
typedef struct guarded {
    unsigned char *begin;
    unsigned char *end;
} guarded;

/* Gives `region`, which starts zeroed, at least `bytes`. Mapping is slow, so keep it for reuse. */
void guarded_reserve(guarded *region, size_t bytes);

#endif
