/* The command `degree`. */
#include "core/volume/degree.h"
#include "api/structure.h"
#include "api/volume_run.h"
#include "core/volume/master_space/trees.h"

static pd_status find_degree(pd_call *call) {
    pd_volume_run run;
    pd_binomials binomials;
    PD_TRY(pd_begin_volume_run(call, "degree", &run));
    PD_TRY(pd_analyse_binomials(call, "degree", pd_transforms_for_degree(&run.task), NULL,
                                &binomials));
    pd_report_structure(call, &binomials);

    if ((run.task.method->abilities & PD_ANY_POLYTOPE) && pd_trees_are_far_faster(run.task.grid) &&
        !run.task.estimate && !run.task.files->wants_proof && !call->runner->is_helper)
        pd_tell(&call->scheduler.notes,
                "this may take long; `--method trees` gives a master space's degree far sooner");

    PD_TRY(pd_attach_verifier(call, &run));
    pd_status status = pd_find_degree(call->arena, &run.task, &binomials, run.result, call->error);
    PD_TRY(pd_finish_volume_run(call, &run, status));
    if (!run.task.estimate) {
        fmpz_t total = {0};
        pd_smith_product(total, &binomials.smith);
        fmpz_mul(total, total, fmpq_numref(&run.result->volume));
        pd_set(call, "total_degree", pd_json_exact(total));
        fmpz_clear(total);
    }
    return PD_OK;
}

pd_status pd_degree(const pd_problem *problem, const pd_options *options, pd_value **result,
                    pd_error *error) {
    return pd_compute("degree", find_degree, problem, options, result, error);
}
