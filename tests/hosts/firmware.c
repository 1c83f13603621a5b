/* A host with no C library, but for the two functions that compilers may call anywhere. */
#include <deburr.h>

void *memcpy(void *to, const void *from, size_t size);
void *memset(void *to, int value, size_t size);
void reset_handler(void);

void *memcpy(void *to, const void *from, size_t size) {
    while (size--)
        ((volatile char *)to)[size] = ((const char *)from)[size];
    return to;
}

void *memset(void *to, int value, size_t size) {
    while (size--)
        ((volatile char *)to)[size] = (char)value;
    return to;
}

void reset_handler(void) {
    static char memory[16384];
    static float block[32];
    const deburr_config config = deburr_config_default();
    deburr *d;
    if (deburr_init(&d, &config, memory, sizeof memory) == DEBURR_OK)
        for (;;)
            deburr_process_mono(d, block, block, 32);
}
