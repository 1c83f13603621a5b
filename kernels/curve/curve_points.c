/* The curve through a config's points: a cubic piece between each two. */
#include "curve_row.h"

#include <float.h>

static double even_x(const deburr_curve_config *config, size_t point) {
    const double low = config->low, high = config->high, last = (double)(config->count - 1);
    const bool is_end = point == 0 || point == config->count - 1;
    const double x = is_end ? (point ? high : low) : low + (high - low) * (double)point / last;
    /* A point that is meant for 0 can miss it by the rounding of the ends, which may have been
     * floats. A kink there would then pass or block quiet signals of both signs. */
    if (!is_end && deburr_abs(x) <= 2 * FLT_EPSILON * deburr_min(-low, high)) {
        return 0;
    }
    /* A jump lies at the nearest float, so that 0.7f is on the step that starts at 0.7. */
    const double nearest =
        config->interpolation == DEBURR_INTERPOLATION_STEP ? (double)(float)x : x;
    if (config->outside != DEBURR_OUTSIDE_REPEAT) {
        return nearest;
    }
    return is_end ? x : deburr_max(low, deburr_min(nearest, high)); /* the period stays exact */
}

static double given_x(const deburr_curve_config *config, size_t point) {
    return config->x ? (double)config->x[point] : even_x(config, point);
}

double deburr_point_x(const deburr_row *row, size_t point) {
    return given_x(row->config, point) - row->shift;
}

/* In growing and then shrinking steps from the last answer, so a near piece is found at once. */
size_t deburr_piece_at(deburr_row *row, double x) {
    const size_t pieces = row->config->count - 1;
    size_t piece = row->piece, step = 1;
    for (; piece && deburr_point_x(row, piece) > x; step *= 2) {
        piece -= step < piece ? step : piece;
    }
    for (step = 1; piece + step < pieces && deburr_point_x(row, piece + step) <= x; step *= 2) {
        piece += step;
    }
    for (step /= 2; step; step /= 2) {
        piece += piece + step < pieces && deburr_point_x(row, piece + step) <= x ? step : 0;
    }
    return row->piece = piece;
}

/* Of a piece. A width of 0 is a jump, or no piece at all. */
typedef struct chord {
    double width, slope;
} chord;

/* A curve that repeats, and ends at the height where it starts, is smooth across that seam. */
static chord chord_of(const deburr_row *row, ptrdiff_t piece) {
    const deburr_curve_config *config = row->config;
    const ptrdiff_t pieces = (ptrdiff_t)config->count - 1;
    chord c = {0, 0};
    if (piece < 0 || piece >= pieces) {
        if (config->outside != DEBURR_OUTSIDE_REPEAT || row->y[0] != row->y[pieces]) {
            return c;
        }
        piece += piece < 0 ? pieces : -pieces;
    }
    c.width = given_x(config, (size_t)piece + 1) - given_x(config, (size_t)piece);
    c.slope = c.width > 0 ? ((double)row->y[piece + 1] - (double)row->y[piece]) / c.width : 0;
    return c;
}

/* The slope of a monotone cubic at one end of its piece, with the piece `beyond` that end and the
 * one `behind` its other. Between two pieces it is a weighted harmonic mean of their slopes, or 0
 * at a turn (Fritsch and Butland, 1984). At an end or a jump it is that of the parabola through
 * three points, held between 0 and three times the piece's own (Moler, "Numerical Computing with
 * MATLAB", 3.6). */
static double monotone_slope(chord behind, chord own, chord beyond) {
    if (beyond.width > 0) {
        const double mine = own.width + 2 * beyond.width, other = 2 * own.width + beyond.width;
        const double product = own.slope * beyond.slope;
        return product > 0 ? (mine + other) * product / (mine * beyond.slope + other * own.slope)
                           : 0;
    }
    if (behind.width == 0) {
        return own.slope;
    }
    const double slope =
        own.slope + (own.slope - behind.slope) * own.width / (own.width + behind.width);
    if (slope * own.slope <= 0) {
        return 0;
    }
    return deburr_abs(slope) > 3 * deburr_abs(own.slope) ? 3 * own.slope : slope;
}

deburr_cubic deburr_piece(const deburr_row *row, size_t piece, double anchor) {
    const deburr_interpolation interpolation = row->config->interpolation;
    const chord own = chord_of(row, (ptrdiff_t)piece);
    if (interpolation == DEBURR_INTERPOLATION_STEP || own.width == 0) {
        return deburr_straight(anchor, (double)row->y[piece] - row->at_zero, 0);
    }
    /* From the nearer point, where the value is exact. */
    const double start = deburr_point_x(row, piece), stop = deburr_point_x(row, piece + 1);
    const bool from_stop = stop - anchor < anchor - start;
    deburr_cubic cubic =
        deburr_straight(from_stop ? stop : start, (double)row->y[piece + from_stop], own.slope);
    if (interpolation == DEBURR_INTERPOLATION_CUBIC) {
        const ptrdiff_t across = from_stop ? -1 : 1;
        const chord here = chord_of(row, (ptrdiff_t)piece - across);
        const chord there = chord_of(row, (ptrdiff_t)piece + across);
        const double first = monotone_slope(there, own, here);
        const double second = monotone_slope(here, own, there);
        const double run = (double)across * own.width;
        cubic.terms[1] = first;
        cubic.terms[2] = (2 * (own.slope - first) + (own.slope - second)) / run;
        cubic.terms[3] = ((first - own.slope) + (second - own.slope)) / (run * run);
    }
    deburr_move_anchor(&cubic, anchor);
    cubic.terms[0] -= row->at_zero;
    return cubic;
}

deburr_cubic deburr_points_tangent(const deburr_row *row, int way) {
    const size_t point = way < 0 ? 0 : row->config->count - 1;
    const double x = deburr_point_x(row, point);
    const double slope = deburr_piece(row, way < 0 ? 0 : point - 1, x).terms[1];
    return deburr_straight(x, (double)row->y[point] - row->at_zero, slope);
}

double deburr_points_height(const deburr_row *row) {
    double height = 0;
    for (size_t i = 0; i < row->config->count; ++i) {
        const double y = (double)row->y[i] - row->at_zero;
        height = deburr_max(height, deburr_height_at(row, given_x(row->config, i), y));
    }
    return height;
}
