/* The command `volume`. */
#include "api/polytope.h"
#include "api/volume_run.h"
#include "core/polytope/euclidean.h"

static pd_status report_lattice_index(pd_call *call, pd_polytope *polytope) {
    fmpz *index = pd_arena_integers(call->arena, 1);
    PD_ARENA_OK(call->arena, call->error);
    PD_TRY(pd_find_lattice_index(polytope, index, call->error));
    pd_set(call, "lattice_index", pd_json_exact(index));
    return PD_OK;
}

static pd_status report_euclidean(pd_call *call, const pd_polytope *polytope, const fmpq_t volume) {
    slong digits = (slong)call->options->digits;
    pd_rounding rounding = {digits ? digits : 15, .keeps_zeros = digits};
    pd_bytes text = {0};
    if (digits) {
        pd_print_decimal(&text, volume, rounding);
        pd_set(call, "volume_decimal", pd_json_bytes(&text));
    } else if (polytope->dimension == polytope->ambient) {
        fmpq_t euclidean = {{0, 1}};
        pd_find_euclidean(euclidean, volume, polytope->dimension);
        pd_set(call, "euclidean_volume", pd_json_rational(euclidean));
        fmpq_clear(euclidean);
    }
    text = (pd_bytes){0};
    pd_status status = pd_print_euclidean(&text, polytope, volume, rounding, call->error);
    pd_set(call, "euclidean_decimal", pd_json_bytes(&text));
    return status;
}

static pd_status find_volume(pd_call *call) {
    pd_volume_run run;
    PD_TRY(pd_begin_volume_run(call, "volume", &run));
    if (call->options->digits && (run.task.estimate || run.task.files->wants_proof))
        return PD_FAIL(call->error, PD_BAD_INPUT,
                       "`--digits` gives neither an estimate nor a certificate; leave one out");
    /* Ten bits for three digits, and so many more that only a near tie could round the other way.
     */
    run.task.precision = call->options->digits ? (slong)call->options->digits * 10 / 3 + 80 : 0;
    pd_status status = pd_take_polytope(call, &run.task.polytope);
    if (status == PD_OK && pd_has_lattice_points(run.task.polytope))
        status = report_lattice_index(call, run.task.polytope);
    if (status == PD_INCOMPLETE)
        pd_set(call, "lower_bound", json_string("0"));
    PD_TRY(status);
    if (pd_is_at_tolerance(call) && run.task.files->wants_proof)
        return PD_FAIL(call->error, PD_BAD_INPUT,
                       "`--tolerance` changes the problem, so there is no proof; leave out the "
                       "equation instead");

    PD_TRY(pd_attach_verifier(call, &run));
    status = pd_find_volume(call->arena, &run.task, run.result, call->error);
    PD_TRY(pd_finish_volume_run(call, &run, status));
    return run.task.estimate ? PD_OK
                             : report_euclidean(call, run.task.polytope, &run.result->volume);
}

pd_status pd_volume(const pd_problem *problem, const pd_options *options, pd_value **result,
                    pd_error *error) {
    return pd_compute("volume", find_volume, problem, options, result, error);
}
