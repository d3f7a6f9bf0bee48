/* The two methods that list the cells of a regular triangulation: `walk` and `graph`. */
#include "core/volume/method.h"
#include "core/base/machine.h"
#include "core/search/fingerprint.h"
#include "core/triangulation/estimate.h"
#include "core/volume/estimate_limit.h"
#include "core/volume/walk/plan.h"

typedef pd_status enumerator(const pd_volume_task *task, const pd_configuration *configuration,
                             pd_search *search, pd_tally *tally, pd_error *error);

static pd_status walk(const pd_volume_task *task, const pd_configuration *configuration,
                      pd_search *search, pd_tally *tally, pd_error *error) {
    pd_share_search(task->backend->runner, search, configuration->points, configuration->lifting,
                    0);
    bool have_joined;
    PD_TRY(task->backend->await_gpus(task->backend, search, tally, &have_joined, error));
    return task->backend->run_walk(task->backend, search, tally, error);
}

static pd_status explore(const pd_volume_task *task, const pd_configuration *configuration,
                         pd_search *search, pd_tally *tally, pd_error *error) {
    tally->jobs.count = 0; /* it finds its own first cells */
    return task->backend->explore_graph(task->backend, configuration, search, tally, error);
}

static pd_status enumerate(pd_arena *arena, const pd_volume_task *task, enumerator *find_cells,
                           pd_volume_result *result, pd_error *error) {
    pd_run_files *files = task->files;
    pd_tally *tally = PD_OWNED(arena, pd_tally, 1, pd_tally_clear);
    PD_ARENA_OK(arena, error);
    pd_planned_walk plan = {0};
    result->has_lower_bound = true;
    if (task->polytope->dimension >= 0)
        PD_TRY(pd_plan_walk(arena, task, pd_run_files_want_cells(files), &plan, error));
    const pd_configuration *configuration = plan.configuration;
    if (configuration) {
        files->state.configuration = configuration;
        pd_run_files_attach(files, &plan.search);
    }
    PD_TRY(task->backend->open_devices(task->backend, find_cells == explore, error));
    if (task->backend->runner->is_helper && configuration)
        return find_cells(task, configuration, &plan.search, tally, error);

    PD_TRY(pd_run_files_begin(arena, task->claims, files, tally, error));
    result->setup_ended = pd_seconds();
    result->has_cells = true;
    if (configuration) {
        pd_status status = find_cells(task, configuration, &plan.search, tally, error);
        pd_report_walk(&plan, tally, result);
        PD_TRY(status);
    }
    return pd_run_files_finish(files, tally, error);
}

static pd_status run_walk(pd_arena *arena, const pd_volume_task *task, pd_volume_result *result,
                          pd_error *error) {
    return enumerate(arena, task, walk, result, error);
}

static pd_status run_graph(pd_arena *arena, const pd_volume_task *task, pd_volume_result *result,
                           pd_error *error) {
    return enumerate(arena, task, explore, result, error);
}

/* Takes about a second. Gives the exact volume if a part of that is enough for the whole walk. The
 * result comes with a lower bound, which stays if there is no estimate. */
static pd_status estimate_walk(pd_arena *arena, const pd_volume_task *task,
                               pd_volume_result *result, pd_error *error) {
    enum { TRIAL_WORK = 30000000 };
    pd_outcome *outcome = PD_OWNED(arena, pd_outcome, 1, pd_outcome_clear);
    pd_estimate *estimate = PD_OWNED(arena, pd_estimate, 1, pd_estimate_clear);
    pd_planned_walk plan;
    pd_worker *worker;
    PD_TRY(pd_prepare_estimate(task->polytope, error));
    PD_TRY(pd_plan_walk(arena, task, false, &plan, error));
    PD_TRY(plan.search.create_worker(plan.search.context, 0, arena, &worker, error));
    const pd_configuration *configuration = plan.configuration;

    const pd_dictionary *root = &configuration->root;
    uint64_t work_per_cell =
        (uint64_t)(root->size * root->rows + 50) * (1 + fmpz_bits(root->determinant) / 16);
    PD_TRY(pd_push_first_cell(configuration, &outcome->tally.jobs, error));
    PD_TRY(worker->run(worker, 1 + TRIAL_WORK / work_per_cell, outcome, error));
    if (!outcome->tally.jobs.count) {
        pd_set_volume(result, plan.whole, pd_constant_of(&outcome->tally.sum),
                      configuration->index);
        return PD_OK;
    }

    PD_TRY(
        pd_estimate_volume(task->backend->runner, configuration, task->seed, 1.5, estimate, error));
    pd_volume_result sampled = PD_NO_VOLUME;
    pd_set_volume(&sampled, plan.whole, &estimate->volume, &(fmpz){1});
    const bool is_supported =
        estimate->is_supported && fmpq_cmp(&sampled.volume, &result->volume) >= 0;
    if (is_supported)
        fmpq_swap(&sampled.volume, &result->volume);
    pd_volume_result_clear(&sampled);
    if (!is_supported)
        return PD_FAIL(error, PD_INCOMPLETE, PD_NO_ESTIMATE);
    fmpq *deviation = &result->standard_error;
    fmpq_set_fmpz_frac(deviation, &estimate->standard_error, plan.whole->unit);
    if (pd_has_lattice_points(task->polytope)) { /* whose volume is whole */
        fmpz_cdiv_q(fmpq_numref(deviation), fmpq_numref(deviation), fmpq_denref(deviation));
        fmpz_one(fmpq_denref(deviation));
    }
    return PD_OK;
}

const pd_volume_method pd_walk_method = {
    .name = "walk",
    .abilities = PD_ANY_POLYTOPE | PD_LISTS_CELLS | PD_PROVES | PD_CHECKPOINTS | PD_ON_DEVICES |
                 PD_ON_RANKS | PD_ESTIMATES | PD_TAKES_TUNING,
    .run = run_walk,
    .estimate = estimate_walk,
};

const pd_volume_method pd_graph_method = {
    .name = "graph",
    .abilities = PD_ANY_POLYTOPE | PD_LISTS_CELLS | PD_PROVES | PD_ON_DEVICES |
                 PD_IN_FLOATING_POINT | PD_TAKES_TUNING,
    .run = run_graph,
};
