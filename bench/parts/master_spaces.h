/* Master spaces with known degrees, and the choice of one that fits a time. */
#pragma once

#include "bench/harness/calls.h"

typedef struct {
    const char *size, *degree;
} master_space;

/* Runs the command `degree` on it, and checks the answer. */
timing time_degree(bench *self, master_space space, const char *flags, ...) PD_PRINTF(3);
/* The same within this process, for at most these seconds. Without a degree any answer passes, and
 * so does a backend that cannot run. */
cell_rate rate_degree(bench *self, master_space space, double seconds, const char *flags, ...)
    PD_PRINTF(4);

/* For each of so many runs, if together they are to keep to `--fit`. */
double seconds_for_each(const bench *self, int runs);
/* The largest, from 3x4 up to `largest`, that the method finishes on the benchmark's first device
 * within these seconds. A small one would leave a card mostly idle. */
master_space fit_master_space(bench *self, const char *method, const char *largest, double seconds);
/* Records it in the current table, so that a report can mark tables of different problems. */
void name_problem(bench *self, const char *name);
