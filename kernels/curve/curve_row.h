/* One position of a curve's knob, on its way from a config to the cells of a table:
 *
 *   curve_points.c, curve_function.c   what the config says that f is
 *   curve_fit.c                        the longest cubic that stays close to that
 *   curve_cells.c                      such cubics from 0 outwards, and beyond the ends
 *
 * Here x is the table's own. The config has the same place at x + shift, which differs by whole
 * periods in a curve that repeats. A `way` is -1 or 1, and leads away from 0. */
#ifndef DEBURR_CURVE_ROW_H
#define DEBURR_CURVE_ROW_H

#include "table.h"

#include "deburr_curve.h"

#define DEBURR_CURVE_TALLEST 1e12
/* 2^-60. So short a stretch next to 0 has no weight in a window that reaches the least input. */
#define DEBURR_CURVE_NEAREST 8.6736173798840355e-19

/* In ascending powers of x - anchor. */
typedef struct deburr_cubic {
    double terms[4];
    double anchor;
} deburr_cubic;

typedef struct deburr_row {
    const deburr_curve_config *config; /* checked, and with low and high set in every case */
    const float *y;
    double shape;
    double shift;
    double at_zero;       /* is taken off every value */
    double size;          /* as in the error bound */
    double noise;         /* what a function's own rounding may add to the error of a fit */
    size_t piece;         /* where the last search among the points ended */
    deburr_status status; /* the first fault */
} deburr_row;

/* The x of a point. */
double deburr_point_x(const deburr_row *row, size_t point);
/* The last piece that starts at or before x, or the first. Piece i joins points i and i + 1. */
size_t deburr_piece_at(deburr_row *row, double x);
deburr_cubic deburr_piece(const deburr_row *row, size_t piece, double anchor);
/* The tangent at the low or the high end. */
deburr_cubic deburr_points_tangent(const deburr_row *row, int way);
double deburr_points_height(const deburr_row *row);

double deburr_function_at(deburr_row *row, double x);
deburr_cubic deburr_function_tangent(deburr_row *row, int way);
double deburr_function_height(deburr_row *row);
/* The rounding that shows in a function's values next to 0, on one side. */
double deburr_function_noise(deburr_row *row, int way);
/* From x to the next place where a function must be looked at, so that no feature is missed. */
double deburr_function_stride(const deburr_row *row, double x);

/* The value at x, from the points or the function. */
double deburr_row_at(deburr_row *row, double x);
/* Fits a cell from `inner` towards `end`, and returns its outer edge. `width` is a first guess. */
double deburr_fit_cell(deburr_row *row, deburr_cubic *cubic, double inner, double end,
                       double width);

/* Where a row's cells go. Without `cells`, they are only counted. */
typedef struct deburr_cell_list {
    deburr_cell *cells;
    double *edges;
    size_t count, room;
    bool singular; /* f has no slope at 0, whatever the cells next to it say */
} deburr_cell_list;

/* Adds the cells of one position to the list, from its start, as deburr_table_finish takes them. */
deburr_status deburr_list_cells(deburr_cell_list *list, const deburr_curve_config *config,
                                int position);

static inline double deburr_abs(double x) {
    return x < 0 ? -x : x;
}

static inline double deburr_max(double a, double b) {
    return a > b ? a : b;
}

static inline double deburr_min(double a, double b) {
    return a < b ? a : b;
}

static inline double deburr_period_of(const deburr_curve_config *config) {
    return config->outside == DEBURR_OUTSIDE_REPEAT ? config->high - config->low : 0;
}

/* The next double in the direction of `way`. Next to 0, that is DEBURR_CURVE_NEAREST. */
static inline double deburr_next_double(double x, int way) {
    if (x == 0) {
        return way * DEBURR_CURVE_NEAREST;
    }
    int64_t bits;
    DEBURR_COPY(&bits, &x, sizeof bits);
    bits += x < 0 ? -way : way;
    DEBURR_COPY(&x, &bits, sizeof x);
    return x;
}

/* The least that the error bound's scale can be at x. */
static inline double deburr_least_scale(const deburr_row *row, double x) {
    return row->size * deburr_min(1, deburr_max(deburr_abs(x), 1e-10));
}

/* What a value adds to the curve's height. As in curve_table.c, it counts less beyond |x| = 16. */
static inline double deburr_height_at(const deburr_row *row, double x, double y) {
    const double period = deburr_period_of(row->config);
    return deburr_abs(y) / deburr_max(1, (period > 0 ? period / 2 : deburr_abs(x)) / 16);
}

static inline double deburr_evaluate(const deburr_cubic *cubic, double x) {
    const double *a = cubic->terms, z = x - cubic->anchor;
    return a[0] + z * (a[1] + z * (a[2] + z * a[3]));
}

/* The same polynomial about another anchor, by repeated synthetic division. */
static inline void deburr_move_anchor(deburr_cubic *cubic, double anchor) {
    for (int done = 0; done < 3; ++done) {
        for (int k = 2; k >= done; --k) {
            cubic->terms[k] += (anchor - cubic->anchor) * cubic->terms[k + 1];
        }
    }
    cubic->anchor = anchor;
}

static inline deburr_cubic deburr_straight(double anchor, double value, double slope) {
    deburr_cubic line;
    line.anchor = anchor;
    line.terms[0] = value;
    line.terms[1] = slope;
    line.terms[2] = line.terms[3] = 0;
    return line;
}

#endif
