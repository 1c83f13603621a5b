#include "trig.h"

deburr_complex deburr_phasor(double angle) {
    deburr_complex sum = {1, 0};
    for (int n = 28; n > 0; --n) {
        const double re = 1 - sum.im * angle / n;
        sum.im = sum.re * angle / n;
        sum.re = re;
    }
    return sum;
}
