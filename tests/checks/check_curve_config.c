/* A curve's config and memory, and the methods that do not suit it. */
#include "checks.h"
#include "curves.h"

#include <math.h>
#include <string.h>

static const float heights[] = {-1, 0, 0.5f, 1};

static deburr_curve_config good_config(void) {
    deburr_curve_config config = deburr_curve_config_default();
    config.y = heights;
    config.count = COUNT(heights);
    return config;
}

static void expect_status(const char *what, const deburr_curve_config *config, deburr_status want) {
    static unsigned char memory[1 << 19];
    deburr_curve *created = (deburr_curve *)(void *)memory, *placed = created;
    size_t bytes = 1;
    const deburr_status got[] = {deburr_curve_size(&bytes, config),
                                 deburr_curve_create(&created, config),
                                 deburr_curve_init(&placed, config, memory, sizeof memory)};
    for (size_t i = 0; i < COUNT(got); i++)
        expect(got[i] == want, "%s: \"%s\", not \"%s\"", what, deburr_strerror(got[i]),
               deburr_strerror(want));
    bool refused = want != DEBURR_OK;
    expect(!created == refused && !placed == refused && !bytes == refused, "%s: wrong results",
           what);
    if (got[1] == DEBURR_OK)
        deburr_curve_destroy(created);
}

/* The changes are assignments to the fields of `c`. */
#define EXPECT_STATUS(status, ...)                                                                 \
    do {                                                                                           \
        deburr_curve_config c = good_config();                                                     \
        __VA_ARGS__;                                                                               \
        expect_status(#__VA_ARGS__, &c, status);                                                   \
    } while (0)
#define FLOATS(...) ((const float[]){__VA_ARGS__})

static double logarithm(double x, double shape, void *context) {
    (void)context;
    return log(x + 2 - 2 * shape);
}

static double pole(double x, double shape, void *context) {
    (void)shape, (void)context;
    return 1 / (x - 0.3);
}

static double hiss(double x, double shape, void *context) {
    (void)x, (void)shape;
    return noise_sample(context, 0);
}

static void expect_refusals(noise *source) {
    expect_status("no config", NULL, DEBURR_ERROR_NULL);
    EXPECT_STATUS(DEBURR_OK, c.count = 2);
    EXPECT_STATUS(DEBURR_OK, c.y = floats(4 * DEBURR_MAX_SHAPES), c.shapes = DEBURR_MAX_SHAPES);
    EXPECT_STATUS(DEBURR_OK, c.x = FLOATS(-0x1p20f, 0, 1e-45f, 0x1p20f), c.low = NAN);
    EXPECT_STATUS(DEBURR_OK, c.outside = DEBURR_OUTSIDE_REPEAT, c.low = 0, c.high = 0.01f);
    EXPECT_STATUS(DEBURR_OK, c.function = logarithm, c.y = NULL, c.count = 0);
    EXPECT_STATUS(DEBURR_ERROR_CONFIG_SIZE, c.size = 0);
    EXPECT_STATUS(DEBURR_ERROR_CONFIG_SIZE, c.size += 8);
    EXPECT_STATUS(DEBURR_ERROR_NULL, c.y = NULL);
    EXPECT_STATUS(DEBURR_ERROR_CURVE_COUNT, c.count = 1);
    EXPECT_STATUS(DEBURR_ERROR_CURVE_COUNT, c.count = DEBURR_MAX_POINTS + 1);
    EXPECT_STATUS(DEBURR_ERROR_CURVE_SHAPES, c.shapes = 0);
    EXPECT_STATUS(DEBURR_ERROR_CURVE_SHAPES, c.shapes = DEBURR_MAX_SHAPES + 1);
    EXPECT_STATUS(DEBURR_ERROR_CURVE_OUTSIDE, c.outside = (deburr_outside)3);
    EXPECT_STATUS(DEBURR_ERROR_CURVE_OUTSIDE, c.outside = (deburr_outside)-1);
    EXPECT_STATUS(DEBURR_ERROR_CURVE_INTERPOLATION, c.interpolation = (deburr_interpolation)3);
    EXPECT_STATUS(DEBURR_ERROR_CURVE_RANGE, c.low = 1);
    EXPECT_STATUS(DEBURR_ERROR_CURVE_RANGE, c.low = NAN);
    EXPECT_STATUS(DEBURR_ERROR_CURVE_RANGE, c.function = logarithm, c.high = INFINITY);
    EXPECT_STATUS(DEBURR_ERROR_CURVE_X, c.x = FLOATS(0, 1, 2, NAN));
    EXPECT_STATUS(DEBURR_ERROR_CURVE_X, c.x = FLOATS(-2e6f, 1, 2, 3));
    EXPECT_STATUS(DEBURR_ERROR_CURVE_X_DESCENDS, c.x = FLOATS(0, 1, 3, 2));
    EXPECT_STATUS(DEBURR_ERROR_CURVE_X_REPEATS, c.x = FLOATS(0, 1, 1, 1));
    EXPECT_STATUS(DEBURR_ERROR_CURVE_Y, c.y = FLOATS(0, 1, 2, NAN), c.count = 2, c.shapes = 2);
    EXPECT_STATUS(DEBURR_ERROR_CURVE_Y, c.y = FLOATS(-INFINITY, 1, 2, 3));
    EXPECT_STATUS(DEBURR_ERROR_CURVE_PERIOD, c.outside = DEBURR_OUTSIDE_REPEAT, c.low = 0.995);
    EXPECT_STATUS(DEBURR_ERROR_CURVE_SLOPE, c.x = FLOATS(0, 1e-20f, 1, 2),
                  c.outside = DEBURR_OUTSIDE_SLOPE);
    EXPECT_STATUS(DEBURR_ERROR_CURVE_FUNCTION_VALUE, c.function = logarithm, c.shapes = 2);
    EXPECT_STATUS(DEBURR_ERROR_CURVE_FUNCTION_VALUE, c.function = pole);
    EXPECT_STATUS(DEBURR_ERROR_CURVE_FUNCTION_FIT, c.function = hiss, c.context = source);
    deburr_curve_config config = good_config();
    deburr_curve *curve;
    expect(deburr_curve_size(NULL, &config) == DEBURR_OK &&
               deburr_curve_create(NULL, &config) == DEBURR_ERROR_NULL &&
               deburr_curve_init(NULL, &config, buffer(9999, 1), 9999) == DEBURR_ERROR_NULL &&
               deburr_curve_init(&curve, &config, NULL, 9999) == DEBURR_ERROR_NULL,
           "a NULL argument");
    deburr_curve_destroy(NULL);
}

/* Straight for so many calls, and then wavy. */
static double fickle(double x, double shape, void *context) {
    (void)shape;
    return --*(long *)context >= 0 ? x : sin(20 * x);
}

static void expect_no_overrun(void) {
    static guarded region;
    long calls = 1 << 30;
    deburr_curve_config config = deburr_curve_config_default();
    config.function = fickle;
    config.context = &calls;
    config.shapes = 2;
    size_t bytes = 0;
    deburr_curve_size(&bytes, &config);
    long pass = (1 << 30) - calls;
    guarded_reserve(&region, bytes);
    for (long halves = 0; halves <= 4; halves++) {
        deburr_status want = halves < 2   ? DEBURR_ERROR_MEMORY
                             : halves < 4 ? DEBURR_ERROR_CURVE_CHANGED
                                          : DEBURR_OK;
        deburr_curve *curve;
        calls = halves * pass / 2;
        deburr_status got = deburr_curve_init(&curve, &config, region.end - bytes, bytes);
        expect(got == want && !curve == (want != DEBURR_OK), "a function that changes: %s",
               deburr_strerror(got));
    }
    deburr_curve *curve;
    calls = pass;
    expect(deburr_curve_create(&curve, &config) == DEBURR_ERROR_CURVE_CHANGED && !curve,
           "a function that changes, on the heap");
}

static float *played(const deburr_curve *curve, const float *in, size_t frames) {
    deburr_config config = deburr_config_default();
    config.curve = curve;
    config.oversample = 1;
    deburr *d = instance_open(&config);
    instance_set(d, DEBURR_SHAPE, 0.9f);
    return instance_run(d, in, frames);
}

static void expect_any_alignment(noise *source) {
    enum { ALIGNMENTS = 64, CANARY = 0x5a, FRAMES = 40, POINTS = 7, SHAPES = 3 };
    const float *in = noise_signal(source, 1, FRAMES),
                *y = noise_signal(source, 0, POINTS * SHAPES);
    deburr_curve_config config = deburr_curve_config_default();
    config.y = y;
    config.count = POINTS;
    config.shapes = SHAPES;
    deburr_curve *curve;
    size_t bytes = 0;
    deburr_curve_size(&bytes, &config);
    if (!expect(deburr_curve_create(&curve, &config) == DEBURR_OK, "deburr_curve_create failed"))
        return;
    const float *want = played(curve, in, FRAMES);
    deburr_curve_destroy(curve);
    for (size_t offset = 0; offset <= ALIGNMENTS; offset++) {
        size_t total = bytes + 2 * ALIGNMENTS, touched = 0;
        unsigned char *memory = memset(buffer(total, 1), CANARY, total);
        float *copy = memcpy(floats(POINTS * SHAPES), y, POINTS * SHAPES * sizeof *y);
        config.y = copy;
        expect(deburr_curve_init(&curve, &config, memory + offset, bytes - 1) ==
                       DEBURR_ERROR_MEMORY &&
                   !curve,
               "one byte short at offset %zu", offset);
        if (!expect(deburr_curve_init(&curve, &config, memory + offset, bytes) == DEBURR_OK,
                    "refused at offset %zu", offset))
            return;
        memset(copy, 0xff, POINTS * SHAPES * sizeof *y); /* the curve may not keep the points */
        deburr_curve_destroy(curve);                     /* must do nothing */
        expect_bits("the caller's memory against the heap", in, played(curve, in, FRAMES), want,
                    FRAMES);
        for (size_t i = 0; i < total; i++)
            touched += (i < offset || i >= offset + bytes) && memory[i] != CANARY;
        expect(!touched, "at offset %zu, it wrote outside its memory", offset);
    }
}

static void expect_method(const char *what, const deburr_curve_config *drawn, deburr_method id,
                          deburr_status want) {
    deburr_config config = deburr_config_default();
    config.curve = curve_open(drawn);
    config.method = id;
    config.order = 1;
    deburr_status got = deburr_size(NULL, &config);
    expect(got == want, "%s with %s: %s", what, deburr_method_name((int)id), deburr_strerror(got));
}

static void expect_unsuited_methods(noise *source) {
    for (size_t i = 0; i < curve_count; i++) {
        deburr_curve_config drawn = drawing_config(&curves[i], source);
        bool has_slope = !isnan(drawing_shaper(0).formula.slope);
        expect_method(curves[i].name, &drawn, DEBURR_METHOD_FLAT_SIMPLE,
                      has_slope ? DEBURR_OK : DEBURR_ERROR_NO_SLOPE);
    }
    deburr_curve_config drawn = good_config();
    drawn.y = FLOATS(-1, 0, 1, 0, 0, 1);
    drawn.count = 3;
    expect_method("hard clip", &drawn, DEBURR_METHOD_BLAMP, DEBURR_ERROR_NOT_A_CLIPPER);
    drawn.shapes = 2;
    expect_method("a knob that ends in a rectifier", &drawn, DEBURR_METHOD_FLAT_SIMPLE,
                  DEBURR_ERROR_NO_SLOPE);
}

void check_curve_config(const trial *t) {
    deburr_curve_config c = deburr_curve_config_default();
    expect(c.size == sizeof c && !c.x && !c.y && !c.count && c.low == -1 && c.high == 1 &&
               c.outside == DEBURR_OUTSIDE_HOLD && c.interpolation == DEBURR_INTERPOLATION_LINEAR &&
               !c.function && !c.context && c.shapes == 1,
           "the defaults are not those documented");
    expect_refusals(t->noise);
    expect_no_overrun();
    expect_any_alignment(t->noise);
    expect_unsuited_methods(t->noise);
}
