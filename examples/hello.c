#include <deburr.h>
#include <stdio.h>

int main(void) {
    float block[256] = {0.5f};                      /* one click */
    deburr_config config = deburr_config_default(); /* tanh, order 2, 4x */
    deburr *d;
    if (deburr_create(&d, &config) != DEBURR_OK)
        return 1;
    deburr_set(d, DEBURR_DRIVE, 10.0f);
    deburr_process_mono(d, block, block, 256);
    printf("%s: %.2f\n", deburr_kernel_name(d), block[(int)deburr_latency(d)]);
    deburr_destroy(d);
}
