/* `descent`: the facets by double description and then the faces, in a race with Quickhull. */
#include "core/base/machine.h"
#include "core/base/vector.h"
#include "core/polytope/boundary.h"
#include "core/volume/descent/cloud.h"
#include "core/volume/descent/faces.h"

#include <math.h>

extern const pd_volume_method pd_descent_method;

typedef struct {
    pd_racer racer;
    const pd_volume_task *task;
    pd_polytope *whole; /* whose faces are taken; NULL until the descent has begun */
    pd_descent descent;
    pd_sliced_search faces;
} face_racer;

/* Of the values of all forms on all vertices, which must first be made whole. */
static double cost_of_beginning(const pd_polytope *polytope) {
    const pd_facets *facets = polytope->facets;
    double vertices = facets->incidence->points, length = facets->forms.length;
    double dilation = polytope->own.denominators ? pd_product_cost(polytope->moved.bits) : 0;
    return vertices * length * (8.0 / 3 * facets->forms.facets + 10 * length * dilation);
}

static double outlook(const pd_racer *racer, double cells) {
    (void)cells;
    const face_racer *self = (const face_racer *)racer;
    const pd_polytope *polytope = self->task->polytope;
    if (!polytope->facets)
        return pd_facet_work_ahead(polytope);

    /* The cells that it shows put the walk off, but not `signed`, which gets the benefit of the
     * doubt. */
    double multiple =
        polytope->constraints ? fmax(2, 1 / sqrt(self->descent.share_done + 1.0 / 64)) : 2;
    return fmax(multiple * self->descent.work, cost_of_beginning(polytope));
}

static pd_status begin_faces(face_racer *self, pd_error *error) {
    uint64_t memory = pd_memory_limit(self->task->memory);
    pd_polytope *whole;
    PD_TRY(pd_dilate(self->task->polytope, &whole, error));
    PD_TRY(pd_begin_descent(self->faces.arena, whole, memory, &self->descent, &self->faces.search,
                            &self->faces.outcome->tally, error));
    self->whole = whole;
    return PD_OK;
}

static pd_status advance(pd_racer *racer, double budget, pd_error *error) {
    face_racer *self = (face_racer *)racer;
    pd_polytope *polytope = self->task->polytope;
    const pd_tally *tally = &self->faces.outcome->tally;
    if (!polytope->facets) {
        PD_TRY(pd_advance_facets(polytope, budget, error));
    } else if (!self->whole) {
        PD_TRY(begin_faces(self, error));
    } else {
        double step_cost = (self->descent.work + 1000) / ((double)tally->steps + 1);
        PD_TRY(pd_run_slice(self->task->backend->runner, &self->faces, budget, step_cost, error));
        racer->is_done = !tally->jobs.count;
        racer->cells = pd_most_cells_so_far(self->descent.sums);
    }
    racer->spent = (polytope->constraints ? 0 : pd_facet_work(polytope)) + self->descent.work;
    return PD_OK;
}

static void conclude(pd_racer *racer, pd_volume_result *result) {
    face_racer *self = (face_racer *)racer;
    if (!self->whole)
        return;
    pd_abandon_descent(&self->descent, &self->faces.outcome->tally);
    pd_set_volume(result, self->whole, &self->descent.sums->volume, self->whole->facets->index);
    fmpz_set(&result->cells, &self->descent.sums->cells);
}

static pd_status enter(pd_arena *arena, const pd_volume_task *task, pd_racers *racers,
                       pd_error *error) {
    face_racer *self = PD_NEW(arena, face_racer, 1);
    pd_outcome *outcome = PD_OWNED(arena, pd_outcome, 1, pd_outcome_clear);
    PD_ARENA_OK(arena, error);
    *self = (face_racer){.racer = {.method = &pd_descent_method,
                                   .outlook = outlook,
                                   .advance = advance,
                                   .conclude = conclude},
                         .task = task,
                         .faces = {.arena = arena, .outcome = outcome}};
    if (pd_may_have_boundary(task->polytope))
        PD_TRY(pd_enter_cloud(arena, task, &pd_descent_method, racers, error));
    PD_ALLOCATED(PD_PUSH(racers, &self->racer), error);
    return PD_OK;
}

static pd_status run(pd_arena *arena, const pd_volume_task *task, pd_volume_result *result,
                     pd_error *error) {
    pd_racers *racers = PD_NEW_ARRAY(arena, pd_racers);
    PD_ARENA_OK(arena, error);
    result->has_cells = true;
    if (task->polytope->dimension < 0)
        return PD_OK;
    PD_TRY(enter(arena, task, racers, error));
    return pd_race(racers, task, result, error);
}

const pd_volume_method pd_descent_method = {.name = "descent",
                                            .abilities =
                                                PD_ANY_POLYTOPE | PD_SPLITS_FREE_SUMS | PD_PROVES,
                                            .run = run,
                                            .enter = enter};
