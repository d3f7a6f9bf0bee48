/* `descent`: the facets by double description and then the faces, in a race with Quickhull. */
#include "core/base/machine.h"
#include "core/base/vector.h"
#include "core/lattice/span.h"
#include "core/polytope/orientation.h"
#include "core/volume/descent/cloud.h"
#include "core/volume/descent/faces.h"

#include <math.h>

extern const pd_volume_method pd_descent_method;

typedef struct {
    pd_racer racer;
    const pd_volume_task *task;
    const pd_racer *cloud; /* NULL in too many dimensions */
    fmpz *index;           /* of the lattice that the points generate, in which the hull is taken */
    pd_description *hull;
    pd_descent descent;
    pd_sliced_search faces;
    bool has_faces;
    double setup_cost;
} face_racer;

static double outlook(const pd_racer *racer, double cells) {
    (void)cells;
    const face_racer *self = (const face_racer *)racer;
    if (self->hull && self->hull->is_complete) {
        const pd_description *hull = self->hull;
        double tabulation =
            (double)hull->cone.facets * hull->incidence.points * hull->cone.length / 3;
        /* The cells that it shows put the walk off, but not `signed`, which gets the benefit of the
         * doubt. */
        double multiple =
            self->task->hull ? fmax(2, 1 / sqrt(self->descent.share_done + 1.0 / 64)) : 2;
        return fmax(multiple * self->descent.work, 8 * tabulation);
    }

    /* Facets that are nearly all simplices are for Quickhull. */
    double degeneracy = self->cloud ? pd_degeneracy_of_cloud(self->cloud) : 1;
    double multiple = self->hull ? pd_description_work_ahead(self->hull) : 3;
    return multiple * fmax(racer->spent, self->setup_cost) / fmin(1, 4 * degeneracy);
}

/* In their own lattice, the points of a dilated polytope have the small values of the original. */
static pd_status begin_hull(face_racer *self, pd_error *error) {
    const pd_volume_task *task = self->task;
    pd_arena *arena = self->faces.arena;
    slong count = pd_row_count(task->points), dimension = pd_column_count(task->points);
    fmpz_mat_struct *basis, *vectors = pd_arena_matrix(arena, count, dimension + 1);
    PD_TRY(pd_lattice_basis(arena, task->points, &basis, error));
    pd_diagonal_product(self->index, basis);

    for (slong point = 0; point < count; point++) {
        fmpz *vector = pd_row_at(vectors, point);
        fmpz_one(vector);
        _fmpz_vec_set(vector + 1, pd_row_at(task->points, point), dimension);
        if (!fmpz_is_one(self->index))
            (void)pd_write_in_basis(basis, vector + 1);
    }
    return pd_begin_description(arena, task->backend->runner, vectors,
                                task->given ? task->given : task->points, &self->hull, error);
}

static pd_status begin_faces(face_racer *self, pd_error *error) {
    uint64_t memory = self->task->memory ? self->task->memory : (uint64_t)(pd_memory() / 2);
    if (!self->task->hull)
        PD_TRY(pd_keep_extreme_vectors(self->hull, error));
    PD_TRY(pd_begin_descent(self->faces.arena, self->hull, memory, &self->descent,
                            &self->faces.search, &self->faces.outcome->tally, error));
    self->has_faces = true;
    return PD_OK;
}

static pd_status advance(pd_racer *racer, double budget, pd_error *error) {
    face_racer *self = (face_racer *)racer;
    const pd_tally *tally = &self->faces.outcome->tally;
    if (!self->hull)
        PD_TRY(begin_hull(self, error));

    if (!self->hull->is_complete) {
        PD_TRY(pd_advance_description(self->hull, budget, error));
    } else if (!self->has_faces) {
        PD_TRY(begin_faces(self, error));
    } else {
        double step_cost = (self->descent.work + 1000) / ((double)tally->steps + 1);
        PD_TRY(pd_run_slice(self->task->backend->runner, &self->faces, budget, step_cost, error));
        racer->is_done = !tally->jobs.count;
        racer->cells = pd_most_cells_so_far(self->descent.sums);
    }
    racer->spent = self->setup_cost + self->hull->work + self->descent.work;
    return PD_OK;
}

static void conclude(pd_racer *racer, pd_volume_result *result) {
    face_racer *self = (face_racer *)racer;
    if (!self->has_faces)
        return;
    pd_abandon_descent(&self->descent, &self->faces.outcome->tally);
    fmpz_mul(&result->volume, &self->descent.sums->volume, self->index);
    fmpz_set(&result->cells, &self->descent.sums->cells);
}

static pd_status enter(pd_arena *arena, const pd_volume_task *task, pd_racers *racers,
                       pd_error *error) {
    face_racer *self = PD_NEW(arena, face_racer, 1);
    pd_outcome *outcome = PD_OWNED(arena, pd_outcome, 1, pd_outcome_clear);
    fmpz *index = pd_arena_integers(arena, 1);
    PD_ARENA_OK(arena, error);
    *self = (face_racer){.racer = {.method = &pd_descent_method,
                                   .outlook = outlook,
                                   .advance = advance,
                                   .conclude = conclude},
                         .task = task,
                         .index = index,
                         .hull = task->hull,
                         .faces = {.arena = arena, .outcome = outcome}};

    fmpz_one(index);
    slong dimension = pd_column_count(task->points);
    double count = (double)pd_row_count(task->points);
    double product_cost = pd_product_cost(task->bits);
    self->setup_cost =
        count * (30 * log2(count + 1) + (double)(dimension * dimension)) * product_cost / 2;
    if (dimension >= 1 && dimension <= PD_MOST_CLOUD_DIMENSION) {
        PD_TRY(pd_enter_cloud(arena, task, &pd_descent_method, racers, error));
        self->cloud = racers->items[racers->count - 1];
    }
    PD_ALLOCATED(PD_PUSH(racers, &self->racer), error);
    return PD_OK;
}

static pd_status run(pd_arena *arena, const pd_volume_task *task, pd_volume_result *result,
                     pd_error *error) {
    pd_racers *racers = PD_NEW_ARRAY(arena, pd_racers);
    PD_ARENA_OK(arena, error);
    result->has_cells = true;
    if (!task->points)
        return PD_OK;
    PD_TRY(enter(arena, task, racers, error));
    return pd_race(racers, task, result, error);
}

const pd_volume_method pd_descent_method = {.name = "descent",
                                            .abilities = PD_ANY_POLYTOPE | PD_SPLITS_FREE_SUMS,
                                            .run = run,
                                            .enter = enter};
