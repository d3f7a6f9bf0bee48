/* `auto`: a race between all the methods that enter one. */
#include "core/volume/methods.h"
#include "core/volume/vertex_racer.h"

extern const pd_volume_method pd_walk_method;

/* Those that start from what the polytope has: its points, or else its inequalities. */
static pd_status enter_all(pd_arena *arena, const pd_volume_task *task, pd_racers *racers,
                           pd_error *error) {
    const pd_volume_method *method;
    for (size_t k = 0; (method = pd_volume_method_at(k)); k++)
        if (method->enter &&
            !(method->abilities & PD_TAKES_INEQUALITIES) == pd_has_points(task->polytope))
            PD_TRY(method->enter(arena, task, racers, error));
    return PD_OK;
}

static pd_status run(pd_arena *arena, const pd_volume_task *task, pd_volume_result *result,
                     pd_error *error) {
    if (task->polytope->dimension < 0) {
        result->method = &pd_walk_method;
        return pd_walk_method.run(arena, task, result, error);
    }
    pd_racers *racers = PD_NEW_ARRAY(arena, pd_racers);
    PD_ARENA_OK(arena, error);
    PD_TRY(enter_all(arena, task, racers, error));
    if (!pd_has_points(task->polytope))
        PD_TRY(pd_enter_vertices(arena, task, racers->items[0]->method, enter_all, racers, error));
    return pd_race(racers, task, result, error);
}

const pd_volume_method pd_auto_method = {.name = "auto",
                                         .abilities = PD_ANY_POLYTOPE | PD_SPLITS_FREE_SUMS |
                                                      PD_TAKES_INEQUALITIES | PD_PROVES,
                                         .run = run};
