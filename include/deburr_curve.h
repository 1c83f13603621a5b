/* Curves that are made at run time, from points or from a function, for deburr_config.curve.
 *
 * A curve never changes once it is made, so any number of instances and threads may share it. It
 * must outlive them. As with every shaper, f(0) is taken off. The conventions are those of
 * deburr.h.
 */
#ifndef DEBURR_CURVE_H
#define DEBURR_CURVE_H

#include "deburr.h"

#ifdef __cplusplus
extern "C" {
#endif

#define DEBURR_MAX_POINTS 65536
#define DEBURR_MAX_SHAPES 257

/* What the curve does beyond its first and last x. */
typedef enum deburr_outside {
    DEBURR_OUTSIDE_HOLD,
    DEBURR_OUTSIDE_SLOPE, /* goes straight on; flat after a step or a jump */
    DEBURR_OUTSIDE_REPEAT /* the last x is the first of the next period, which is 0.01 or more */
} deburr_outside;

typedef enum deburr_interpolation {
    DEBURR_INTERPOLATION_LINEAR,
    DEBURR_INTERPOLATION_CUBIC, /* monotone (PCHIP): it overshoots no point */
    DEBURR_INTERPOLATION_STEP   /* y[i] holds from x[i] on */
} deburr_interpolation;

/* Start from deburr_curve_config_default(). Nothing here is read after the call that takes it.
 * Every x lies within +-DEBURR_INPUT_LIMIT, and every value within +-1e12. */
typedef struct deburr_curve_config {
    size_t size;
    /* NULL: evenly from low to high. Or `count` that ascend; an x that is given twice is a jump,
     * and has the second y itself. */
    const float *x;
    const float *y;                     /* NULL; `shapes` rows of `count` */
    size_t count;                       /* 0; 2 to DEBURR_MAX_POINTS */
    double low, high;                   /* -1 and 1; not read when x is given */
    deburr_outside outside;             /* DEBURR_OUTSIDE_HOLD */
    deburr_interpolation interpolation; /* DEBURR_INTERPOLATION_LINEAR */
    /* NULL; or takes the place of x, y, count and interpolation. It is called from low to high with
     * the DEBURR_SHAPE of each position, and must answer the same every time. */
    double (*function)(double x, double shape, void *context);
    void *context; /* NULL */
    int shapes;    /* 1; up to DEBURR_MAX_SHAPES positions, evenly from DEBURR_SHAPE 0 to 1 */
} deburr_curve_config;

DEBURR_API void deburr_curve_config_init(deburr_curve_config *config, size_t size);
static inline deburr_curve_config deburr_curve_config_default(void) {
    deburr_curve_config config;
    deburr_curve_config_init(&config, sizeof config);
    return config;
}

/* The size depends on the values, so deburr_curve_size takes about half as long as making the
 * curve. [not real-time] */
DEBURR_API deburr_status deburr_curve_create(deburr_curve **curve,
                                             const deburr_curve_config *config);
DEBURR_API void deburr_curve_destroy(deburr_curve *curve);
DEBURR_API deburr_status deburr_curve_size(size_t *bytes, const deburr_curve_config *config);
DEBURR_API deburr_status deburr_curve_init(deburr_curve **curve, const deburr_curve_config *config,
                                           void *memory, size_t bytes);

#ifdef __cplusplus
}
#endif

#endif
