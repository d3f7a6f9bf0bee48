/* Runs that are timed within the benchmark's own process, so that its devices are opened once. They
 * give a rate, and so need not finish: a card and one core can be compared on the same problem. */
#pragma once

#include "bench/harness/harness.h"

typedef struct {
    pd_computation *compute; /* of a degree or a volume, by cells */
    const pd_problem *problem;
    const char *expected; /* of a run that finishes, as for time_polydeg */
    double seconds;       /* from its first cells on, after which it is stopped; 0 for never */
    double warm_up;       /* if positive, the first seconds of those, which the rate leaves out */
    bool may_fail; /* a backend's failure then gives no rate, and does not end the benchmark */
} timed_call;

/* NaN where nothing was measured. */
typedef struct {
    double cells_per_second;
    double seconds; /* without the set-up; NaN also if the run was stopped */
} cell_rate;

#define NO_RATE ((cell_rate){NAN, NAN})

/* `flags` are as on the command line. A run that finishes is repeated, up to three times in all,
 * while its seconds last; this is the median. Its result becomes the answer. */
cell_rate rate_call(bench *self, timed_call call, const char *flags, ...) PD_PRINTF(3);
/* The options of the settings and these flags, with the benchmark's devices. The caller frees them.
 */
pd_options *library_options(bench *self, const char *flags);
/* The caller frees it. NULL once the benchmark has failed. */
pd_problem *master_space_of(bench *self, const char *size);

/* Opens the benchmark's devices. Unless the user named them, it drops those that do not open, and
 * those that are no GPUs where some are. */
void open_devices(bench *self);
/* The flags for the first `count` of them, with no thread beside. */
const char *on_devices(const bench *self, size_t count, char flags[static 256]);
