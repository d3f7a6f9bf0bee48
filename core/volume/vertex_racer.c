/* A racer that never finishes, but enters others in its place. */
#include "core/volume/vertex_racer.h"

#include "core/polytope/vertices.h"

#include <math.h>

typedef struct {
    pd_racer racer;
    pd_vertices vertices;
    pd_volume_task task;
    pd_race_entry *enter;
    pd_racers *racers;
} vertex_racer;

static double outlook(const pd_racer *racer, double cells) {
    (void)cells;
    const vertex_racer *self = (const vertex_racer *)racer;
    return self->vertices.hull ? INFINITY : pd_vertex_work_ahead(&self->vertices);
}

static pd_status advance(pd_racer *racer, double budget, pd_error *error) {
    vertex_racer *self = (vertex_racer *)racer;
    const pd_polytope *polytope = &self->vertices.polytope;
    PD_TRY(pd_advance_vertices(&self->vertices, budget, error));
    racer->spent = self->vertices.work;
    if (!self->vertices.hull)
        return PD_OK;

    self->task.inequalities = NULL;
    self->task.points = polytope->span.coordinates;
    self->task.hull = self->vertices.hull;
    self->task.bits = (double)labs(fmpz_mat_max_bits(self->task.points));
    size_t first = self->racers->count;
    PD_TRY(self->enter(self->vertices.arena, &self->task, self->racers, error));
    for (size_t k = first; k < self->racers->count; k++)
        self->racers->items[k]->scale = polytope->scale;
    return PD_OK;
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
        .task = *task,
        .enter = enter,
        .racers = racers};
    PD_TRY(pd_begin_vertices(arena, task->backend->runner, task->inequalities, &self->vertices,
                             error));
    PD_ALLOCATED(PD_PUSH(racers, &self->racer), error);
    return PD_OK;
}
