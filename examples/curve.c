/* Curves made at run time: one that a player drew, and a formula with a knob. */
#include <deburr_curve.h>
#include <math.h>
#include <stdio.h>

/* A folder: up to 1, down to -1, and round again. */
static deburr_status draw(deburr_curve **curve) {
    static const float x[] = {0, 1, 3, 4}, y[] = {0, 1, -1, 0};
    deburr_curve_config config = deburr_curve_config_default();
    config.x = x;
    config.y = y;
    config.count = 4;
    config.outside = DEBURR_OUTSIDE_REPEAT;
    return deburr_curve_create(curve, &config);
}

static double saturate(double x, double shape, void *context) {
    (void)context;
    return tanh((1 + 3 * shape) * x);
}

static deburr_status fit(deburr_curve **curve) {
    deburr_curve_config config = deburr_curve_config_default();
    config.function = saturate;
    config.low = -8;
    config.high = 8;
    config.shapes = 17;
    return deburr_curve_create(curve, &config);
}

/* Prints what a held input settles to. */
static deburr_status play(const deburr_curve *curve, float shape, float input) {
    enum { FRAMES = 256 };
    deburr_config config = deburr_config_default();
    config.curve = curve;
    deburr *d;
    deburr_status status = deburr_create(&d, &config);
    if (status != DEBURR_OK)
        return status;
    deburr_set(d, DEBURR_SHAPE, shape);
    float audio[FRAMES];
    for (int i = 0; i < FRAMES; i++)
        audio[i] = input;
    deburr_process_mono(d, audio, audio, FRAMES);
    printf("%f\n", audio[FRAMES - 1]);
    deburr_destroy(d);
    return DEBURR_OK;
}

int main(void) {
    deburr_curve *folder = NULL, *saturator = NULL;
    bool failed = draw(&folder) != DEBURR_OK || fit(&saturator) != DEBURR_OK ||
                  play(folder, 0, 2.5f) != DEBURR_OK || play(saturator, 0.4f, 0.25f) != DEBURR_OK;
    deburr_curve_destroy(folder);
    deburr_curve_destroy(saturator);
    return failed;
}
