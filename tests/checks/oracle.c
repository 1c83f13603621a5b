#include "oracle.h"

#include <math.h>

_Static_assert(DEBURR_MAX_ORDER <= 3, "weights are quadratics");

enum { NODES = 12 };

/* Gauss-Legendre on [0, 1]. */
static double nodes[NODES];
static double node_weights[NODES];

static void find_nodes(void) {
    for (int i = 0; i < NODES; i++) {
        double x = cos(PI * (i + 0.75) / (NODES + 0.5));
        double slope = 1;
        for (int newton = 0; newton < 8; newton++) {
            double before = 1;
            double legendre = x;
            for (int n = 2; n <= NODES; n++) {
                double after = ((2 * n - 1) * x * legendre - (n - 1) * before) / n;
                before = legendre;
                legendre = after;
            }
            slope = NODES * (x * legendre - before) / (x * x - 1);
            x -= legendre / slope;
        }
        nodes[i] = (1 - x) / 2;
        node_weights[i] = 1 / ((1 - x * x) * slope * slope);
    }
}

/* c0 + c1 s + c2 s^2, where s is the distance from the start of a piece. Distances keep their
 * digits when samples creep; positions would not. */
typedef struct weight {
    double c0, c1, c2;
} weight;

static weight shifted(weight w, double by) {
    return (weight){w.c0 + by * (w.c1 + by * w.c2), w.c1 + 2 * by * w.c2, w.c2};
}

/* The B-spline of unit area between knots `span` and `span + 1`, by the Cox-de Boor recurrence. */
static weight spline_piece(const double *knots, int order, int span) {
    weight m[DEBURR_MAX_ORDER] = {{0, 0, 0}};
    m[span].c0 = 1 / (knots[span + 1] - knots[span]);
    for (int k = 2; k <= order; k++)
        for (int i = 0; i + k <= order; i++) {
            double width = knots[i + k] - knots[i];
            double gain = width > 0 ? k / ((k - 1) * width) : 0;
            double rise = knots[span] - knots[i];
            double fall = knots[i + k] - knots[span];
            weight a = m[i];
            weight b = m[i + 1];
            m[i] = (weight){gain * (rise * a.c0 + fall * b.c0),
                            gain * (rise * a.c1 + fall * b.c1 + a.c0 - b.c0),
                            gain * (rise * a.c2 + fall * b.c2 + a.c1 - b.c1)};
        }
    return m[0];
}

static double visit(average *result, const shaper *s, double x) {
    double y = shaper_value(s, x);
    result->low = y < result->low ? y : result->low;
    result->high = y > result->high ? y : result->high;
    return y;
}

static void integrate(average *result, const shaper *s, weight w, double from, double to) {
    for (double start = from; start < to;) {
        double end = fmin(to, shaper_next_cut(s, start));
        weight local = shifted(w, start - from);
        double sum = 0;
        for (int i = 0; i < NODES; i++) {
            double step = (end - start) * nodes[i];
            double density = local.c0 + step * (local.c1 + step * local.c2);
            sum += node_weights[i] * density * visit(result, s, start + step);
        }
        result->value += sum * (end - start);
        visit(result, s, end);
        start = end;
    }
}

/* Many whole periods weigh as one under the sum of their weights, which is a quadratic too. */
static void integrate_span(average *result, const shaper *s, weight w, double from, double to) {
    double period = s->formula.period;
    double turns = period > 0 ? floor((to - from) / period) : 0;
    if (turns >= 2) {
        weight middle = shifted(w, (turns - 1) * period / 2);
        middle.c0 += w.c2 * period * period * (turns * turns - 1) / 12;
        weight sum = {turns * middle.c0, turns * middle.c1, turns * middle.c2};
        integrate(result, s, sum, from, from + period);
        w = shifted(w, turns * period);
        from += turns * period;
    }
    integrate(result, s, w, from, to);
}

average oracle_average(const shaper *s, const double *samples, int order) {
    if (node_weights[0] == 0)
        find_nodes();
    double knots[DEBURR_MAX_ORDER + 1] = {0};
    for (int i = 0; i <= order; i++) {
        int place = i;
        for (; place > 0 && knots[place - 1] > samples[i]; place--)
            knots[place] = knots[place - 1];
        knots[place] = samples[i];
    }
    double first = shaper_value(s, knots[0]);
    average result = {knots[0] == knots[order] ? first : 0, first, first};
    for (int span = 0; span < order; span++)
        if (knots[span] < knots[span + 1])
            integrate_span(&result, s, spline_piece(knots, order, span), knots[span],
                           knots[span + 1]);
    return result;
}
