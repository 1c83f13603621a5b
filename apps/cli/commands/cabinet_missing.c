#include "cabinet.h"
#include "cli/report.h"

bool cabinet_open(struct amp_config *config, const char *path, const char *output_path) {
    (void)config;
    (void)output_path;
    report_error("cannot use '%s': --cabinet needs KISS FFT and libsoxr, which this build lacks; "
                 "install libkissfft-dev and libsoxr-dev, then configure and build again",
                 path);
    return false;
}

void cabinet_close(const struct amp_cabinet *cabinet) {
    (void)cabinet;
}
