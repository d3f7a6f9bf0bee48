/* `auto`: a race between the walk, descent and `signed`. */
#include "core/base/machine.h"
#include "core/polytope/boundary.h"
#include "core/volume/descent/racer.h"
#include "core/volume/signed/polar.h"
#include "core/volume/signed/racer.h"
#include "core/volume/split.h"
#include "core/volume/walk/racer.h"

/* The first has the first turn, which is all that a small polytope takes. */
static pd_status enter_for_points(pd_volume_race *race, pd_error *error) {
    const pd_polytope *polytope = race->task->polytope;
    if (!pd_has_many_points(polytope))
        PD_TRY(pd_enter_walk(race, error));
    PD_TRY(pd_enter_descent(race, error));
    if (pd_has_many_points(polytope))
        PD_TRY(pd_enter_walk(race, error));
    return pd_enter_split(race, error);
}

/* It never wins: once it has the vertices, the methods that need them take its place. */
static pd_status find_vertices(pd_racer *racer, pd_error *error) {
    pd_volume_race *race = (pd_volume_race *)racer->race;
    PD_TRY(pd_find_facets(race->task->polytope, error));
    PD_TRY(enter_for_points(race, error));
    return pd_leave_race(racer);
}

/* A method must then still measure them. */
static double outlook_of_vertices(const pd_racer *racer) {
    return 2 * racer->spent * pd_facet_time_ahead(((pd_volume_race *)racer->race)->task->polytope);
}

static pd_status enter(pd_volume_race *race, pd_error *error) {
    if (pd_has_points(race->task->polytope))
        return enter_for_points(race, error);
    pd_volume_racer *vertices = PD_NEW(race->arena, pd_volume_racer, 1);
    PD_TRY(pd_enter_signed(race, error));
    PD_TRY(pd_enter_polar(race, error));
    *vertices = (pd_volume_racer){{find_vertices, outlook_of_vertices}, &pd_descent_method};
    pd_enter_race(&race->race, &vertices->racer);
    return pd_enter_split(race, error);
}

static pd_status run(pd_arena *arena, const pd_volume_task *task, pd_volume_result *result,
                     pd_error *error) {
    if (task->polytope->dimension >= 0)
        return pd_race_for_volume(arena, task, enter, result, error);
    result->method = &pd_walk_method;
    return pd_walk_method.run(arena, task, result, error);
}

/* The race has the first part of the second. Its lower bound then stays in the result. */
static pd_status estimate(pd_arena *arena, const pd_volume_task *task, pd_volume_result *result,
                          pd_error *error) {
    pd_volume_task exact = *task;
    exact.estimate = false;
    exact.race_ends_at = pd_seconds() + 0.5;
    pd_status status = run(arena, &exact, result, error);
    result->has_cells = false;
    if (!result->is_out_of_time)
        return status;
    result->method = &pd_walk_method;
    return pd_walk_method.estimate(arena, task, result, error);
}

const pd_volume_method pd_auto_method = {.name = "auto",
                                         .abilities = PD_ANY_POLYTOPE | PD_TAKES_INEQUALITIES |
                                                      PD_PROVES | PD_ESTIMATES,
                                         .run = run,
                                         .estimate = estimate};
