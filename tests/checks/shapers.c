#include "shapers.h"

#include "report.h"

#include <math.h>
#include <string.h>

/* Written out again, so that a mistake in a shaper file or its parser cannot hide in both sides. */
static double hardclip(double x) {
    return x < -1 ? -1 : x > 1 ? 1 : x;
}

static double cubic(double x) {
    x = hardclip(x);
    return 1.5 * x - 0.5 * x * x * x;
}

static double quadratic(double x) {
    x = hardclip(x);
    return x * (2 - fabs(x));
}

static double halfrect(double x) {
    return x > 0 ? x : 0;
}

static double algebraic(double x) {
    return x / sqrt(1 + x * x);
}

static double tube(double x) {
    return x < 0 ? 1.4 * tanh(x / 1.4) : x / (1 + x);
}

static double diode(double x) {
    return x < 0 ? expm1(x) : -expm1(-x);
}

static const double zero[] = {0};
static const double ones[] = {-1, 1};
static const double zero_and_ones[] = {-1, 0, 1};
static const double quarter_turns[] = {-PI / 2, 0, PI / 2};
/* With singularities no nearer than +-i, 12 Gauss points reach 1e-11 on each of these pieces. */
static const double powers_of_four[] = {
    -0x1p20, -0x1p18, -0x1p16, -0x1p14, -0x1p12, -0x1p10, -256,   -64,    -16,    -4,     -1,    0,
    1,       4,       16,      64,      256,     0x1p10,  0x1p12, 0x1p14, 0x1p16, 0x1p18, 0x1p20};

#define POINTS(array) array, COUNT(array)
static const reference_shaper by_hand[] = {
    {"hardclip", hardclip, POINTS(ones), POINTS(ones), 0, 1, 1e-6},
    {"cubic", cubic, POINTS(ones), POINTS(ones), 0, 1.5, 1e-6},
    {"quadratic", quadratic, POINTS(zero_and_ones), POINTS(zero_and_ones), 0, 2, 1e-6},
    {"halfrect", halfrect, POINTS(zero), POINTS(zero), 0, NAN, 1e-6},
    {"fullrect", fabs, POINTS(zero), POINTS(zero), 0, NAN, 1e-6},
    {"tanh", tanh, POINTS(powers_of_four), NULL, 0, 0, 1, 1e-6},
    {"algebraic", algebraic, POINTS(powers_of_four), NULL, 0, 0, 1, 1e-6},
    {"atan", atan, POINTS(powers_of_four), NULL, 0, 0, 1, 1e-6},
    {"asinh", asinh, POINTS(powers_of_four), NULL, 0, 0, 1, 1e-6},
    {"tube", tube, POINTS(powers_of_four), POINTS(zero), 0, 1, 1e-6},
    {"diode", diode, POINTS(powers_of_four), POINTS(zero), 0, 1, 1e-6},
    {"sine", sin, POINTS(quarter_turns), NULL, 0, 2 * PI, 1, 1e-6},
};

/* A formula such as exp(x) - 1 has no digits left at 1e-30. At the square root of the double
 * epsilon, its rounding and the error of a straight line are both about 1e-8 of x. */
static void straighten_near_zero(shaper *s) {
    const double reach = 0x1p-26;
    /* Anything steeper is a jump. */
    const double steepest =
        1e4 * fmax(fabs(s->formula.f(-1) - s->at_zero), fabs(s->formula.f(1) - s->at_zero));
    for (int side = 0; side < 2; side++) {
        double x = side ? reach : -reach;
        s->line_slope[side] = (s->formula.f(x) - s->at_zero) / x;
        s->line_reach[side] = fabs(s->line_slope[side]) < steepest ? reach : 0;
    }
}

static double size_of(const shaper *s) {
    enum { STEPS = 8 };
    const reference_shaper *f = &s->formula;
    double height = 0;
    for (int side = -1; side <= 1; side += 2)
        height = fmax(height, fabs(shaper_value(s, side * (double)DEBURR_INPUT_LIMIT)));
    for (size_t i = 1; i < f->cut_count && height < 1; i++)
        for (int step = 0; step <= STEPS; step++) {
            double x = f->cuts[i - 1] + (f->cuts[i] - f->cuts[i - 1]) * step / STEPS;
            height = fmax(height, fabs(shaper_value(s, x)));
        }
    return fmin(1, height);
}

shaper shaper_of(reference_shaper formula) {
    shaper s = {.formula = formula};
    s.size = size_of(&s);
    return s;
}

bool shaper_find(shaper *found, const char *name) {
    for (size_t i = 0; i < COUNT(by_hand); i++)
        if (!strcmp(by_hand[i].name, name)) {
            *found = shaper_of(by_hand[i]);
            return true;
        }
    for (size_t i = 0; i < reference_shaper_count; i++)
        if (!strcmp(reference_shapers[i]->name, name)) {
            *found = (shaper){.formula = *reference_shapers[i]};
            found->at_zero = found->formula.f(0);
            straighten_near_zero(found);
            found->size = size_of(found);
            return true;
        }
    return false;
}

double shaper_value(const shaper *s, double x) {
    if (fabs(x) < s->line_reach[x > 0])
        return s->line_slope[x > 0] * x;
    return s->formula.f(x) - s->at_zero;
}

double shaper_scale(const shaper *s, double peak, double largest) {
    const double quietest = 1e-10; /* under -200 dB the bound stops shrinking */
    return fmax(peak, s->size * fmin(1, fmax(largest, quietest)));
}

static double first_cut_above(const reference_shaper *formula, double shift, double x) {
    size_t low = 0;
    size_t high = formula->cut_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (formula->cuts[middle] + shift > x)
            high = middle;
        else
            low = middle + 1;
    }
    return low < formula->cut_count ? formula->cuts[low] + shift : INFINITY;
}

double shaper_next_cut(const shaper *s, double x) {
    double period = s->formula.period;
    if (period == 0)
        return first_cut_above(&s->formula, 0, x);
    double turn = round(x / period);
    if ((turn + 0.5) * period <= x)
        turn++;
    return fmin(first_cut_above(&s->formula, turn * period, x), (turn + 0.5) * period);
}
