/* Lifts the polytope's whole points, and asks the backend for its walk. */
#include "core/volume/walk/plan.h"

pd_status pd_plan_walk(pd_arena *arena, const pd_volume_task *task, bool recording,
                       pd_planned_walk *plan, pd_error *error) {
    pd_backend *backend = task->backend;
    plan->configuration = PD_NEW(arena, pd_configuration, 1);
    PD_ARENA_OK(arena, error);
    PD_TRY(pd_dilate(task->polytope, &plan->whole, error));
    PD_TRY(pd_configure(arena, backend->runner, plan->whole->own.numerators, task->seed,
                        task->lifting_range, plan->configuration, error));
    return backend->plan_walk(backend, arena, plan->configuration, recording, &plan->search, error);
}

void pd_report_walk(const pd_planned_walk *plan, const pd_tally *tally, pd_volume_result *result) {
    pd_set_volume(result, plan->whole, pd_constant_of(&tally->sum), plan->configuration->index);
    fmpz_set_ui(&result->cells, tally->cells);
    result->host_cells = tally->host_cells;
}
