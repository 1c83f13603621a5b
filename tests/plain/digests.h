#ifndef DEBURR_TESTS_DIGESTS_H
#define DEBURR_TESTS_DIGESTS_H

#include "runner.h"

/* Prints a line for each kernel, with a hash of what it makes of a scene on `s->isa`. */
void print_digests(const settings *s);

#endif
