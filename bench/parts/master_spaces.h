/* Master spaces with known degrees, and the choice of one that fits a time. */
#pragma once

#include "bench/harness/harness.h"

typedef struct {
    const char *size, *degree;
} master_space;

/* Runs `degree` on it, and checks the answer. */
timing time_degree(bench *self, master_space space, const char *flags, ...) PD_PRINTF(3);

/* On which a benchmark tries its runs, to learn how fast the device is. */
extern const master_space trial_space;
/* The largest on which work that takes `trial_seconds` on the trial space would end within the
 * time of `--fit`. */
master_space fit_master_space(const bench *self, double trial_seconds);
/* Records it in the current table, so that a report can mark tables of different problems. */
void name_problem(bench *self, master_space space);
