/* `descent`: the facets by double description and then the faces, in a race with Quickhull. */
#include "core/volume/descent/racer.h"
#include "core/volume/split.h"

static pd_status enter(pd_volume_race *race, pd_error *error) {
    PD_TRY(pd_enter_descent(race, error));
    return pd_enter_split(race, error);
}

static pd_status run(pd_arena *arena, const pd_volume_task *task, pd_volume_result *result,
                     pd_error *error) {
    result->has_cells = true;
    return task->polytope->dimension < 0 ? PD_OK
                                         : pd_race_for_volume(arena, task, enter, result, error);
}

const pd_volume_method pd_descent_method = {
    .name = "descent", .abilities = PD_ANY_POLYTOPE | PD_PROVES, .run = run};
