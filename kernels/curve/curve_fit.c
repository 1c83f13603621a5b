/* The longest cell that one cubic fills, for a function and for finely spaced points alike.
 *
 * A trial cell gets the cubic through its Chebyshev nodes, which is near the best there is, and is
 * judged at a few places. Its width doubles until it fails, and is then bisected. Where f is smooth
 * the error grows as the fourth power of the width, so a few steps find a cell that uses most of
 * the tolerance. Before a kink or a jump the error stays small, so the bisection goes on until it
 * has found that place, to the last bit if need be. The cell is then scanned throughout, and tried
 * again shorter if the few places missed something.
 *
 * The shortest cell needs no fit: it is a piece between two points, or a single double. */
#include "curve_row.h"

/* Of the error bound's scale, at the places looked at. Between them it may reach 4e-7. */
#define DEBURR_FIT_TOLERANCE 3e-7

enum { FEW_POINTS = 128 }; /* so few are quick enough as they are, and stay exact */

typedef struct trial {
    deburr_row *row;
    int way;
    double inner, outer;
    deburr_cubic cubic;
    double least; /* |f| is no less anywhere in the cell */
} trial;

double deburr_row_at(deburr_row *row, double x) {
    return row->config->function ? deburr_function_at(row, x)
                                 : deburr_piece(row, deburr_piece_at(row, x), x).terms[0];
}

/* The piece that a walk from x meets first. */
static size_t piece_ahead(deburr_row *row, double x, int way) {
    return deburr_piece_at(row, way < 0 ? deburr_next_double(x, -1) : x);
}

/* The first place past x where a cell may end. */
static double edge_after(deburr_row *row, double x, int way, double end) {
    double edge = deburr_next_double(x, way);
    if (!row->config->function) {
        const size_t point = piece_ahead(row, x, way) + (way > 0);
        edge = point == 0 || point == row->config->count - 1 ? end : deburr_point_x(row, point);
    }
    return way * edge < way * end ? edge : end;
}

/* The last such place that is not past x. */
static double edge_up_to(deburr_row *row, double x, int way, double end) {
    if (way * x >= way * end) {
        return end;
    }
    return row->config->function ? x : deburr_point_x(row, piece_ahead(row, x, way) + (way < 0));
}

/* A cell holds its left edge, but not its right. */
static double place_in(const trial *t, double fraction) {
    const double left = deburr_min(t->inner, t->outer), right = deburr_max(t->inner, t->outer);
    const double x = t->inner + (t->outer - t->inner) * fraction;
    return deburr_max(left, deburr_min(x, deburr_next_double(right, -1)));
}

/* By Newton's divided differences. Next to 0 the cubic is x times the parabola through f(x) / x, so
 * that its error shrinks with x. */
static void interpolate(trial *t) {
    static const double nodes[2][4] = {{0.0381, 0.3087, 0.6913, 0.9619}, {0, 0.067, 0.5, 0.933}};
    double z[4], newton[4], *a = t->cubic.terms;
    for (int i = 0; i < 4; ++i) {
        const double fraction = nodes[t->inner == 0][i], x = place_in(t, fraction);
        z[i] = fraction > 0 ? x - t->inner : 0;
        newton[i] = fraction > 0 ? deburr_row_at(t->row, x) : 0;
    }
    for (int level = 1; level < 4; ++level) {
        for (int i = 3; i >= level; --i) {
            const double run = z[i] - z[i - level]; /* 0 in a cell of very few doubles */
            newton[i] = run != 0 ? (newton[i] - newton[i - 1]) / run : 0;
        }
    }
    t->cubic = deburr_straight(t->inner, newton[3], 0);
    for (int i = 2; i >= 0; --i) {
        for (int k = 3; k > 0; --k) {
            a[k] = a[k - 1] - z[i] * a[k];
        }
        a[0] = newton[i] - z[i] * a[0];
    }
}

/* A cubic lies between its Bernstein coefficients. */
static double least_magnitude(const trial *t) {
    const double *a = t->cubic.terms, width = t->outer - t->inner, sign = a[0] < 0 ? -1 : 1;
    const double second = a[0] + width * a[1] / 3;
    const double third = a[0] + width * (2 * a[1] + width * a[2]) / 3;
    const double ends = deburr_min(sign * a[0], sign * deburr_evaluate(&t->cubic, t->outer));
    return deburr_max(0, deburr_min(ends, deburr_min(sign * second, sign * third)));
}

/* As a share of the tolerance, where f(x) is y. */
static double error_at(const trial *t, double x, double y) {
    const double height = t->inner == 0 ? deburr_abs(y) : t->least;
    const double scale = deburr_max(height, deburr_least_scale(t->row, x));
    const double tolerance = deburr_max(DEBURR_FIT_TOLERANCE * scale, t->row->noise);
    return deburr_abs(deburr_evaluate(&t->cubic, x) - y) / tolerance;
}

/* Fits the trial's cell, and returns its error at the ends, at the peaks of Chebyshev's polynomial,
 * and at some places between. */
static double attempt(trial *t) {
    static const double fractions[] = {1, 0, 0.5, 0.1464, 0.8536, 0.001, 0.23, 0.41, 0.61, 0.77};
    interpolate(t);
    t->least = least_magnitude(t);
    double worst = 0;
    for (size_t i = 0; i < sizeof fractions / sizeof *fractions && worst <= 1; ++i) {
        const double x = place_in(t, fractions[i]);
        worst = deburr_max(worst, error_at(t, x, deburr_row_at(t->row, x)));
    }
    return worst;
}

/* These two return the first place where the cubic is too far off, or else NaN. */
static double scan_function(const trial *t) {
    for (double x = place_in(t, 0); t->way * x < t->way * t->outer;) {
        if (!(error_at(t, x, deburr_function_at(t->row, x)) <= 1)) {
            return x;
        }
        x += t->way * deburr_function_stride(t->row, x);
    }
    return deburr_nan();
}

static double scan_pieces(const trial *t) {
    for (double from = t->inner; from != t->outer;) {
        const deburr_cubic piece = deburr_piece(t->row, piece_ahead(t->row, from, t->way), from);
        const double to = edge_after(t->row, from, t->way, t->outer);
        for (int quarter = 0; quarter <= 4; ++quarter) {
            const double x = from + (to - from) * quarter / 4;
            if (!(error_at(t, x, deburr_evaluate(&piece, x)) <= 1)) {
                return x;
            }
        }
        from = to;
    }
    return deburr_nan();
}

/* Lengthens a cell that fits, as far as `end` at most. */
static void lengthen(trial *best, double end, double width) {
    const int way = best->way;
    double too_far = 0;
    bool bisecting = false;
    while (best->outer != end) {
        const double aim = bisecting ? (best->outer + too_far) / 2 : best->inner + way * width;
        double outer = edge_up_to(best->row, aim, way, end);
        if (way * outer <= way * best->outer) {
            outer = edge_after(best->row, best->outer, way, end);
        }
        if (bisecting && way * outer >= way * too_far) {
            return;
        }
        trial longer = *best;
        longer.outer = outer;
        const double error = attempt(&longer);
        if (error <= 1) {
            *best = longer;
            width = 2 * way * (outer - best->inner);
            if (bisecting && error > 0.5) {
                return;
            }
        } else {
            too_far = outer;
            bisecting = true;
        }
    }
}

double deburr_fit_cell(deburr_row *row, deburr_cubic *cubic, double inner, double end,
                       double width) {
    const bool is_function = row->config->function != NULL;
    const int way = end < inner ? -1 : 1;
    trial t;
    t.row = row;
    t.way = way;
    t.inner = inner;
    t.least = 0;
    const double shortest = t.outer = edge_after(row, inner, way, end);
    *cubic = is_function
                 ? deburr_straight(inner, inner == 0 ? 0 : deburr_row_at(row, place_in(&t, 0)), 0)
                 : deburr_piece(row, piece_ahead(row, inner, way), inner);
    /* The pieces next to 0 stay exact, and with them the slope there. */
    if (!is_function && (row->config->count <= FEW_POINTS || inner == 0)) {
        return shortest;
    }
    while (way * end > way * shortest) {
        t.cubic = *cubic;
        t.outer = shortest;
        lengthen(&t, end, width);
        if (t.outer == shortest) {
            break;
        }
        const double fault = is_function ? scan_function(&t) : scan_pieces(&t);
        if (fault != fault) {
            *cubic = t.cubic;
            return t.outer;
        }
        const double reach = way * (t.outer - inner);
        width = deburr_min(0.75 * reach, deburr_max(2 * way * (fault - inner), reach / 16));
        end = edge_up_to(row, inner + way * width, way, t.outer);
        if (end == t.outer) {
            break; /* a few doubles, which rounding lets get no fewer */
        }
    }
    return shortest;
}
