#include "curves.h"

#include "buffers.h"
#include "report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Of libm, these use only what is exact on every machine. */
static double pade(double x, double shape) {
    x *= 1 + shape;
    return x * (27 + x * x) / (27 + 9 * x * x);
}

static double kinked(double x, double shape) {
    (void)shape;
    return x < -0.75 ? -0.75 : x <= 0.3125 ? x + x * x * x * x : x < 1.1 ? 2 - x : 1 / x;
}

static double signs(double x, double shape) {
    (void)shape;
    return (x > 0) - (x < 0) + 0.5 * ((x > 0.5) - (x < 0.5));
}

static double roots(double x, double shape) {
    (void)shape;
    return x < 0 ? -sqrt(-x) : x < 1 ? x : 1 + sqrt(x - 1);
}

static double tall(double x, double shape) {
    (void)shape;
    return 1000 * x * (2 - x * x) / (1 + x * x);
}

/* Half circles, above and below in turn, with a period of 0.8. */
static double arches(double x, double shape) {
    (void)shape;
    x -= 0.8 * floor(x / 0.8 + 0.5);
    return copysign(sqrt(fabs(x) * fabs(0.4 - fabs(x))), x);
}

static const formula of_pade = {pade, 1, {0}, {0}};
static const formula of_kinked = {kinked, 1, {0, -0.25}, {-0.75, 0, 0.3125, 1.1}};
static const formula of_signs = {signs, NAN, {0}, {0, 0, 0.5, 0.5}};
static const formula of_roots = {roots, NAN, {0}, {0, 0, 1, 1}};
static const formula of_tall = {tall, 2000, {0}, {-1.4142135623730951, 0, 0, 1.4142135623730951}};
static const formula of_arches = {arches, NAN, {0}, {-0.4, 0, 0, 0.4}};

#define HOLD DEBURR_OUTSIDE_HOLD
#define SLOPE DEBURR_OUTSIDE_SLOPE
#define REPEAT DEBURR_OUTSIDE_REPEAT
#define LINEAR DEBURR_INTERPOLATION_LINEAR
#define CUBIC DEBURR_INTERPOLATION_CUBIC
#define STEP DEBURR_INTERPOLATION_STEP
#define FUNCTION(formula) &(formula), 0, LINEAR, EVEN, SCRIBBLE, 0

const drawing curves[] = {
    {"even-lines", -1, 1, HOLD, 1, NULL, 16, LINEAR, EVEN, SCRIBBLE, 0},
    {"misses-zero", -0.1f, 0.3f, SLOPE, 1, NULL, 9, LINEAR, EVEN, SCRIBBLE, 0},
    {"cubics", -3, 2, SLOPE, 1, NULL, 12, CUBIC, UNEVEN, SCRIBBLE, 0},
    {"lines-jumps", -2, 2, SLOPE, 1, NULL, 14, LINEAR, WITH_JUMPS, SCRIBBLE, 1},
    {"cubics-jumps", -1, 4, HOLD, 1, NULL, 20, CUBIC, WITH_JUMPS, SCRIBBLE, 0},
    {"steps", -0.7, 0.7, HOLD, 1, NULL, 15, STEP, EVEN, SCRIBBLE, 0},
    {"right-of-zero", 0.25, 3, SLOPE, 1, NULL, 5, CUBIC, UNEVEN, SCRIBBLE, 0},
    {"left-of-zero", -2, 0, HOLD, 1, NULL, 4, STEP, UNEVEN, SCRIBBLE, 0},
    {"clustered", -1, 1, HOLD, 1, NULL, 24, CUBIC, CLUSTERED, SCRIBBLE, 0},
    {"tall", -20, 30, HOLD, 1, NULL, 9, LINEAR, UNEVEN, SCRIBBLE, 18},
    {"low", -1, 2, HOLD, 1, NULL, 6, LINEAR, UNEVEN, SCRIBBLE, -5},
    {"tiny", -2, 2, HOLD, 1, NULL, 8, CUBIC, EVEN, SCRIBBLE, -30},
    {"merged", -1, 1, HOLD, 1, NULL, 160, CUBIC, EVEN, KINKED, 0},
    {"folder", 0, 4, REPEAT, 1, NULL, 7, CUBIC, EVEN, CLOSED, 0},
    {"far-period", 5, 6.3, REPEAT, 1, NULL, 9, LINEAR, WITH_JUMPS, SCRIBBLE, 0},
    {"repeated-steps", -1, 1, REPEAT, 1, NULL, 5, STEP, EVEN, SCRIBBLE, 0},
    {"short-period", -0.004, 0.007, REPEAT, 1, NULL, 4, LINEAR, UNEVEN, CLOSED, 0},
    {"knob", -2, 2, HOLD, 5, NULL, 8, CUBIC, EVEN, SCRIBBLE, 0},
    {"repeating-knob", -1, 2, REPEAT, 65, NULL, 6, LINEAR, UNEVEN, CLOSED, 0},
    {"pade-knob", -3, 3, HOLD, 3, FUNCTION(of_pade)},
    {"kinked", -1.5, 2, SLOPE, 1, FUNCTION(of_kinked)},
    {"signs", -1, 1, HOLD, 1, FUNCTION(of_signs)},
    {"roots", -2, 3, HOLD, 1, FUNCTION(of_roots)},
    {"tall-function", -3, 3, HOLD, 1, FUNCTION(of_tall)},
    {"arches", -0.4, 0.4, REPEAT, 1, FUNCTION(of_arches)},
};
const size_t curve_count = COUNT(curves);

static void must(deburr_status status) {
    if (status != DEBURR_OK) {
        fail("deburr_curve: %s", deburr_strerror(status));
        exit(EXIT_FAILURE);
    }
}

const deburr_curve *curve_open(const deburr_curve_config *config) {
    deburr_curve *curve = NULL;
    size_t bytes = 0;
    must(deburr_curve_size(&bytes, config));
    must(deburr_curve_init(&curve, config, memset(buffer(bytes, 1), 0xff, bytes), bytes));
    return curve;
}

/* Whether a config is this curve's to check. A few curves share each at factor 1. */
static bool is_dealt(const deburr_config *config, size_t turn, bool brief) {
    if (config->oversample == 1)
        return config->method == DEBURR_METHOD_ADAA || turn % (brief ? 12 : 4) == 0;
    return turn % (curve_count * (brief ? 4 : 1)) == 0;
}

const kernel *curve_rows(size_t index, uint64_t seed, deburr_isa only, bool brief, size_t *count) {
    static deburr_curve *curve;
    static kernel *every, *rows;
    static size_t every_count;
    static deburr_isa every_isa;
    /* Hard clip has every config that there is. */
    if (!every || every_isa != only) {
        free(every);
        free(rows);
        every = table_rows("hardclip", every_isa = only, false, &every_count);
        if (!(rows = calloc(every_count, sizeof *rows)))
            abort();
    }
    noise source = {hash_bytes(seed, curves[index].name, strlen(curves[index].name))};
    deburr_curve_config config = drawing_config(&curves[index], &source);
    deburr_curve_destroy(curve);
    must(deburr_curve_create(&curve, &config));
    shaper formula = drawing_shaper(0);
    *count = 0;
    for (size_t i = 0; i < every_count; i++) {
        kernel row = every[i];
        row.shaper = formula;
        row.config.shaper = curves[index].name; /* only for messages and seeds */
        row.config.curve = curve;
        bool suits =
            row.config.method != DEBURR_METHOD_BLAMP &&
            (row.config.method != DEBURR_METHOD_FLAT_SIMPLE || !isnan(formula.formula.slope));
        if (suits && is_dealt(&row.config, 5 * i + index + (size_t)(seed % 1000), brief))
            rows[(*count)++] = row;
    }
    return rows;
}
