#include "api/walking.h"

#include "backends/device/walk.h"

#include <math.h>

pd_status pd_plan_walk(pd_call *call, const pd_configuration *configuration, pd_walk_plan *plan) {
    *plan = (pd_walk_plan){.configuration = configuration, .tuning = call->options->tuning, .seed = call->options->seed};
    return pd_choose_vectors(&plan->tuning.vectors, call->error);
}

static pd_status hire(void *context, int index, pd_arena *arena, pd_worker **worker, pd_error *error) {
    const pd_walk_plan *plan = context;
    PD_TRY(pd_hire_cpu_walker(arena, plan->configuration, plan->tuning, plan->recording, worker, error));
    if (index >= plan->fleet.count)
        return PD_OK;
    (*worker)->expendable = true;
    return pd_hire_device_walker(arena, plan->fleet.devices[index], plan->fleet.threads, plan->configuration, plan->recording, *worker, worker, error);
}

static pd_status estimate_with(pd_arena *arena, const pd_walk_plan *plan, double effort, pd_estimate *estimate, pd_error *error) {
    const pd_dictionary *root = &plan->configuration->root;
    double bits = fabs((double)_fmpz_vec_max_bits(root->entries, (slong)root->size * root->rows));
    double per_entry = bits <= 4 && root->rows <= 64 && root->size <= 32 ? 0.4 : bits <= 42 ? 2 : bits <= 115 ? 8 : 25 * pow(1 + bits / 512, 2);
    double nanoseconds = 1500 + per_entry * root->size * root->size * root->rows; /* to load one cell */
    pd_worker *worker;
    PD_TRY(pd_hire_cpu_walker(arena, plan->configuration, plan->tuning, false, &worker, error));
    return pd_estimate_tree(worker, root->basis, root->size, plan->seed, effort * 1e9 / nanoseconds, estimate, error);
}

pd_status pd_estimate_walk(const pd_walk_plan *plan, double effort, pd_estimate *estimate, pd_error *error) {
    PD_RETURN_WITH_ARENA(arena, estimate_with(&arena, plan, effort, estimate, error));
}

static double guess(void *context) {
    const pd_walk_plan *plan = context;
    const pd_dictionary *root = &plan->configuration->root;
    pd_estimate estimate = {0};
    /* Even the smallest sample of a huge dictionary would keep the caller from stopping the run. */
    bool affordable = (double)root->size * root->size * root->rows < 2e5;
    double cells = affordable && pd_estimate_walk(plan, 0.05, &estimate, NULL) == PD_OK ? estimate.cells : 0;
    pd_estimate_clear(&estimate);
    return cells;
}

pd_search pd_walk_search(pd_walk_plan *plan) {
    return (pd_search){.unit = "cells", .job_width = plan->configuration->root.size, .shared = true, .context = plan, .hire = hire, .guess = guess};
}

pd_status pd_run_walk(pd_call *call, pd_walk_plan *plan, pd_search *search, int *backend, pd_tally *tally) {
    const pd_runner *runner = &call->scheduler.runner;
    plan->recording = search->encode != NULL;
    search->workers = plan->fleet.count;
    /* A job that is still running after a while will pay for a GPU's start. */
    if (call->options->backend == PD_BACKEND_AUTO && !call->options->cluster && pd_root_fits_device(plan->configuration) && pd_may_have_gpu()) {
        search->pause_after = call->options->gpu_after;
        PD_TRY(runner->run(runner, search, tally, call->error));
        if (!tally->jobs.count)
            return PD_OK;
        pd_open_gpus(call, backend, &plan->fleet);
        search->pause_after = 0;
        search->workers = FLINT_MAX(runner->threads, plan->fleet.count + 1);
    }
    return runner->run(runner, search, tally, call->error);
}
