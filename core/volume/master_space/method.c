/* `trees` as a method of volume. */
#include "core/volume/method.h"
#include "core/volume/master_space/trees.h"

static pd_status run(pd_arena *arena, const pd_volume_task *task, pd_volume_result *result,
                     pd_error *error) {
    (void)arena;
    assert(task->grid.m > 0);
    return pd_count_trees(task->backend->runner, task->grid.m, task->grid.k,
                          fmpq_numref(&result->volume), error);
}

const pd_volume_method pd_trees_method = {.name = "trees", .run = run};
