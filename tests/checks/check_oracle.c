/* The oracle against the textbook formula, on samples far enough apart for that to work. */
#include "checks.h"

#include <math.h>

static double factorial(int n) {
    return n ? n * factorial(n - 1) : 1;
}

static long double ramp_antiderivative(long double x, int order) {
    return x > 0 ? powl(x, order + 1) / factorial(order + 1) : 0;
}

static long double hardclip_antiderivative(long double x, int order) {
    return ramp_antiderivative(x + 1, order) - ramp_antiderivative(x - 1, order) -
           powl(x, order) / factorial(order);
}

static long double sine_antiderivative(long double x, int order) {
    return (order % 2 ? cosl(x) : sinl(x)) * (order == 1 || order == 2 ? -1 : 1);
}

static long double algebraic_antiderivative(long double x, int order) {
    long double root = sqrtl(1 + x * x);
    const long double by_order[] = {x / root, root, (x * root + asinhl(x)) / 2,
                                    root * root * root / 6 + (x * asinhl(x) - root) / 2};
    return by_order[order];
}

static double textbook(long double (*antiderivative)(long double, int), const double *x,
                       int order) {
    long double sum = 0;
    for (int i = 0; i <= order; i++) {
        long double term = antiderivative(x[i], order);
        for (int j = 0; j <= order; j++)
            term /= j == i ? 1 : (long double)x[i] - x[j];
        sum += term;
    }
    return (double)sum * factorial(order);
}

static void expect_average(const shaper *s, const double *x, int order, double want) {
    double got = oracle_average(s, x, order).value;
    expect(fabs(got - want) <= 1e-9, "%s at order %d on %.17g %.17g %.17g %.17g: %.17g, not %.17g",
           s->formula.name, order, x[0], x[1], x[2], x[3], got, want);
}

void check_oracle(const trial *t) {
    static const struct {
        const char *name;
        long double (*antiderivative)(long double, int);
    } cases[] = {{"hardclip", hardclip_antiderivative},
                 {"sine", sine_antiderivative},
                 {"algebraic", algebraic_antiderivative}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        shaper s;
        if (!expect(shaper_find(&s, cases[i].name), "no formula for %s", cases[i].name))
            continue;
        for (int order = 0; order <= DEBURR_MAX_ORDER; order++)
            for (int exponent = -2; exponent <= 18; exponent++) {
                double spread[DEBURR_MAX_ORDER + 1];
                double creeping[DEBURR_MAX_ORDER + 1];
                double centre = noise_sample(t->noise, exponent);
                for (int j = 0; j <= DEBURR_MAX_ORDER; j++) {
                    int place = (3 * j + 2) % 4 - 1;
                    spread[j] = ldexp(place + (double)noise_sample(t->noise, -2), exponent);
                    creeping[j] = centre * (1 + 0x1p-52 * noise_integer(t->noise, -2, 2));
                }
                expect_average(&s, spread, order, textbook(cases[i].antiderivative, spread, order));
                expect_average(&s, creeping, order, shaper_value(&s, centre));
            }
    }
}
