/* A row's cells: from 0 outwards on each side, through the config's range and on beyond it. */
#include "curve_row.h"

#include <float.h>

enum { MOST_FITTED_CELLS = 16384 }; /* for each position of a function */

static void fail(deburr_row *row, deburr_status status) {
    row->status = row->status == DEBURR_OK ? status : row->status;
}

/* Leaves out the terms that are far too small to matter: their products could underflow. At 0, a
 * jump no larger than the rounding of a double is no jump. */
static void store(const deburr_row *row, deburr_cell *cell, const deburr_cubic *cubic,
                  double outer) {
    const double width = deburr_abs(outer - cubic->anchor);
    double power = 1;
    for (int k = 0; k < 4; ++k, power *= width) {
        const double least = k == 0 && cubic->anchor == 0
                                 ? 4 * DBL_EPSILON * row->size
                                 : 1e-12 * deburr_least_scale(row, k ? outer : cubic->anchor);
        cell->terms[k] = deburr_abs(cubic->terms[k]) * power < least ? 0 : cubic->terms[k];
    }
    cell->anchor = cubic->anchor;
}

static void add(deburr_row *row, deburr_cell_list *list, const deburr_cubic *cubic, double outer) {
    if (row->config->function && list->count == MOST_FITTED_CELLS) {
        fail(row, DEBURR_ERROR_CURVE_FUNCTION_FIT);
    } else if (list->cells && list->count == list->room) {
        fail(row, DEBURR_ERROR_CURVE_CHANGED);
    } else {
        if (list->cells) {
            store(row, &list->cells[list->count], cubic, outer);
            list->edges[list->count] = deburr_min(cubic->anchor, outer);
        }
        ++list->count;
    }
}

/* These two cover the stretch from `from` to `to`, if that leads outwards. */
static void add_fitted(deburr_row *row, deburr_cell_list *list, int way, double from, double to) {
    double width = deburr_min(1, row->config->high - row->config->low) / 16;
    while (way * from < way * to && row->status == DEBURR_OK) {
        deburr_cubic cubic;
        const double outer = deburr_fit_cell(row, &cubic, from, to, width);
        add(row, list, &cubic, outer);
        /* Only a jump or an endless slope leaves the first cell so far below the least input. */
        list->singular |= row->config->function && from == 0 && way * outer < 1e-12;
        width = 1.25 * way * (outer - from);
        from = outer;
    }
}

static void add_line(deburr_row *row, deburr_cell_list *list, deburr_cubic line, int way,
                     double from, double to) {
    if (way * from < way * to) {
        deburr_move_anchor(&line, from);
        line.terms[0] -= row->at_zero;
        add(row, list, &line, to);
    }
}

/* The left side's cells are made from right to left. */
static void reverse(deburr_cell_list *list) {
    for (size_t i = 0; list->cells && i < list->count / 2; ++i) {
        const size_t other = list->count - 1 - i;
        const deburr_cell cell = list->cells[i];
        const double edge = list->edges[i];
        list->cells[i] = list->cells[other];
        list->edges[i] = list->edges[other];
        list->cells[other] = cell;
        list->edges[other] = edge;
    }
}

static void set_level(deburr_row *row, double at_zero) {
    row->at_zero = at_zero;
    const double height =
        row->config->function ? deburr_function_height(row) : deburr_points_height(row);
    row->size = deburr_max(1e-30, deburr_min(height, 1));
}

/* Call it with the shift that the side has next to 0. */
static void set_noise(deburr_row *row, int way) {
    if (row->config->function) {
        row->noise = deburr_function_noise(row, way) + 4 * DBL_EPSILON * deburr_abs(row->at_zero);
    }
}

static deburr_cubic line_beyond(deburr_row *row, int way) {
    deburr_cubic line =
        row->config->function ? deburr_function_tangent(row, way) : deburr_points_tangent(row, way);
    if (row->config->outside == DEBURR_OUTSIDE_HOLD) {
        line.terms[1] = 0;
    } else if (!(deburr_abs(line.terms[1]) <= DEBURR_CURVE_TALLEST)) {
        fail(row, DEBURR_ERROR_CURVE_SLOPE);
    }
    return line;
}

/* The range need not hold 0, so a side may meet the line before it, the range, and the line after.
 */
static void list_once(deburr_row *row, deburr_cell_list *list) {
    const deburr_cubic below = line_beyond(row, -1), above = line_beyond(row, 1);
    const double low = below.anchor, high = above.anchor;
    set_level(row, low > 0     ? deburr_evaluate(&below, 0)
                   : high <= 0 ? deburr_evaluate(&above, 0)
                               : deburr_row_at(row, 0));
    for (int way = -1; way <= 1; way += 2) {
        const double enter = way * deburr_max(0, way < 0 ? -high : low);
        const double leave = way * deburr_max(0, way < 0 ? -low : high);
        set_noise(row, way);
        add_line(row, list, way < 0 ? above : below, way, 0, enter);
        add_fitted(row, list, way, enter, leave);
        add_line(row, list, way < 0 ? below : above, way, leave, way * DEBURR_TABLE_REACH);
        if (way < 0) {
            reverse(list);
        }
    }
}

/* Rounding can leave a sample up to 1e-9 outside the period. There it meets the cubic from the
 * other end, or only its value if that cell is too short to be carried on so far. */
static void set_guard(deburr_cell *guard, const deburr_cell *other_end) {
    deburr_cubic cubic;
    cubic.anchor = other_end->anchor;
    for (int k = 0; k < 4; ++k) {
        cubic.terms[k] = other_end->terms[k];
    }
    deburr_move_anchor(&cubic, -guard->anchor);
    const bool is_short = deburr_abs(guard->anchor + other_end->anchor) < 1e-9;
    for (int k = 0; k < 4; ++k) {
        guard->terms[k] = k && is_short ? 0 : cubic.terms[k];
    }
}

/* Each side runs through the period that holds 0 as far as its seam, and on into the next. */
static void list_repeating(deburr_row *row, deburr_cell_list *list) {
    const double low = row->config->low, high = row->config->high, period = high - low;
    double home = period * (double)(int32_t)(low / period);
    home += low - home > 0 ? period : 0;
    home -= high - home <= 0 ? period : 0;
    row->shift = home;
    set_level(row, deburr_row_at(row, 0));
    for (int way = -1; way <= 1; way += 2) {
        const double to_seam = deburr_max(0, way < 0 ? home - low : high - home);
        const double seam = way * deburr_min(to_seam, period / 2), end = way * period / 2;
        row->shift = seam == 0 ? home - way * period : home;
        set_noise(row, way);
        add_fitted(row, list, way, 0, seam);
        row->shift = home - way * period;
        add_fitted(row, list, way, seam, end);
        const deburr_cubic guard = deburr_straight(end, 0, 0);
        add(row, list, &guard, way * DEBURR_TABLE_REACH);
        if (way < 0) {
            reverse(list);
        }
    }
    if (list->cells && row->status == DEBURR_OK) {
        set_guard(&list->cells[0], &list->cells[list->count - 2]);
        set_guard(&list->cells[list->count - 1], &list->cells[1]);
    }
}

deburr_status deburr_list_cells(deburr_cell_list *list, const deburr_curve_config *config,
                                int position) {
    deburr_row row;
    row.config = config;
    row.y = config->function ? NULL : config->y + (size_t)position * config->count;
    row.shape = position ? (double)position / (config->shapes - 1) : 0;
    row.shift = row.at_zero = row.size = row.noise = 0;
    row.piece = 0;
    row.status = DEBURR_OK;
    list->count = 0;
    list->singular = false;
    if (config->outside == DEBURR_OUTSIDE_REPEAT) {
        list_repeating(&row, list);
    } else {
        list_once(&row, list);
    }
    return row.status;
}
