/* Prints the description and the curve of each shaper in a bundle, in the format of host.c. */
#include <deburr.h>

#include <stdio.h>

int main(void) {
    static const float x[] = {-40.3f, -2.7f, -1.1f, -0.6f, -0.2f, 0.1f, 0.4f, 0.8f, 1.3f, 3.1f, 25};
    enum { COUNT = sizeof x / sizeof *x };
    deburr_config config = deburr_config_default();
    config.order = 0;
    config.oversample = 1;
    for (size_t shaper = 0; (config.shaper = deburr_shaper_name(shaper)); shaper++) {
        deburr *d;
        float y[COUNT];
        if (deburr_create(&d, &config) != DEBURR_OK)
            return 1;
        deburr_process_mono(d, x, y, COUNT);
        deburr_destroy(d);
        printf("%s description\t%s\n", config.shaper, deburr_shaper_description(shaper));
        printf("%s\t~", config.shaper);
        for (size_t i = 0; i < COUNT; i++)
            printf(" %.6f", y[i]);
        printf("\n");
    }
    return 0;
}
