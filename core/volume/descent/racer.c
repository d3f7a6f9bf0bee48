/* Neither the double description nor the descent can tell how long it will take. */
#include "core/volume/descent/racer.h"

#include "core/base/machine.h"
#include "core/polytope/boundary.h"
#include "core/volume/descent/cloud.h"
#include "core/volume/descent/faces.h"

#include <math.h>

typedef struct {
    pd_volume_racer base;
    pd_polytope *whole; /* whose faces are taken; NULL until the descent has begun */
    double hull_seconds;
    pd_descent descent;
    pd_tally tally;
} face_racer;

static void clear_racer(void *racer) {
    pd_tally_clear(&((face_racer *)racer)->tally);
}

static pd_status run(pd_racer *racer, pd_error *error) {
    face_racer *self = (face_racer *)racer;
    const pd_volume_task *task = pd_task_of(&self->base);
    PD_TRY(pd_find_facets(task->polytope, error));
    self->hull_seconds = pd_own_time(racer);

    pd_polytope *whole;
    pd_search search;
    PD_TRY(pd_dilate(task->polytope, &whole, error));
    PD_TRY(pd_begin_descent(pd_race_of(&self->base)->arena, whole, pd_memory_limit(task->memory),
                            &self->descent, &search, &self->tally, error));
    self->whole = whole;
    return task->backend->runner->run(task->backend->runner, &search, &self->tally, error);
}

static double expect_cells(const pd_volume_racer *racer) {
    const face_racer *self = (const face_racer *)racer;
    return self->whole ? 2 * pd_most_cells_so_far(self->descent.sums) : 0;
}

static double outlook(const pd_racer *racer) {
    const face_racer *self = (const face_racer *)racer;
    const pd_polytope *polytope = pd_task_of(&self->base)->polytope;
    if (!polytope->facets) /* the faces will take at least as long as all the facets */
        return racer->spent * (2 * pd_facet_time_ahead(polytope) + 1);

    /* The cells that it shows put the walk off, but not `signed`, which gets the benefit of the
     * doubt. */
    double multiple =
        polytope->constraints ? fmax(2, 1 / sqrt(self->descent.share_done + 1.0 / 64)) : 2;
    return multiple * (racer->spent - self->hull_seconds);
}

static void conclude(pd_volume_racer *racer, pd_volume_result *result) {
    face_racer *self = (face_racer *)racer;
    if (!self->whole)
        return;
    pd_abandon_descent(&self->descent, &self->tally);
    pd_set_volume(result, self->whole, &self->descent.sums->volume, self->whole->facets->index);
    fmpz_set(&result->cells, &self->descent.sums->cells);
}

static pd_status enter_faces(pd_volume_race *race, pd_error *error) {
    face_racer *self = PD_OWNED(race->arena, face_racer, 1, clear_racer);
    PD_ARENA_OK(race->arena, error);
    self->base = (pd_volume_racer){{run, outlook}, &pd_descent_method, expect_cells, conclude};
    pd_enter_race(&race->race, &self->base.racer);
    return PD_OK;
}

pd_status pd_enter_descent(pd_volume_race *race, pd_error *error) {
    const pd_polytope *polytope = race->task->polytope;
    if (!race->race.count && pd_has_many_points(polytope))
        race->race.head_start = pd_head_start_for_many_points(polytope);
    if (!pd_is_cloud(polytope)) {
        PD_TRY(enter_faces(race, error));
        return pd_may_have_boundary(polytope) ? pd_enter_cloud(race, error) : PD_OK;
    }
    PD_TRY(pd_enter_cloud(race, error));
    return enter_faces(race, error);
}
