/* The config and life cycle of a deburr_curve. Its cells are worked out twice: once to count them,
 * and once into the memory that the count asked for. */
#include "curve_row.h"

#include "config.h"
#include "memory.h"

static const deburr_curve_config defaults = {sizeof defaults,
                                             NULL,
                                             NULL,
                                             0,
                                             -1,
                                             1,
                                             DEBURR_OUTSIDE_HOLD,
                                             DEBURR_INTERPOLATION_LINEAR,
                                             NULL,
                                             NULL,
                                             1};

void deburr_curve_config_init(deburr_curve_config *config, size_t size) {
    deburr_fill_config(config, size, &defaults);
}

static bool is_input(double x) {
    return deburr_abs(x) <= (double)DEBURR_INPUT_LIMIT;
}

static deburr_status check_points(const deburr_curve_config *config) {
    const float *x = config->x;
    if (config->count < 2 || config->count > DEBURR_MAX_POINTS) {
        return DEBURR_ERROR_CURVE_COUNT;
    }
    if (!config->y) {
        return DEBURR_ERROR_NULL;
    }
    if ((unsigned)config->interpolation > DEBURR_INTERPOLATION_STEP) {
        return DEBURR_ERROR_CURVE_INTERPOLATION;
    }
    for (size_t i = 0; x && i < config->count; ++i) {
        if (!is_input((double)x[i])) {
            return DEBURR_ERROR_CURVE_X;
        }
        if (i > 0 && x[i] < x[i - 1]) {
            return DEBURR_ERROR_CURVE_X_DESCENDS;
        }
        if (i > 1 && x[i] == x[i - 2]) {
            return DEBURR_ERROR_CURVE_X_REPEATS;
        }
    }
    for (size_t i = 0; i < config->count * (size_t)config->shapes; ++i) {
        if (!(deburr_abs((double)config->y[i]) <= DEBURR_CURVE_TALLEST)) {
            return DEBURR_ERROR_CURVE_Y;
        }
    }
    return DEBURR_OK;
}

/* An end is 0, or well away from it. */
static double tidy_end(double end) {
    return deburr_abs(end) < DEBURR_CURVE_NEAREST ? 0 : end;
}

static deburr_status settle_range(deburr_curve_config *config) {
    if (config->x && !config->function) {
        config->low = (double)config->x[0];
        config->high = (double)config->x[config->count - 1];
    } else if (is_input(config->low) && is_input(config->high) &&
               config->high - config->low >= 1e-9) {
        config->low = tidy_end(config->low);
        config->high = tidy_end(config->high);
    } else {
        return DEBURR_ERROR_CURVE_RANGE;
    }
    /* With room for ends that were rounded to floats. */
    const bool is_short = deburr_period_of(config) < 0.00999;
    return config->outside == DEBURR_OUTSIDE_REPEAT && is_short ? DEBURR_ERROR_CURVE_PERIOD
                                                                : DEBURR_OK;
}

static deburr_status adopt(deburr_curve_config *config, const deburr_curve_config *given) {
    deburr_status status =
        deburr_adopt_config(config, given, &defaults, DEBURR_SIZE_TO(deburr_curve_config, shapes));
    if (status != DEBURR_OK) {
        return status;
    }
    if (config->shapes < 1 || config->shapes > DEBURR_MAX_SHAPES) {
        return DEBURR_ERROR_CURVE_SHAPES;
    }
    if ((unsigned)config->outside > DEBURR_OUTSIDE_REPEAT) {
        return DEBURR_ERROR_CURVE_OUTSIDE;
    }
    status = config->function ? DEBURR_OK : check_points(config);
    return status == DEBURR_OK ? settle_range(config) : status;
}

/* A config that has been checked, and what all its positions need together. */
typedef struct layout {
    deburr_curve_config config;
    size_t cells, buckets, bytes;
} layout;

static deburr_status measure(layout *needs, const deburr_curve_config *config) {
    deburr_status status = adopt(&needs->config, config);
    if (status != DEBURR_OK) {
        return status;
    }
    const size_t rows = (size_t)needs->config.shapes;
    deburr_cell_list list;
    list.cells = NULL;
    needs->cells = needs->buckets = 0;
    for (size_t i = 0; i < rows && status == DEBURR_OK; ++i) {
        status = deburr_list_cells(&list, &needs->config, (int)i);
        needs->cells += list.count;
        needs->buckets += deburr_table_buckets(list.count);
    }
    needs->bytes = deburr_padded(sizeof(deburr_curve)) +
                   deburr_padded(rows * sizeof(deburr_table)) +
                   deburr_padded(rows * sizeof(float)) + needs->cells * sizeof(deburr_cell) +
                   deburr_padded((needs->cells + rows) * sizeof(double)) +
                   needs->buckets * sizeof(deburr_bucket);
    return status;
}

/* In zeroed memory. */
static deburr_status build(deburr_curve *curve, const layout *needs) {
    const int rows = needs->config.shapes;
    char *cursor = (char *)(curve + 1);
    deburr_table *tables = (deburr_table *)deburr_take(&cursor, (size_t)rows * sizeof *tables);
    float *positions = (float *)deburr_take(&cursor, (size_t)rows * sizeof *positions);
    deburr_cell_list list;
    list.room = needs->cells;
    list.cells = (deburr_cell *)deburr_take(&cursor, list.room * sizeof *list.cells);
    list.edges = (double *)deburr_take(&cursor, (list.room + (size_t)rows) * sizeof *list.edges);
    /* Buckets grow evenly with the cells, so they have room while the cells do. */
    deburr_bucket *buckets = (deburr_bucket *)deburr_take(&cursor, 0);
    curve->tables = tables;
    curve->positions = positions;
    curve->count = rows;
    curve->has_slope = true;
    for (int i = 0; i < rows; ++i) {
        const deburr_status status = deburr_list_cells(&list, &needs->config, i);
        if (status != DEBURR_OK) {
            return status;
        }
        deburr_table *table = &tables[i];
        table->count = (int32_t)list.count;
        table->period = deburr_period_of(&needs->config);
        deburr_table_finish(table, list.cells, list.edges, buckets);
        /* However low the curve, an output is 0 or at least 2^-126, which is no denormal. */
        table->snap = deburr_max(table->snap, 1.1e-22);
        curve->has_slope = curve->has_slope && !list.singular && table->slope == table->slope;
        positions[i] = i ? (float)i / (float)(rows - 1) : 0;
        buckets += deburr_table_buckets(list.count);
        list.cells += list.count;
        list.edges += list.count + 1;
        list.room -= list.count;
    }
    return DEBURR_OK;
}

deburr_status deburr_curve_size(size_t *bytes, const deburr_curve_config *config) {
    layout needs;
    const deburr_status status = measure(&needs, config);
    if (bytes) {
        *bytes = status == DEBURR_OK ? needs.bytes + DEBURR_OVERHEAD : 0;
    }
    return status;
}

deburr_status deburr_curve_init(deburr_curve **curve, const deburr_curve_config *config,
                                void *memory, size_t bytes) {
    if (!curve) {
        return DEBURR_ERROR_NULL;
    }
    layout needs;
    deburr_status status = measure(&needs, config);
    void *start = status == DEBURR_OK ? deburr_place(&status, needs.bytes, memory, bytes) : NULL;
    status = start ? build((deburr_curve *)start, &needs) : status;
    *curve = status == DEBURR_OK ? (deburr_curve *)start : NULL;
    return status;
}

#if DEBURR_ALLOCATES
deburr_status deburr_curve_create(deburr_curve **curve, const deburr_curve_config *config) {
    if (!curve) {
        return DEBURR_ERROR_NULL;
    }
    layout needs;
    deburr_status status = measure(&needs, config);
    void *start = status == DEBURR_OK ? deburr_allocate(&status, needs.bytes) : NULL;
    status = start ? build((deburr_curve *)start, &needs) : status;
    *curve = status == DEBURR_OK ? (deburr_curve *)start : NULL;
    if (status != DEBURR_OK) {
        deburr_release(start);
    }
    return status;
}

void deburr_curve_destroy(deburr_curve *curve) {
    deburr_release(curve);
}
#endif
