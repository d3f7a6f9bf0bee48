/* Records a real walk, for the simulator to replay. */
#include "bench/simulation/master_space_jobs.h"

#include "api/structure.h"
#include "core/base/machine.h"

static pd_status record_walk(pd_call *call, uint64_t budget, pd_job_tree *tree, double *degree,
                             double *per_cell) {
    pd_binomials binomials;
    PD_TRY(pd_analyse_binomials(call, "bench", PD_RIGHT_TRANSFORM, NULL, &binomials));
    const fmpz_mat_struct *points = pd_binomials_points(call->arena, &binomials);
    pd_tally *tally = PD_OWNED(call->arena, pd_tally, 1, pd_tally_clear);
    PD_ARENA_OK(call->arena, call->error);

    pd_backend *backend = &call->hardware.backend;
    pd_configuration configuration;
    pd_search search;
    PD_TRY(pd_configure(call->arena, call->runner, points, call->options->seed, 0, &configuration,
                        call->error));
    PD_TRY(backend->plan_walk(backend, call->arena, &configuration, false, &search, call->error));
    PD_TRY(pd_record_jobs(call->runner, &search, configuration.root.basis, budget, tree, tally,
                          call->error));

    double thread_seconds = (pd_seconds() - call->scheduler.started) * call->runner->threads;
    *degree = fmpz_get_d(pd_constant_of(&tally->sum)) * fmpz_get_d(configuration.index);
    *per_cell = thread_seconds / (double)tally->cells;
    return PD_OK;
}

pd_status pd_record_master_space(const char *size, const pd_options *options, uint64_t budget,
                                 pd_job_tree *tree, double *degree, double *per_cell,
                                 pd_error *error) {
    pd_problem *problem;
    PD_TRY(pd_problem_generate("master-space", size, &problem, error));
    pd_arena arena = {0};
    pd_call call;
    pd_status status = pd_begin_call(&call, &arena, options, error);
    call.problem = problem;

    if (status == PD_OK)
        status = record_walk(&call, budget, tree, degree, per_cell);
    pd_arena_clear(&arena);
    pd_problem_free(problem);
    return status;
}
