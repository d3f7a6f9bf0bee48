/* States the system, splits it into blocks, and takes the volume of each block's polytope. */
#include "core/volume/degree.h"

#include "core/base/random.h"
#include "core/store/certificate.h"
#include "core/volume/methods.h"
#include "core/volume/product.h"
#include "core/volume/proof.h"

int pd_transforms_for_degree(const pd_volume_task *task) {
    return PD_RIGHT_TRANSFORM | (task->files->wants_proof ? PD_LEFT_TRANSFORM : 0);
}

static pd_status state_system(pd_run_files *files, const pd_binomials *binomials, pd_error *error) {
    if (pd_run_files_want_statement(files))
        pd_state_system(files->proof, binomials);
    files->state.problem = pd_hash(0, files->proof->items, files->proof->count);
    if (files->wants_proof)
        PD_TRY(pd_prove_structure(files->proof, binomials, error));
    PD_ALLOCATED(!files->proof->failed, error);
    return PD_OK;
}

pd_status pd_find_degree(pd_arena *arena, const pd_volume_task *task, const pd_binomials *binomials,
                         pd_volume_result *result, pd_error *error) {
    const pd_runner *runner = task->backend->runner;
    PD_TRY(state_system(task->files, binomials, error));
    if (!(task->method->abilities & PD_ANY_POLYTOPE))
        return pd_run_volume_method(arena, task, result, error);

    pd_point_sets *blocks = PD_NEW_ARRAY(arena, pd_point_sets);
    PD_ARENA_OK(arena, error);
    if (binomials->consistent && !pd_run_files_want_points(task->files))
        PD_TRY(pd_points_of_blocks(arena, binomials, blocks, error));
    if (blocks->count)
        return pd_find_volume_product(task, blocks, pd_polytope_of_lattice_points, result, error);

    pd_volume_task whole = *task;
    PD_TRY(pd_polytope_of_binomials(arena, runner, binomials, &whole.polytope, error));
    return pd_run_with_files(arena, &whole, false, result, error);
}
