/* A host with no C library. */
#include <deburr.h>

void reset_handler(void);

void reset_handler(void) {
    static char memory[16384];
    static float block[32];
    const deburr_config config = deburr_config_default();
    deburr *d;
    if (deburr_init(&d, &config, memory, sizeof memory) == DEBURR_OK)
        for (;;)
            deburr_process_mono(d, block, block, 32);
}
