/* The command `witness`. */
#include "api/numerics.h"
#include "api/structure.h"
#include "core/solve/witness_output.h"
#include "core/solve/witness_plan.h"

static void report(pd_call *call, const pd_witness_set *set, pd_witness_output *output) {
    size_t n = output->listing.system->names.count;
    pd_set(call, "count", json_integer((json_int_t)set->found));
    pd_set(call, "paths_tracked", json_integer((json_int_t)set->tracked));
    pd_set(call, "residual", json_real(output->worst_residual));
    json_t *slice = pd_set(call, "slice", json_array());
    for (size_t i = 0; i < (size_t)set->homotopy.n; i++)
        pd_append(call, slice, pd_json_point(set->slice + i * (n + 1), n + 1));

    if (output->file) {
        pd_set(call, "output", pd_json_text(call->options->output));
    } else if (output->listing.format == PD_AS_JSON || call->options->with_points) {
        json_t *points = pd_set(call, "points", json_array());
        for (size_t k = 0; k < output->kept->count; k++)
            pd_append(call, points, pd_json_point(output->kept->items[k].point, n));
    }
    if (!output->file && output->listing.format != PD_AS_JSON) {
        pd_set(call, "text", pd_json_bytes(output->text));
    }
    pd_set_seconds(call);
}

static pd_status plan(pd_call *call, const pd_binomials *binomials, pd_witness_set *set) {
    const pd_options *options = call->options;
    fmpz *component = pd_arena_integers(call->arena, 1);
    PD_ARENA_OK(call->arena, call->error);

    pd_witness_task task = {.binomials = binomials,
                            .component = options->component,
                            .streamed = options->output != NULL,
                            .seed = options->seed,
                            .backend = &call->hardware.backend};
    PD_TRY(pd_plan_witness_set(call->arena, &task, component, set, call->error));
    pd_set(call, "component", pd_json_exact(component));
    return PD_OK;
}

static pd_status find_witness_set(pd_call *call) {
    const pd_system *system;
    pd_binomials binomials;
    PD_TRY(pd_analyse_binomials(call, "witness", PD_LEFT_TRANSFORM | PD_RIGHT_TRANSFORM, &system,
                                &binomials));
    pd_report_structure(call, &binomials);
    const json_t *names = pd_set(call, "variable_names", pd_json_names(system));

    pd_witness_output output = {.arena = call->arena,
                                .listing = pd_choose_listing(call->options, system),
                                .text = PD_NEW_ARRAY(call->arena, pd_bytes),
                                .kept = PD_NEW_ARRAY(call->arena, pd_solution_list)};
    PD_ARENA_OK(call->arena, call->error);
    if (call->options->output)
        PD_TRY(pd_open_output(call, "output", call->options->output, &output.file));

    pd_witness_set set = {0};
    if (binomials.consistent)
        PD_TRY(plan(call, &binomials, &set));
    pd_set(call, "degree", pd_json_count(set.degree));
    char *names_text = json_dumps(names, 0);
    PD_ALLOCATED(names_text, call->error);
    pd_witness_output_begin(&output, names_text, &set);
    free(names_text);

    if (binomials.consistent)
        PD_TRY(pd_find_witnesses(call->runner, &set, call->error));
    json_int_t missing = (json_int_t)set.degree - (json_int_t)set.found;
    if (missing) {
        pd_set(call, "missing", json_integer(missing));
        return PD_FAIL(call->error, PD_INCOMPLETE,
                       "%lld of the %zu points are missing; try another `--seed`", missing,
                       set.degree);
    }
    PD_TRY(pd_witness_output_finish(&output, call->error));
    report(call, &set, &output);
    return PD_OK;
}

pd_status pd_witness(const pd_problem *problem, const pd_options *options, pd_value **result,
                     pd_error *error) {
    return pd_compute("witness", find_witness_set, problem, options, result, error);
}
