/* The degrees against which the long benchmarks check their answers. */
#pragma once

#include "bench/harness/harness.h"

/* The degree of the master space `size` by the count of trees, in `room`. Not timed. */
const char *degree_by_trees(bench *self, const char *size, char room[static 128]);
