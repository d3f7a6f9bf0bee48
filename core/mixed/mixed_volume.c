/* Splits the supports into blocks, and races the methods on each. A file of cells and the ranks of
 * a cluster need the whole, and one method that the input alone decides. */
#include "core/mixed/mixed_volume.h"

#include "core/base/random.h"
#include "core/mixed/blocks.h"
#include "core/mixed/cell_file.h"
#include "core/mixed/race.h"
#include "core/search/fingerprint.h"
#include "core/volume/methods.h"

enum { LIFTING_RANGE = 1 << 24 }; /* ties stay rare, and slacks short */

typedef struct {
    pd_arena *arena;
    const pd_mixed_volume_task *task;
    const pd_runner *runner;
    pd_mixed_problem merged, plain;
    pd_polytope *unmixed; /* the one support, if the choice is free and that is not flat */
    pd_mixed_volume_result *result;
    pd_error *error;
} block_solver;

static pd_status lift(block_solver *self, const pd_supports *supports) {
    const pd_mixed_volume_task *task = self->task;
    int64_t range = task->lifting_range ? task->lifting_range : LIFTING_RANGE;
    PD_TRY(pd_mixed_problem_of(self->arena, supports, true, task->seed, range, &self->merged,
                               self->error));
    self->plain = self->merged;
    if (self->merged.count < supports->count)
        PD_TRY(pd_mixed_problem_of(self->arena, supports, false, task->seed, range, &self->plain,
                                   self->error));
    if (task->method || self->merged.count > 1)
        return PD_OK;

    pd_fraction_rows rows = pd_rows_of_points(&(pd_points){self->merged.points});
    PD_TRY(pd_polytope_of_points(self->arena, self->runner, &rows, &self->unmixed, self->error));
    if (self->unmixed->dimension < supports->variables)
        self->unmixed = NULL; /* the tree finds at once that there is no cell */
    return PD_OK;
}

static void take_tally(pd_mixed_volume_result *result, const pd_tally *tally) {
    fmpz_set(&result->volume, pd_constant_of(&tally->sum));
    fmpz_set_ui(&result->cells, tally->cells);
}

static pd_status plan_one_method(block_solver *self, pd_mixed_cell_file *cells, pd_search *search,
                                 pd_tally *tally) {
    const pd_mixed_volume_task *task = self->task;
    bool is_tree =
        task->method ? strcmp(task->method, "tree") == 0 : pd_tree_looks_faster(&self->merged);
    cells->problem = is_tree ? self->merged : self->plain;
    self->result->method = self->unmixed ? "walk" : is_tree ? "tree" : "homotopy";
    if (!self->unmixed)
        return (is_tree ? pd_mixed_tree : pd_mixed_homotopy)(
            self->arena, self->runner, &cells->problem, search, tally, self->error);

    pd_configuration *configuration = PD_NEW(self->arena, pd_configuration, 1);
    PD_ARENA_OK(self->arena, self->error);
    PD_TRY(pd_configure(self->arena, self->runner, self->merged.points, task->seed,
                        task->lifting_range, configuration, self->error));
    PD_TRY(task->backend->plan_walk(task->backend, self->arena, configuration,
                                    task->cells_path != NULL, search, self->error));
    cells->unmixed = configuration;
    return pd_push_first_cell(configuration, &tally->jobs, self->error);
}

static uint64_t hash_supports(const pd_mixed_problem *problem) {
    size_t size = (size_t)problem->count * sizeof(int);
    return pd_hash(pd_hash(0, problem->first, size), problem->multiplicity, size);
}

static pd_status run_one_method(block_solver *self) {
    const pd_mixed_volume_task *task = self->task;
    pd_mixed_cell_file cells = {0};
    pd_search search;
    pd_tally *tally = PD_OWNED(self->arena, pd_tally, 1, pd_tally_clear);
    PD_ARENA_OK(self->arena, self->error);
    PD_TRY(plan_one_method(self, &cells, &search, tally));
    pd_share_search(self->runner, &search, cells.problem.points, cells.problem.lifting,
                    hash_supports(&cells.problem));

    if (task->cells_path)
        pd_mixed_cells_attach(&cells, &search);
    if (task->cells_path && !self->runner->is_helper) {
        PD_TRY(pd_output_open(self->arena, task->claims, "cells", task->cells_path, &cells.file,
                              self->error));
        PD_TRY(pd_mixed_cells_begin(self->arena, &cells, self->error));
    }

    pd_status status = self->runner->run(self->runner, &search, tally, self->error);
    if (cells.unmixed)
        fmpz_mul(pd_term_of(&tally->sum, 0), pd_constant_of(&tally->sum), cells.unmixed->index);
    take_tally(self->result, tally);
    PD_TRY(status);
    return cells.file ? pd_mixed_cells_finish(self->arena, &cells, tally, self->error) : PD_OK;
}

/* Where all supports are one, the mixed volume is its volume. */
static pd_status measure_unmixed(block_solver *self) {
    pd_volume_task task = {.method = pd_volume_method_at(0),
                           .polytope = self->unmixed,
                           .seed = self->task->seed,
                           .backend = self->task->backend};
    pd_volume_result volume = PD_NO_VOLUME;
    pd_status status = pd_run_volume_method(self->arena, &task, &volume, self->error);
    fmpz_fdiv_q(&self->result->volume, fmpq_numref(&volume.volume), fmpq_denref(&volume.volume));
    fmpz_set(&self->result->cells, &volume.cells);
    self->result->method = volume.method->name;
    pd_volume_result_clear(&volume);
    return status;
}

static bool needs_the_whole(const pd_mixed_volume_task *task) {
    return task->cells_path || task->backend->runner->in_cluster;
}

static pd_status solve_block(block_solver *self, const pd_supports *supports) {
    const pd_mixed_volume_task *task = self->task;
    PD_TRY(lift(self, supports));
    if (task->method || task->lifting_range || needs_the_whole(task))
        return run_one_method(self);
    if (self->unmixed)
        return measure_unmixed(self);

    pd_mixed_racer *best;
    pd_status status = pd_race_mixed_methods(self->arena, self->runner, &self->merged, &self->plain,
                                             NULL, &best, self->error);
    if (best) {
        take_tally(self->result, &best->tally);
        self->result->method = best->name;
    }
    return status;
}

static pd_status measure_block(const pd_mixed_volume_task *task, const pd_supports *supports,
                               pd_mixed_volume_result *result, pd_error *error) {
    PD_RETURN_WITH_ARENA(arena, solve_block(&(block_solver){&arena, task, task->backend->runner,
                                                            .result = result, .error = error},
                                            supports));
}

static pd_status multiply_blocks(pd_arena *arena, const pd_mixed_volume_task *task,
                                 pd_mixed_volume_result *result, pd_error *error) {
    pd_support_blocks *blocks = PD_NEW_ARRAY(arena, pd_support_blocks);
    pd_mixed_volume_result *own =
        PD_OWNED(arena, pd_mixed_volume_result, 1, pd_mixed_volume_result_clear);
    PD_ARENA_OK(arena, error);
    PD_TRY(pd_split_supports(arena, task->supports, blocks, error));
    result->volume = result->cells = blocks->count > 0;

    for (size_t k = 0; k < blocks->count && !fmpz_is_zero(&result->volume); k++) {
        pd_status status = measure_block(task, blocks->items + k, own, error);
        if (status == PD_OK && k + 1 < blocks->count)
            status = pd_check_stop(task->backend->runner, error);
        if (status != PD_OK && k + 1 < blocks->count) /* a later block may have 0 */
            pd_mixed_volume_result_clear(own);
        fmpz_mul(&result->volume, &result->volume, &own->volume);
        fmpz_mul(&result->cells, &result->cells, &own->cells);
        result->method = own->method ? own->method : result->method;
        pd_mixed_volume_result_clear(own);
        PD_TRY(status);
    }
    return PD_OK;
}

void pd_mixed_volume_result_clear(void *result) {
    pd_mixed_volume_result *self = result;
    fmpz_zero(&self->volume);
    fmpz_zero(&self->cells);
}

pd_status pd_find_mixed_volume(const pd_mixed_volume_task *task, pd_mixed_volume_result *result,
                               pd_error *error) {
    *result = (pd_mixed_volume_result){.method = task->method ? task->method : "tree"};
    if (needs_the_whole(task))
        return measure_block(task, task->supports, result, error);
    PD_RETURN_WITH_ARENA(arena, multiply_blocks(&arena, task, result, error));
}
