/* From cubic cells to a table: their antiderivatives, the buckets, and the limits of the quotient.
 * gen/forms/table.py does the same for shapers that are generated. */
#include "table.h"

/* Four roundings of a double may take a quarter of the error bound. */
#define DEBURR_MAGNIFICATION (2.5e-7 / (4 * 1.11e-16))
#define DEBURR_QUIETEST 1e-10 /* where the error bound starts */

/* A sum that keeps what its roundings lose (Knuth's two-sum). Without that, the error of F3 would
 * grow from cell to cell, and a quotient over many small cells would magnify it. */
typedef struct exact_sum {
    double value, lost;
} exact_sum;

static void accumulate(exact_sum *sum, double term) {
    const double total = sum->value + term, taken = total - sum->value;
    sum->lost += (sum->value - (total - taken)) + (term - taken);
    sum->value = total;
}

static double magnitude(double x) {
    return x < 0 ? -x : x;
}

static double larger(double a, double b) {
    return a > b ? a : b;
}

static double smaller(double a, double b) {
    return a < b ? a : b;
}

static double cubic_at(const deburr_cell *cell, double x) {
    const double *a = cell->terms, z = x - cell->anchor;
    return a[0] + z * (a[1] + z * (a[2] + z * a[3]));
}

/* The end of a cell that is further from 0, as far as samples go. `way` leads outwards. */
static double outer_end(const deburr_table *table, int32_t cell, int way) {
    const double reach = table->period > 0 ? table->period / 2 : DEBURR_TABLE_REACH;
    const double end = smaller(way * table->edges[cell + (way > 0)], reach);
    return way * larger(end, way * table->cells[cell].anchor);
}

/* The size in the error bound: the curve's height, up to 1. Beyond |x| = 16, heights count in
 * proportion to 1 / |x|, or any curve that grows would have size 1. */
static double size_of(const deburr_table *table, int32_t middle) {
    double height = 0;
    for (int32_t i = 0; i < table->count; ++i) {
        const deburr_cell *cell = &table->cells[i];
        const double end = outer_end(table, i, i < middle ? -1 : 1);
        const double places[] = {cell->anchor, (cell->anchor + end) / 2, end};
        for (int k = 0; k < 3; ++k) {
            const double discount = larger(1, magnitude(places[k]) / 16);
            height = larger(height, magnitude(cubic_at(cell, places[k])) / discount);
        }
    }
    return smaller(height, 1);
}

/* F_p(x) is rounded as a number of size |x|^p H would be, with H the largest sum of the sizes of
 * f's terms from 0 to x. Returns by how much H exceeds the error bound's scale at worst, on one
 * side. It is a few, unless a tall curve comes back to 0. */
static double tallness(const deburr_table *table, int32_t first, int way, double size) {
    double height = 0, worst = 1;
    for (int32_t i = first; i >= 0 && i < table->count; i += way) {
        const deburr_cell *cell = &table->cells[i];
        const double *a = cell->terms, end = magnitude(outer_end(table, i, way));
        double x = magnitude(cell->anchor), before = a[0];
        do {
            x = smaller(larger(2 * x, DEBURR_QUIETEST), end);
            const double z = x - magnitude(cell->anchor), y = cubic_at(cell, way * x);
            const double rise = magnitude(a[1]) + z * (magnitude(a[2]) + z * magnitude(a[3]));
            const double least = size * smaller(1, larger(x, DEBURR_QUIETEST));
            height = larger(height, magnitude(a[0]) + z * rise);
            worst = larger(worst, height / (y * before < 0 ? least : larger(least, magnitude(y))));
            before = y;
        } while (x < end);
    }
    /* A window over several periods meets the whole height, wherever its samples are. */
    return table->period > 0 ? larger(worst, height / (size * smaller(1, table->period / 2)))
                             : worst;
}

/* Moves each cell's terms to their places in 3! F3. Within integrate's loop, clang 14 for
 * WebAssembly SIMD would read a term again after it is overwritten. */
static void raise_terms(deburr_cell *cells, int32_t count) {
    static const double divisors[] = {1, 4, 10, 20}; /* (k + 3)! / (k! 3!) */
    for (int32_t i = 0; i < count; ++i) {
        for (int k = 3; k >= 0; --k) {
            cells[i].terms[k + 3] = cells[i].terms[k] / divisors[k];
        }
    }
}

/* Integrates outwards from 0, and leaves 3! F3 and its first two Taylor terms at the far end. */
static void integrate(const deburr_table *table, deburr_cell *cells, int32_t first, int way,
                      double end[3]) {
    exact_sum sums[3] = {{0, 0}, {0, 0}, {0, 0}};
    for (int32_t i = first; i >= 0 && i < table->count; i += way) {
        double *t = cells[i].terms;
        const double z = outer_end(table, i, way) - cells[i].anchor;
        for (int k = 0; k < 3; ++k) {
            t[k] = sums[k].value + sums[k].lost;
        }
        /* What each of the three gains across the cell. */
        accumulate(&sums[0],
                   z * (t[1] + z * (t[2] + z * (t[3] + z * (t[4] + z * (t[5] + z * t[6]))))));
        accumulate(&sums[1], z * (2 * t[2] +
                                  z * (3 * t[3] + z * (4 * t[4] + z * (5 * t[5] + z * 6 * t[6])))));
        accumulate(&sums[2], z * (3 * t[3] + z * (6 * t[4] + z * (10 * t[5] + z * 15 * t[6]))));
    }
    for (int k = 0; k < 3; ++k) {
        end[k] = sums[k].value + sums[k].lost;
    }
}

/* The cubic that gains as much over a period as 3! F3 does, and whose first two derivatives do. */
static void set_drift(deburr_table *table, const double left[3], const double right[3]) {
    const double period = table->period, half = period / 2;
    table->drift[2] = (right[2] - left[2]) / (3 * period);
    table->drift[1] = (right[1] - left[1]) / (2 * period);
    table->drift[0] = (right[0] - left[0]) / period - table->drift[2] * half * half;
    /* F and the drift are rounded, and so is the sample when whole periods are taken off. The bound
     * grows as |x| / 8, which is as fast as that last error does. */
    double power = 1;
    for (int order = 1; order <= 3; ++order, power *= half) {
        table->seam_weights[order - 1] = power * (3 * half + 8 * order);
    }
}

static int32_t bits_of(float x) {
    int32_t bits;
    DEBURR_COPY(&bits, &x, sizeof bits);
    return bits;
}

size_t deburr_table_buckets(size_t count) {
    return 8 * count + 64;
}

/* With the finest buckets that fit the room. */
static deburr_bucketing bucketing_from(float offset, float reach, size_t room) {
    deburr_bucketing b = {offset, reach, 0, 0, 0};
    const int32_t last = bits_of(reach + offset);
    for (;; ++b.shift) {
        b.first = bits_of(offset) >> b.shift;
        b.half = (last >> b.shift) - b.first + 1;
        if (2 * (size_t)b.half <= room) {
            return b;
        }
    }
}

/* How many edges share a bucket with the one before. Past the first, they need a search. */
static int32_t crowding(const deburr_table *table, deburr_bucketing bucketing) {
    int32_t crowded = 0, last = -1;
    for (int32_t i = 1; i < table->count; ++i) {
        const int32_t bucket = deburr_bucket_of(bucketing, (float)table->edges[i]);
        crowded += bucket == last;
        last = bucket;
    }
    return crowded;
}

static void set_buckets(deburr_table *table, deburr_bucket *buckets) {
    const double outermost = larger(-table->edges[1], table->edges[table->count - 1]);
    const float reach = (float)larger(outermost, DEBURR_QUIETEST);
    int32_t fewest = table->count;
    /* From even buckets to ever more logarithmic ones. */
    float offset = reach;
    for (int attempt = 0; attempt < 28 && fewest; ++attempt, offset /= 4) {
        const deburr_bucketing b =
            bucketing_from(offset, reach, deburr_table_buckets((size_t)table->count));
        const int32_t crowded = crowding(table, b);
        if (crowded < fewest) {
            fewest = crowded;
            table->bucketing = b;
        }
    }
    int32_t cell = 0;
    for (int32_t bucket = 0; bucket < 2 * table->bucketing.half; ++bucket) {
        const int32_t first = cell;
        while (cell + 1 < table->count &&
               deburr_bucket_of(table->bucketing, (float)table->edges[cell + 1]) == bucket) {
            ++cell;
        }
        /* Silence lies on the edge at 0, and must not need a search. No sample is just under it. */
        const uint32_t split =
            deburr_rank_of((float)table->edges[cell]) - (table->edges[cell] == 0);
        buckets[bucket].cell = cell - first > 1 ? ~first : first;
        buckets[bucket].split = cell > first ? split : UINT32_MAX;
    }
}

/* f'(0), if f passes through 0 with the same slope from both sides. */
static float slope_of(const deburr_cell *left, const deburr_cell *right, double size) {
    const double slope = right->terms[1];
    const bool smooth = magnitude(left->terms[1] - slope) <= 1e-6 * larger(size, magnitude(slope));
    return (float)(smooth && left->terms[0] == 0 && magnitude(slope) < 1e12 ? slope : deburr_nan());
}

void deburr_table_finish(deburr_table *table, deburr_cell *cells, double *edges,
                         deburr_bucket *buckets) {
    edges[0] = -DEBURR_TABLE_END;
    edges[table->count] = DEBURR_TABLE_END;
    table->cells = cells;
    table->edges = edges;
    table->buckets = buckets;
    const int32_t middle = deburr_table_search(table, 0, 0);
    const double size = larger(size_of(table, middle), 1e-30);
    table->slope = slope_of(&cells[middle - 1], &cells[middle], size);
    table->snap = size / 64; /* leaves multiples of 2^-58 of the size */
    table->magnification = DEBURR_MAGNIFICATION / larger(tallness(table, middle - 1, -1, size),
                                                         tallness(table, middle, 1, size));
    double left[3], right[3];
    raise_terms(cells, table->count);
    integrate(table, cells, middle - 1, -1, left);
    integrate(table, cells, middle, 1, right);
    if (table->period > 0) {
        set_drift(table, left, right);
    }
    set_buckets(table, buckets);
}
