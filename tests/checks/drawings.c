#include "drawings.h"

#include "report.h"

#include <math.h>
#include <stdlib.h>

/* f = y + z (slope + z (square + z cube)) with z = x - start, up to the next piece's start. */
typedef struct piece {
    double start, y, slope, square, cube;
} piece;

enum { TURNS = 5, MOST_PIECES = DEBURR_MAX_POINTS + 2 };

static struct {
    drawing drawing;
    deburr_curve_config config;
    float x[DEBURR_MAX_POINTS], y[DEBURR_MAX_POINTS]; /* the rows of y share the room */
    double knots[DEBURR_MAX_POINTS];
    /* Of the position in use: */
    double shape, period;
    piece pieces[MOST_PIECES];
    double cuts[MOST_PIECES];
    size_t piece_count, middle; /* the middle piece holds 0 */
} drawn;

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void draw_knots(const drawing *d, noise *source) {
    double *knots = drawn.knots, last = (double)d->count - 1, sum = 0;
    for (size_t i = 0; i < d->count; i++) {
        knots[i] = sum;
        bool after_gap = !i || knots[i] > knots[i - 1];
        if (d->spacing != WITH_JUMPS || !after_gap || noise_index(source, 3))
            sum += d->spacing == CLUSTERED && noise_index(source, 4)
                       ? fabsf(noise_any_scale(source, -13, -6))
                       : 1.25 + noise_sample(source, 0);
    }
    for (size_t i = 0; i < d->count; i++) {
        double share = d->spacing == EVEN ? (double)i / last : knots[i] / knots[d->count - 1];
        double x = d->low * (1 - share) + d->high * share;
        bool is_end = i == 0 || i == d->count - 1,
             steps = d->interpolation == DEBURR_INTERPOLATION_STEP;
        bool is_float =
            d->spacing != EVEN || (steps && !(is_end && d->outside == DEBURR_OUTSIDE_REPEAT));
        x = fabs(x) < 1e-7 ? 0 : x;
        knots[i] = is_float ? (float)x : x;
        drawn.x[i] = (float)x;
    }
}

static void draw_row(const drawing *d, noise *source, float *y) {
    double steepness = 4 + noise_sample(source, 1);
    for (size_t i = 0; i < d->count; i++) {
        double u = steepness * drawn.knots[i] + (d->outline == KINKED ? 0.3 : 0);
        double value = d->outline < SIGMOID ? noise_sample(source, 0) : u / sqrt(1 + u * u);
        y[i] = (float)ldexp(d->outline == KINKED ? fmin(value, 0.9) : value, d->height);
    }
    if (d->outline == CLOSED)
        y[d->count - 1] = y[0];
    if (d->outline == KINKED)
        y[noise_index(source, d->count)] *= 1.00001f;
}

static double call_formula(double x, double shape, void *context) {
    const drawing *d = context;
    if (!(x >= d->low && x <= d->high && shape >= 0 && shape <= 1))
        fail("%s was called at %.17g, shape %g", d->name, x, shape);
    return d->function->f(x, shape);
}

deburr_curve_config drawing_config(const drawing *d, noise *source) {
    deburr_curve_config config = deburr_curve_config_default();
    drawn.drawing = *d;
    config.outside = d->outside;
    config.shapes = d->shapes;
    bool has_x = !d->function && d->spacing != EVEN;
    config.low = has_x ? NAN : d->low;
    config.high = has_x ? NAN : d->high;
    if (d->function) {
        config.function = call_formula;
        config.context = &drawn.drawing;
        return drawn.config = config;
    }
    if (d->count * (size_t)d->shapes > DEBURR_MAX_POINTS)
        abort();
    draw_knots(d, source);
    for (int i = 0; i < d->shapes; i++)
        draw_row(d, source, drawn.y + (size_t)i * d->count);
    config.x = has_x ? drawn.x : NULL;
    config.y = drawn.y;
    config.count = d->count;
    config.interpolation = d->interpolation;
    return drawn.config = config;
}

/* The width and the slope of the chord from point i on. Returns whether there is one. */
static bool chord(const float *y, long i, double *width, double *slope) {
    long last = (long)drawn.drawing.count - 1;
    if (drawn.period > 0 && y[0] == y[last])
        i = (i + last) % last;
    if (i < 0 || i >= last || drawn.knots[i + 1] == drawn.knots[i])
        return false;
    *width = drawn.knots[i + 1] - drawn.knots[i];
    *slope = ((double)y[i + 1] - y[i]) / *width;
    return true;
}

/* PCHIP's slope at a point, as SciPy documents it. A jump is an end. */
static double slope_at(const float *y, long point) {
    double h0 = 0, h1 = 0, d0 = 0, d1 = 0;
    bool left = chord(y, point - 1, &h0, &d0), right = chord(y, point, &h1, &d1);
    if (left && right)
        return d0 * d1 > 0 ? 3 * (h0 + h1) / ((2 * h1 + h0) / d0 + (h1 + 2 * h0) / d1) : 0;
    chord(y, left ? point - 1 : point, &h0, &d0);
    if (!chord(y, left ? point - 2 : point + 1, &h1, &d1))
        return d0;
    double slope = ((2 * h0 + h1) * d0 - h0 * d1) / (h0 + h1);
    return slope * d0 <= 0 ? 0 : d0 * d1 < 0 && fabs(slope) > 3 * fabs(d0) ? 3 * d0 : slope;
}

static piece piece_from(const float *y, long i) {
    piece p = {drawn.knots[i], y[i], 0, 0, 0};
    double h, d;
    if (!chord(y, i, &h, &d) || drawn.drawing.interpolation == DEBURR_INTERPOLATION_STEP)
        return p;
    p.slope = d;
    if (drawn.drawing.interpolation == DEBURR_INTERPOLATION_CUBIC) {
        double first = slope_at(y, i), second = slope_at(y, i + 1);
        p = (piece){p.start, p.y, first, (3 * d - 2 * first - second) / h,
                    (first + second - 2 * d) / (h * h)};
    }
    return p;
}

/* The piece's divided difference, which is its slope if the two places are one. */
static double secant(const piece *p, double a, double b) {
    a -= p->start;
    b -= p->start;
    return p->slope + p->square * (a + b) + p->cube * (a * a + a * b + b * b);
}

static size_t piece_index(double x) {
    size_t low = 0;
    for (size_t high = drawn.piece_count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(x < drawn.pieces[middle].start ? &high : &low) = middle;
    }
    return low;
}

static double within_period(double x) {
    double period = drawn.period;
    return period > 0 ? fma(-floor(x / period + 0.5), period, x) : x;
}

/* f(x) - f(0), measured from the piece's end nearer 0, so that nothing cancels in a quiet signal.
 */
static double through_points(double x) {
    x = within_period(x);
    size_t i = piece_index(x);
    const piece *p = &drawn.pieces[i], *home = &drawn.pieces[drawn.middle];
    if (p == home)
        return x * secant(p, 0, x);
    double at_zero = home->y - home->start * secant(home, home->start, 0);
    double from = i > drawn.middle ? p->start : p[1].start;
    double base = p->y + (from - p->start) * secant(p, p->start, from);
    /* A continuous piece ends exactly on the next point. */
    if (i < drawn.middle && fabs(base - p[1].y) < 1e-13 * (fabs(p->y) + fabs(p[1].y)))
        base = p[1].y;
    return base - at_zero + (x - from) * secant(p, from, x);
}

static void lay_pieces(const float *y) {
    long last = (long)drawn.drawing.count - 1;
    double low = drawn.knots[0], high = drawn.knots[last], period = drawn.period;
    bool slopes = drawn.drawing.outside == DEBURR_OUTSIDE_SLOPE;
    piece *next = drawn.pieces;
    if (period == 0)
        *next++ = (piece){low, y[0], slopes ? piece_from(y, 0).slope : 0, 0, 0};
    for (int turn = 0; turn < (period > 0 ? TURNS : 1); turn++)
        for (long i = 0; i < last; i++)
            if (drawn.knots[i] < drawn.knots[i + 1]) {
                *next = piece_from(y, i);
                next++->start += period > 0 ? period * (turn - 2 - floor(low / period)) : 0;
            }
    piece end = piece_from(y, last - 1);
    if (period == 0)
        *next++ = (piece){high, y[last], slopes ? secant(&end, high, high) : 0, 0, 0};
    drawn.piece_count = (size_t)(next - drawn.pieces);
    drawn.middle = piece_index(0);
}

static reference_shaper of_points(const float *y) {
    lay_pieces(y);
    size_t cuts = 0;
    for (size_t i = 1; i < drawn.piece_count; i++)
        if (drawn.period == 0 || fabs(drawn.pieces[i].start) <= drawn.period / 2)
            drawn.cuts[cuts++] = drawn.pieces[i].start;
    const piece *right = &drawn.pieces[drawn.middle], *left = &drawn.pieces[piece_index(-1e-100)];
    double slope = secant(right, 0, 0);
    bool smooth = fabs(secant(left, 0, 0) - slope) <= 1e-9 * fabs(slope) + 1e-13 &&
                  fabs(through_points(-1e-100)) < 1e-50;
    return (reference_shaper){
        .f = through_points, .cut_count = cuts, .slope = smooth ? slope : NAN};
}

/* A repeating formula is asked next to 0 itself, so it must repeat by its own means. */
static double through_function(double x) {
    const drawing *d = &drawn.drawing;
    double inside = drawn.period > 0 ? within_period(x) : fmax(d->low, fmin(x, d->high));
    double y = d->function->f(inside, drawn.shape) - d->function->f(0, drawn.shape);
    return d->outside == DEBURR_OUTSIDE_SLOPE ? y + (x - inside) * d->function->end_slopes[x > 0]
                                              : y;
}

/* The cuts close in on each kink, where the slope may be endless. */
static reference_shaper of_function(const drawing *d) {
    double low = drawn.period > 0 ? -drawn.period / 2 : d->low, high = low + (d->high - d->low);
    size_t cuts = 0;
    for (int i = 0; i <= 8; i++)
        drawn.cuts[cuts++] = low + (high - low) * i / 8;
    for (size_t i = 0; i < COUNT(d->function->kinks); i++) {
        double kink = d->function->kinks[i];
        if (i && kink == d->function->kinks[i - 1])
            continue;
        drawn.cuts[cuts++] = kink;
        for (int side = -1; side <= 1; side += 2)
            for (int power = -1; power > (kink == 0 ? -54 : -40); power -= 3)
                if (fabs(kink + ldexp(side, power) - (low + high) / 2) < (high - low) / 2)
                    drawn.cuts[cuts++] = kink + ldexp(side, power);
    }
    qsort(drawn.cuts, cuts, sizeof *drawn.cuts, ascending);
    return (reference_shaper){
        .f = through_function, .cut_count = cuts, .slope = d->function->slope};
}

shaper drawing_shaper(int position) {
    const drawing *d = &drawn.drawing;
    double range = d->function ? d->high - d->low : drawn.knots[d->count - 1] - drawn.knots[0];
    drawn.period = d->outside == DEBURR_OUTSIDE_REPEAT ? range : 0;
    drawn.shape = position ? position / (d->shapes - 1.0) : 0;
    reference_shaper f =
        d->function ? of_function(d) : of_points(drawn.y + (size_t)position * d->count);
    f.name = d->name;
    f.cuts = drawn.cuts;
    f.kinks = d->function ? d->function->kinks : f.cuts;
    f.kink_count = d->function ? COUNT(d->function->kinks) : f.cut_count;
    f.period = drawn.period;
    f.tolerance = 1e-6;
    return shaper_of(f);
}
