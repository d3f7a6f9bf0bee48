/* `signed`: the cells of the dual by the walk, in a race with Quickhull. */
#include "core/volume/signed/polar.h"
#include "core/volume/signed/racer.h"

static pd_status enter(pd_volume_race *race, pd_error *error) {
    PD_TRY(pd_enter_signed(race, error));
    return pd_enter_polar(race, error);
}

static pd_status run(pd_arena *arena, const pd_volume_task *task, pd_volume_result *result,
                     pd_error *error) {
    result->has_cells = result->has_lower_bound = true;
    if (task->polytope->dimension > 0)
        return pd_race_for_volume(arena, task, enter, result, error);
    fmpz_set_ui(&result->cells, task->polytope->dimension == 0);
    fmpq_set_ui(&result->volume, task->polytope->dimension == 0, 1);
    return PD_OK;
}

const pd_volume_method pd_signed_method = {
    .name = "signed", .abilities = PD_ANY_POLYTOPE | PD_TAKES_INEQUALITIES, .run = run};
