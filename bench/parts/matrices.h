/* Matrices whose Smith forms are hard, for the benchmark `snf`. */
#pragma once

#include "bench/harness/harness.h"

/* Adds a table beside PARI. */
void compare_dense_smith_forms(bench *self);
