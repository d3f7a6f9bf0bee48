/* The command `multiplicity`. */
#include "core/solve/multiplicity.h"

#include "api/numerics.h"
#include "core/io/expression.h"

static pd_status read_point(pd_call *call, int length, pd_gaussian **point) {
    const char *text = call->options->at;
    if (!text)
        return PD_FAIL(call->error, PD_BAD_INPUT, "`multiplicity` needs a point, as in `--at 0,0`");
    pd_cursor cursor;
    PD_TRY(pd_decode(call->arena, "--at", text, strlen(text), &cursor, call->error));
    return pd_read_constants(call->arena, &cursor, '.', length, "variable", point);
}

static pd_status find_multiplicity(pd_call *call) {
    pd_ranker ranker = pd_ranker_new(pd_rank_tolerance(call->options), call->runner->threads);
    pd_multiplicity_task task = {.ranker = &ranker,
                                 .inexact = call->options->tolerance > 0,
                                 .seed = call->options->seed,
                                 .runner = call->runner,
                                 .notes = &call->scheduler.notes};
    pd_local_structure *local =
        PD_OWNED(call->arena, pd_local_structure, 1, pd_local_structure_clear);
    PD_TRY(pd_locus_of_call(call, false, &task.locus));
    const pd_system *system = task.locus.system;
    pd_gaussian *point;
    PD_TRY(read_point(call, pd_variable_count(system), &point));
    task.point = point;
    bool is_exact;
    PD_TRY(pd_multiplicity_at(call->arena, &task, local, &is_exact, call->error));

    pd_set(call, "variable_names", pd_json_names(system));
    pd_set(call, "multiplicity", json_integer(local->multiplicity));
    pd_set(call, "depth", json_integer((json_int_t)local->hilbert.count - 1));
    pd_set(call, "breadth", json_integer(local->hilbert.count > 1 ? local->hilbert.items[1] : 0));
    pd_set(call, "hilbert_function", pd_json_integers(local->hilbert.items, local->hilbert.count));
    pd_set(call, "tolerance", json_real(ranker.tolerance));
    pd_set(call, "exact", json_boolean(is_exact));
    return PD_OK;
}

pd_status pd_multiplicity(const pd_problem *problem, const pd_options *options, pd_value **result,
                          pd_error *error) {
    return pd_compute("multiplicity", find_multiplicity, problem, options, result, error);
}
