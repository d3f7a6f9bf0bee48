/* Several ways to one volume take turns, each keeping its work, until one is done.
 *
 * The turn goes to the racer that expects to need least. One that cannot tell says a multiple of
 * what it has spent, and so gets a fixed share of what the best estimate needs. All work is
 * counted, in nanoseconds of a nominal core, and never timed, so that a run repeats. */
#pragma once

#include "core/volume/method.h"

typedef struct pd_racer pd_racer;
struct pd_racer {
    const pd_volume_method *method;
    double spent;
    double cells; /* that it has shown a triangulation to have, at least */
    bool is_done;
    /* The work that it expects still to need, given the most cells that any racer has shown. */
    double (*outlook)(const pd_racer *racer, double cells);
    pd_status (*advance)(pd_racer *racer, double budget, pd_error *error);
    /* Sets the volume and the cells, or if it is not done lower bounds of them. Its last call. */
    void (*conclude)(pd_racer *racer, pd_volume_result *result);
};

pd_status pd_race(const pd_racers *racers, const pd_volume_task *task, pd_volume_result *result,
                  pd_error *error);

/* A search that can be run a piece at a time. */
typedef struct {
    pd_arena *arena;
    pd_search search;
    pd_outcome *outcome; /* its tally is that of the search */
    pd_worker *own_worker;
} pd_sliced_search;

/* For about this much work, of which a step takes `step_cost`. A short slice, and any slice for one
 * thread, runs on the caller's with a worker that is kept. */
pd_status pd_run_slice(const pd_runner *runner, pd_sliced_search *sliced, double budget,
                       double step_cost, pd_error *error);
