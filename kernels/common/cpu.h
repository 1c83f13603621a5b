#ifndef DEBURR_CPU_H
#define DEBURR_CPU_H

#include "kernel.h"

/* Finds the back end for `isa`, or the widest that this CPU runs, as an index into
 * deburr_backends. */
deburr_status deburr_find_backend(deburr_isa isa, int *index);

#endif
