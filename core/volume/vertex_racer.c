/* Finds the vertices of a region. Then the methods that need points join the race. */
#include "core/volume/vertex_racer.h"

#include <math.h>

typedef struct {
    pd_racer racer;
    pd_arena *arena;
    const pd_volume_task *task;
    pd_race_entry *enter;
    pd_racers *racers;
} vertex_racer;

static double outlook(const pd_racer *racer, double cells) {
    (void)cells;
    const pd_polytope *polytope = ((const vertex_racer *)racer)->task->polytope;
    return polytope->facets ? INFINITY : pd_facet_work_ahead(polytope);
}

static pd_status advance(pd_racer *racer, double budget, pd_error *error) {
    vertex_racer *self = (vertex_racer *)racer;
    pd_polytope *polytope = self->task->polytope;
    PD_TRY(pd_advance_facets(polytope, budget, error));
    racer->spent = pd_facet_work(polytope);
    return polytope->facets ? self->enter(self->arena, self->task, self->racers, error) : PD_OK;
}

static void conclude(pd_racer *racer, pd_volume_result *result) {
    (void)racer, (void)result;
}

pd_status pd_enter_vertices(pd_arena *arena, const pd_volume_task *task,
                            const pd_volume_method *method, pd_race_entry *enter, pd_racers *racers,
                            pd_error *error) {
    vertex_racer *self = PD_NEW(arena, vertex_racer, 1);
    PD_ARENA_OK(arena, error);
    *self = (vertex_racer){
        .racer = {.method = method, .outlook = outlook, .advance = advance, .conclude = conclude},
        .arena = arena,
        .task = task,
        .enter = enter,
        .racers = racers};
    PD_ALLOCATED(PD_PUSH(racers, &self->racer), error);
    return PD_OK;
}
