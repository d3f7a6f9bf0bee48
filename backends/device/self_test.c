/* Runs the kernels on small problems whose answers are known. */
#include "backends/device/self_test.h"

#include "backends/cpu/walker.h"
#include "backends/device/graph.h"
#include "backends/device/reduction.h"
#include "backends/device/walk.h"
#include "backends/scheduler/scheduler.h"

enum { DIMENSION = 4, CUBE_VOLUME = 24, LIFTING_WITH_TIES = 3 };

static pd_status expect(bool right, const pd_device *device, const char *kernel, pd_error *error) {
    return right ? PD_OK
                 : PD_FAIL(error, PD_FAILED, "%s: failed its self-test, with a wrong answer in %s",
                           device->facts.name, kernel);
}

static pd_status test_walk(pd_arena *arena, pd_device *device, const pd_configuration *cube,
                           bool wide, pd_error *error) {
    pd_outcome *outcome = PD_OWNED(arena, pd_outcome, 1, pd_outcome_clear);
    pd_worker *host, *worker;
    PD_TRY(pd_create_cpu_walker(arena, cube, (pd_cpu_tuning){PD_VECTORS_PORTABLE, 0}, false, &host,
                                error));
    PD_TRY(pd_create_device_walker(
        arena, &(pd_device_walk){device, 0, cube, false, host, .starts_wide = wide}, &worker,
        error));
    PD_ALLOCATED(PD_APPEND(&outcome->tally.jobs, cube->root.basis, cube->root.size), error);
    PD_TRY(worker->run(worker, CUBE_VOLUME, outcome, error));
    return expect(*pd_constant_of(&outcome->tally.sum) == CUBE_VOLUME &&
                      !outcome->tally.jobs.count && !outcome->tally.host_cells,
                  device, "the walk", error);
}

static pd_status test_reduction(pd_arena *arena, pd_device *device, pd_error *error) {
    static const fmpz entries[2][2] = {{4, 7}, {6, 3}};
    static const fmpz determinant = 30;
    pd_sparse matrix;
    PD_TRY(pd_sparse_init(arena, 2, 2, &matrix, error));
    for (int k = 0; k < 4; k++)
        PD_ALLOCATED(pd_row_push(matrix.rows + k / 2, k % 2, entries[k / 2] + k % 2), error);

    pd_reduced reduced;
    PD_TRY(pd_reduce_on_device(arena, device, 0, &matrix, false, &reduced, error));
    const pd_row *rows = reduced.matrix.rows;
    return expect(rows[0].count == 1 && rows[1].count == 1 &&
                      labs(rows[0].items->value * rows[1].items->value) == determinant,
                  device, "the Smith form", error);
}

static pd_status test(pd_arena *arena, pd_device *device, pd_error *error) {
    fmpz_mat_struct *points = pd_arena_matrix(arena, 1 << DIMENSION, DIMENSION);
    pd_tally *tally = PD_OWNED(arena, pd_tally, 1, pd_tally_clear);
    PD_ARENA_OK(arena, error);

    for (int corner = 0; corner < 1 << DIMENSION; corner++)
        for (int k = 0; k < DIMENSION; k++)
            *fmpz_mat_entry(points, corner, k) = corner >> k & 1;
    pd_configuration cube;
    PD_TRY(pd_configure(arena, NULL, points, 1, LIFTING_WITH_TIES, &cube, error));
    for (int wide = 0; device->arith == PD_ARITH_EXACT && wide < 2; wide++)
        PD_TRY(test_walk(arena, device, &cube, wide, error));

    pd_scheduler scheduler = pd_scheduler_new(1);
    PD_TRY(pd_explore_graph(&scheduler.runner, (pd_fleet){&device, 1, 0}, &cube, &(pd_search){0},
                            tally, error));
    PD_TRY(expect(*pd_constant_of(&tally->sum) == CUBE_VOLUME && !tally->host_cells, device,
                  "the cell graph", error));
    return test_reduction(arena, device, error);
}

/* Without local memory, every launch is of the kernels for global memory. */
static pd_status test_variant(pd_device *device, bool in_global_memory, pd_error *error) {
    const pd_device before = *device;
    pd_arena arena = {0};
    device->admit_global = NULL;
    device->facts.local_bytes = in_global_memory ? 0 : before.facts.local_bytes;
    pd_status status = test(&arena, device, error);
    pd_arena_clear(&arena);
    bool is_busy = device->is_busy;
    *device = before;
    device->is_busy = is_busy;
    return status;
}

/* Some drivers' optimizers get the kernels wrong. A new build replaces both variants. */
static pd_status admit(pd_device *device, bool in_global_memory, pd_error *error) {
    pd_status status = test_variant(device, in_global_memory, error);
    if (status == PD_OK || !device->rebuild_plainly)
        return status;
    PD_TRY(device->rebuild_plainly(device, error));
    PD_TRY(test_variant(device, false, error));
    if (in_global_memory)
        PD_TRY(test_variant(device, true, error));
    pd_tell(device->notes,
            "%s: passes its self-test only without the driver's optimizer, and so runs slowly",
            device->facts.name);
    return PD_OK;
}

static pd_status admit_global(pd_device *device, pd_error *error) {
    PD_TRY(admit(device, true, error));
    device->admit_global = NULL;
    return PD_OK;
}

pd_status pd_admit_device(pd_device *device, const pd_listener *notes, pd_error *error) {
    device->notes = notes;
    device->admit_global = admit_global;
    return admit(device, false, error);
}
