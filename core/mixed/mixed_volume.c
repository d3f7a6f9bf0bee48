/* Chooses among the tree search, the tropical homotopy and the walk, and runs the choice. */
#include "core/mixed/mixed_volume.h"

#include "core/base/random.h"
#include "core/lattice/span.h"
#include "core/mixed/cell_file.h"
#include "core/search/fingerprint.h"

enum { LIFTING_RANGE = 1 << 24 }; /* ties stay rare, and slacks short */

typedef struct {
    pd_arena *arena;
    const pd_mixed_volume_task *task;
    pd_mixed_cell_file cells;
    pd_search search;
    pd_tally *tally;
    pd_error *error;
} planner;

static pd_status lift(planner *self, bool merge) {
    const pd_mixed_volume_task *task = self->task;
    int64_t range = task->lifting_range ? task->lifting_range : LIFTING_RANGE;
    return pd_mixed_problem_of(self->arena, task->supports, merge, task->seed, range,
                               &self->cells.problem, self->error);
}

/* Where all supports are one, the mixed volume is its volume. A flat one is left to the tree, which
 * finds at once that there is no cell. */
static pd_status plan_unmixed(planner *self) {
    const pd_mixed_volume_task *task = self->task;
    const pd_mixed_problem *problem = &self->cells.problem;
    pd_configuration *configuration = PD_NEW(self->arena, pd_configuration, 1);
    pd_span span;
    PD_TRY(pd_affine_span(self->arena, problem->points, &span, self->error));
    if (pd_column_count(span.coordinates) < problem->dimension)
        return PD_OK;

    PD_TRY(pd_configure(self->arena, task->backend->runner, problem->points, task->seed,
                        task->lifting_range, configuration, self->error));
    PD_TRY(task->backend->plan_walk(task->backend, self->arena, configuration,
                                    task->cells_path != NULL, &self->search, self->error));
    self->cells.unmixed = configuration;
    return pd_push_first_cell(configuration, &self->tally->jobs, self->error);
}

static pd_status plan(planner *self, const char **method) {
    const pd_mixed_problem *problem = &self->cells.problem;
    PD_TRY(lift(self, true));
    *method = self->task->method;
    if (!*method && problem->count == 1)
        PD_TRY(plan_unmixed(self));
    if (self->cells.unmixed) {
        *method = "walk";
        return PD_OK;
    }

    /* The homotopy gains nothing from repeated supports, and the tree little unless they are few.
     */
    bool few_supports = problem->count == 1 || 4 * problem->count <= self->task->supports->count;
    if (!*method)
        *method = few_supports ? "tree" : "homotopy";
    if (strcmp(*method, "tree") == 0)
        return pd_mixed_tree(self->arena, problem, &self->search, self->tally, self->error);
    PD_TRY(lift(self, false));
    return pd_mixed_homotopy(self->arena, problem, &self->search, self->tally, self->error);
}

static uint64_t hash_supports(const pd_mixed_problem *problem) {
    size_t size = (size_t)problem->count * sizeof(int);
    return pd_hash(pd_hash(0, problem->first, size), problem->multiplicity, size);
}

pd_status pd_find_mixed_volume(pd_arena *arena, const pd_mixed_volume_task *task, pd_tally *tally,
                               const char **method, pd_error *error) {
    const pd_runner *runner = task->backend->runner;
    planner self = {.arena = arena, .task = task, .tally = tally, .error = error};
    pd_mixed_cell_file *cells = &self.cells;
    PD_TRY(plan(&self, method));
    pd_share_search(runner, &self.search, cells->problem.points, cells->problem.lifting,
                    hash_supports(&cells->problem));

    if (task->cells_path)
        pd_mixed_cells_attach(cells, &self.search);
    if (task->cells_path && !runner->is_helper) {
        PD_TRY(pd_output_open(arena, task->claims, "cells", task->cells_path, &cells->file, error));
        PD_TRY(pd_mixed_cells_begin(arena, cells, error));
    }

    pd_status status = runner->run(runner, &self.search, tally, error);
    if (cells->unmixed)
        fmpz_mul(pd_term_of(&tally->sum, 0), pd_constant_of(&tally->sum), cells->unmixed->index);
    PD_TRY(status);
    return cells->file ? pd_mixed_cells_finish(arena, cells, tally, error) : PD_OK;
}
