/* The command `precondition`. */
#include "api/numerics.h"
#include "core/io/read/load.h"
#include "core/io/write/writers.h"
#include "core/solve/h_basis_check.h"
#include "core/solve/square.h"

static pd_status precondition(pd_call *call) {
    const pd_options *options = call->options;
    const pd_system *system;
    pd_h_basis found = pd_h_basis_settings(call);
    fmpz *paths_before = pd_arena_integers(call->arena, 1);
    fmpz *paths_after = pd_arena_integers(call->arena, 1);
    pd_bytes *text = PD_NEW_ARRAY(call->arena, pd_bytes);

    PD_TRY(pd_as_system(call->arena, call->problem, PD_WITH_COEFFICIENTS, &system, call->error));
    PD_ARENA_OK(call->arena, call->error);
    PD_TRY(pd_drop_zeros(call->arena, system, &system, call->error));
    PD_TRY(pd_precondition_system(call->arena, &call->hardware.backend, call->problem->name, system,
                                  &found, call->error));
    bool is_sound = true;
    if (options->tolerance < 0 && !(call->problem->tolerance > 0))
        PD_TRY(pd_check_h_basis(call->arena, call->runner, options->seed, system, &found, &is_sound,
                                call->error));
    pd_system unchanged = *system;
    if (!is_sound) {
        pd_tell(&call->scheduler.notes,
                "the H-basis in floating point does not have the system's solutions, as an exact "
                "count shows; so the equations are left as they are");
        found.basis = &unchanged;
        found.generator_count = pd_equation_count(system);
        found.hilbert->count = 0;
        found.complete = false;
    }
    PD_TRY(pd_bezout_number(system, false, paths_before, call->error));

    pd_system generators = pd_generators_of(&found);
    PD_TRY(pd_bezout_number(&generators, true, paths_after, call->error));
    pd_set(call, "variable_names", pd_json_names(system));
    json_t *polynomials = pd_set(call, "polynomials", json_array());
    json_t *higher = pd_set(call, "higher_polynomials", json_array());

    for (int i = 0; i < pd_equation_count(found.basis); i++) {
        pd_print_polynomial(text, found.basis, i, PD_DECIMAL_COEFFICIENTS);
        pd_append(call, i < found.generator_count ? polynomials : higher, pd_json_bytes(text));
    }

    pd_set(call, "hilbert_function", pd_json_integers(found.hilbert->items, found.hilbert->count));
    pd_set(call, "paths_before", pd_json_exact(paths_before));
    pd_set(call, "paths_after", pd_json_exact(paths_after));
    pd_set(call, "complete", json_boolean(found.complete));
    pd_set(call, "method", json_string(options->method ? options->method : "auto"));
    pd_set(call, "tolerance", json_real(found.ranker.tolerance));
    pd_set(call, "exact", json_false());
    pd_set_seconds(call);

    if (pd_is_set_to(options->to, "bertini"))
        pd_print_bertini(text, &generators);
    else
        pd_print_declared(text, &generators, PD_DECIMAL_COEFFICIENTS);

    if (pd_is_set_to(options->to, "bertini") || pd_is_set_to(options->to, "poly"))
        pd_print(text, "%c " PD_ROUNDING_REMARK "%g\n",
                 pd_is_set_to(options->to, "poly") ? '#' : '%', found.ranker.tolerance);
    if (options->to && !pd_is_set_to(options->to, "json"))
        pd_set(call, "text", pd_json_bytes(text));
    return PD_OK;
}

pd_status pd_precondition(const pd_problem *problem, const pd_options *options, pd_value **result,
                          pd_error *error) {
    return pd_compute("precondition", precondition, problem, options, result, error);
}
