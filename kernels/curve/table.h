/* A curve as data: cubic cells, each with its third antiderivative. One kernel serves them all; its
 * mathematics is in gen/forms/table_programs.py. deburr_table_finish makes a table at run time, and
 * gen/forms/table.py makes the same as constant data. */
#ifndef DEBURR_TABLE_H
#define DEBURR_TABLE_H

#include "platform.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Beyond every sample: the input limit, with room for the bias and the filters' overshoot. */
#define DEBURR_TABLE_REACH 8388608.0
/* What the first and the last edge are. */
#define DEBURR_TABLE_END 1e30

/* One cache line. With z = x - anchor, 3! F3(x) is the sum of terms[k] z^k, where F3 is the third
 * antiderivative of f from 0. So f itself is t3 + 4 t4 z + 10 t5 z^2 + 20 t6 z^3. The anchor is the
 * cell's end nearer to 0, which keeps the relative accuracy of quiet signals. */
typedef struct deburr_cell {
    double terms[7];
    double anchor;
} deburr_cell;

/* Buckets lead from x to its cell without a search. The top bits of the float |x| + offset number
 * them, so they are even up to the offset, and grow in proportion to |x| from there on. */
typedef struct deburr_bucketing {
    float offset, reach; /* all |x| from the reach on share a bucket */
    int32_t shift;       /* the low bits that are dropped */
    int32_t first;       /* the top bits of the offset itself */
    int32_t half;        /* buckets on each side of 0 */
} deburr_bucketing;

/* x is in `cell` if its rank is under `split`, and in the next if it is over. If the two are equal,
 * or if `cell` is negative, it takes a search: from ~cell on, in a bucket with several edges. */
typedef struct deburr_bucket {
    int32_t cell;
    uint32_t split;
} deburr_bucket;

typedef struct deburr_table {
    const deburr_cell *cells;
    /* Cell i holds edges[i] <= x < edges[i + 1]. One edge is 0. */
    const double *edges;
    const deburr_bucket *buckets;
    int32_t count;
    deburr_bucketing bucketing;
    /* How far a difference quotient may magnify the rounding of |x|^order. */
    double magnification;
    /* Added to an output and taken off again, this leaves nothing that could become a denormal. */
    double snap;
    /* 0, or the cells span -period / 2 to period / 2, and a little of the periods next to that. */
    double period;
    /* With a period, 3! F3 less the sum of drift[k] x^(k + 1) repeats too. drift[2] is f's mean. */
    double drift[3];
    /* For orders 1 to 3, what stands for |x|^order in a window that spans two periods or more. */
    double seam_weights[3];
    float slope; /* f'(0), or NaN if there is none */
} deburr_table;

static DEBURR_INLINE double deburr_nan(void) {
    const uint64_t bits = (uint64_t)0x7ff8 << 48;
    double nan;
    DEBURR_COPY(&nan, &bits, sizeof nan);
    return nan;
}

/* Whole numbers in the order of the floats, which compare faster. 0 and -0 share the middle. */
static DEBURR_INLINE uint32_t deburr_rank_of(float x) {
    uint32_t bits;
    DEBURR_COPY(&bits, &x, sizeof bits);
    return bits >> 31 ? 0 - bits : bits | 0x80000000u;
}

/* Never falls as x rises. */
static DEBURR_INLINE int32_t deburr_bucket_of(deburr_bucketing bucketing, float x) {
    int32_t bits, reach;
    DEBURR_COPY(&bits, &x, sizeof bits);
    DEBURR_COPY(&reach, &bucketing.reach, sizeof reach);
    const int32_t side = deburr_rank_of(x) >> 31 ? 0 : -1;
    bits &= 0x7fffffff;
    bits = bits < reach ? bits : reach;
    float moved;
    DEBURR_COPY(&moved, &bits, sizeof moved);
    moved += bucketing.offset;
    DEBURR_COPY(&bits, &moved, sizeof bits);
    return bucketing.half + (((bits >> bucketing.shift) - bucketing.first) ^ side);
}

/* The cell of x, which is known to be `from` or one to its right. */
int32_t deburr_table_search(const deburr_table *table, int32_t from, double x);

/* The cell of x, from its bucket. */
static DEBURR_INLINE int32_t deburr_table_find(const deburr_table *table, int32_t bucket,
                                               double x) {
    const int32_t cell = table->buckets[bucket].cell;
    return deburr_table_search(table, cell < 0 ? ~cell : cell, x);
}

/* The mean of f under the B-spline on order + 1 samples that lie `lag` floats apart, from `oldest`
 * on, and are not all equal. Exact for any window, and slow. */
double deburr_table_mean(const deburr_table *table, int order, const double *oldest, size_t lag);

/* The room for buckets that a table of so many cells needs. */
size_t deburr_table_buckets(size_t count);
/* Completes a table whose count, period and inner edges are set. Each cell comes with its anchor,
 * and with f in ascending powers of x - anchor in terms[0] to terms[3]; f(0) is 0. */
void deburr_table_finish(deburr_table *table, deburr_cell *cells, double *edges,
                         deburr_bucket *buckets);

#endif
