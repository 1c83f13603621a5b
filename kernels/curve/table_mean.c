/* The mean over a table, for the windows that the vector code passes on: those that span many cells
 * and are also ill conditioned, such as two equal samples and one far away.
 *
 * Between two neighbouring samples the B-spline is a polynomial W of degree order - 1, so the mean
 * is a sum of integrals of f W, one for each such gap. A wide gap is integrated by parts,
 *
 *     integral of f W = [F1 W - F2 W' + F3 W''],
 *
 * which costs the same for any number of cells. In a narrow one that would cancel, and it is
 * integrated cell by cell, with Gauss's rule. */
#include "table.h"

/* A sample, as a whole number of periods and a place in the table. */
typedef struct place {
    double periods, x;
    int32_t cell;
} place;

/* W in ascending powers of the fraction of the way across a gap, and per unit of that fraction. */
typedef struct density {
    double terms[3];
} density;

static double magnitude(double x) {
    return x < 0 ? -x : x;
}

int32_t deburr_table_search(const deburr_table *table, int32_t from, double x) {
    int32_t step = 1;
    for (; step < table->count - from && x >= table->edges[from + step]; step *= 2) {
        from += step;
    }
    for (step /= 2; step; step /= 2) {
        from += step < table->count - from && x >= table->edges[from + step] ? step : 0;
    }
    return from;
}

static place locate(const deburr_table *table, double x) {
    place p = {0, x, 0};
    if (table->period > 0) {
        p.periods = (double)(int64_t)(x / table->period + (x < 0 ? -0.5 : 0.5));
        p.x = x - p.periods * table->period;
    }
    p.cell = deburr_table_find(table, deburr_bucket_of(table->bucketing, (float)p.x), p.x);
    return p;
}

static double density_at(const density *w, double fraction) {
    return w->terms[0] + fraction * (w->terms[1] + fraction * w->terms[2]);
}

/* By the recurrence of Cox and de Boor, in which no weight is negative. */
static density density_of_gap(const double *t, int order, int gap) {
    const double length = t[gap + 1] - t[gap], share = order * length / (t[order] - t[0]);
    density w = {{share, 0, 0}};
    if (order > 1 && (gap == 0 || gap == order - 1)) {
        /* It rises from the outer end as a power of the distance. */
        const double peak = order == 2 ? share : share * length / (gap ? t[3] - t[1] : t[2] - t[0]);
        w.terms[0] = gap ? peak : 0;
        w.terms[1] = gap ? -(order - 1) * peak : 0;
        w.terms[order - 1] += gap && order == 2 ? 0 : peak;
    } else if (order == 3) {
        const double left = share * (t[1] - t[0]) / (t[2] - t[0]);
        const double right = share * (t[3] - t[2]) / (t[3] - t[1]);
        w.terms[0] = left;
        w.terms[1] = 2 * (share - left);
        w.terms[2] = left + right - 2 * share;
    }
    return w;
}

/* Three points integrate a cubic times a parabola exactly. `origin` is where the gap starts. */
static double over_cell(const deburr_cell *cell, double from, double to, const density *w,
                        double origin, double per_length) {
    static const double nodes[] = {0.11270166537925831, 0.5, 0.88729833462074169};
    static const double weights[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    const double *t = cell->terms;
    double sum = 0;
    for (int i = 0; i < 3; ++i) {
        const double step = (to - from) * nodes[i], z = (from - cell->anchor) + step;
        const double f = t[3] + z * (4 * t[4] + z * (10 * t[5] + z * (20 * t[6])));
        sum += weights[i] * f * density_at(w, ((from - origin) + step) * per_length);
    }
    return sum * (to - from) * per_length;
}

static double by_cells(const deburr_table *table, place at, place end, const density *w,
                       double length) {
    const double per_length = 1 / length;
    double origin = at.x, sum = 0;
    for (;;) {
        const bool last = at.periods >= end.periods;
        const double stop = last ? end.x : table->period / 2;
        for (; at.x < stop; ++at.cell) {
            const double edge = table->edges[at.cell + 1], to = edge < stop ? edge : stop;
            sum += over_cell(&table->cells[at.cell], at.x, to, w, origin, per_length);
            at.x = to;
        }
        if (last) {
            return sum;
        }
        at.periods += 1;
        at.x -= table->period;
        at.cell = deburr_table_search(table, 0, at.x);
        origin -= table->period;
    }
}

/* F1 W - F2 W' + F3 W'' at one end of a gap. With `repeating`, of the part of F that repeats. */
static double boundary_term(const deburr_table *table, place p, bool repeating, const density *w,
                            double fraction, double per_length) {
    const deburr_cell *cell = &table->cells[p.cell];
    const double z = p.x - cell->anchor;
    double f3 = 0, f2 = 0, f1 = 0; /* 6 F3, 6 F2 and 3 F1 */
    for (int k = 6; k >= 0; --k) {
        f1 = f1 * z + f2;
        f2 = f2 * z + f3;
        f3 = f3 * z + cell->terms[k];
    }
    if (repeating) {
        const double *q = table->drift;
        f3 -= p.x * (q[0] + p.x * (q[1] + p.x * q[2]));
        f2 -= q[0] + p.x * (2 * q[1] + p.x * 3 * q[2]);
        f1 -= q[1] + p.x * 3 * q[2];
    }
    const double slope = w->terms[1] + 2 * fraction * w->terms[2];
    const double higher = f2 * slope - f3 * 2 * w->terms[2] * per_length;
    return (2 * f1 * density_at(w, fraction) - higher * per_length) * per_length / 6;
}

static double over_gap(const deburr_table *table, int order, place from, place to, const density *w,
                       double length) {
    const bool repeating = from.periods < to.periods;
    const double far = magnitude(from.x) > magnitude(to.x) ? magnitude(from.x) : magnitude(to.x);
    /* How far integrating by parts would magnify the rounding of F. */
    double weight = 1, room = table->magnification;
    for (int k = 0; k < order; ++k) {
        weight *= far;
        room *= length;
    }
    weight = repeating ? table->seam_weights[order - 1] : weight;
    weight *= 2 * (magnitude(w->terms[0]) + magnitude(w->terms[1]) + magnitude(w->terms[2]));
    if (weight >= room || (!repeating && to.cell - from.cell < 2)) {
        return by_cells(table, from, to, w, length);
    }
    const double mass = w->terms[0] + w->terms[1] / 2 + w->terms[2] / 3;
    return boundary_term(table, to, repeating, w, 1, 1 / length) -
           boundary_term(table, from, repeating, w, 0, 1 / length) +
           (repeating ? table->drift[2] * mass : 0);
}

double deburr_table_mean(const deburr_table *table, int order, const double *oldest, size_t lag) {
    double t[4] = {0, 0, 0, 0}, sum = 0;
    for (int i = 0; i <= order; ++i) {
        const double x = oldest[(size_t)i * lag];
        int k = i;
        for (; k && t[k - 1] > x; --k) {
            t[k] = t[k - 1];
        }
        t[k] = x;
    }
    place from = locate(table, t[0]);
    for (int gap = 0; gap < order; ++gap) {
        if (t[gap + 1] > t[gap]) {
            const place to = locate(table, t[gap + 1]);
            const density w = density_of_gap(t, order, gap);
            sum += over_gap(table, order, from, to, &w, t[gap + 1] - t[gap]);
            from = to;
        }
    }
    return sum;
}
