/* Makes two curves in its own memory and plays them, with no C library. Returns 0 if all is well.
 */
#include "deburr_curve.h"

static double square(double x, double shape, void *context) {
    (void)shape, (void)context;
    return x * x;
}

/* Whether the mean of the curve from 0 to 1 is `want`. */
static bool has_mean(const deburr_curve_config *drawn, float want) {
    static char curve_memory[4096], memory[16384];
    deburr_curve *curve;
    deburr *d;
    deburr_config config;
    deburr_config_init(&config, sizeof config);
    config.order = config.oversample = 1;
    if (deburr_curve_init(&curve, drawn, curve_memory, sizeof curve_memory) != DEBURR_OK)
        return false;
    config.curve = curve;
    if (deburr_init(&d, &config, memory, sizeof memory) != DEBURR_OK)
        return false;
    float y = 1;
    deburr_process_mono(d, &y, &y, 1);
    return y > want - 1e-6f && y < want + 1e-6f;
}

int main(void) {
    static const float clip[] = {-1, -1, 0, 1, 1};
    deburr_curve_config drawn;
    deburr_curve_config_init(&drawn, sizeof drawn);
    drawn.y = clip;
    drawn.count = 5;
    if (!has_mean(&drawn, 0.75f))
        return 1;
    drawn.function = square;
    return has_mean(&drawn, 1.0f / 3) ? 0 : 2;
}
