/* The curves that are made at run time, as further rows of the table of kernels. */
#ifndef DEBURR_TESTS_CURVES_H
#define DEBURR_TESTS_CURVES_H

#include "drawings.h"
#include "table.h"

extern const drawing curves[];
extern const size_t curve_count;

/* Lives until buffers_release(), in memory that starts as garbage. */
const deburr_curve *curve_open(const deburr_curve_config *config);

/* The rows of one curve, as table_rows gives a shaper's, with the knob at 0. They have every order
 * of ADAA at factor 1; all other configs are dealt out among the curves. They last until the next
 * call, or until another curve is drawn. */
const kernel *curve_rows(size_t index, uint64_t seed, deburr_isa only, bool brief, size_t *count);

#endif
