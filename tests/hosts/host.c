/* A host for bundles and installs, as C and as C++: SHAPER ORDER FACTOR ISA, then raw floats from
 * standard input to standard output. The kernel's name goes to standard error. */
#include <deburr.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv) {
    deburr_config config = deburr_config_default();
    if (argc != 5)
        return 2;
    config.shaper = argv[1];
    config.order = (int)strtol(argv[2], NULL, 10);
    config.oversample = (int)strtol(argv[3], NULL, 10);
    for (int isa = 0; deburr_isa_name(isa); isa++)
        if (!strcmp(deburr_isa_name(isa), argv[4]))
            config.isa = (deburr_isa)isa;
    deburr *d;
    deburr_status status = deburr_create(&d, &config);
    fputs(status == DEBURR_OK ? deburr_kernel_name(d) : deburr_strerror(status), stderr);
    if (status != DEBURR_OK)
        return 1;
    deburr_set(d, DEBURR_DRIVE, 4);
    float block[101];
    for (size_t frames; (frames = fread(block, sizeof *block, 101, stdin)) > 0;) {
        deburr_process_mono(d, block, block, frames);
        fwrite(block, sizeof *block, frames, stdout);
    }
    deburr_destroy(d);
    return 0;
}
