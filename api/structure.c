/* The command `structure`. */
#include "api/structure.h"

#include "core/binomial/parametrization.h"
#include "core/numeric/torus.h"

pd_status pd_take_binomials(pd_call *call, const char *command, const pd_system **system,
                            pd_binomials *binomials) {
    const pd_problem *problem = call->problem;
    PD_TRY(pd_as_binomials(call->arena, problem, command, system, binomials, call->error));
    bool has_no_sign =
        (problem->content == PD_PLAIN_ROWS || problem->content == PD_LISTS_OF_ROWS) &&
        !problem->rhs && binomials->equations;
    for (size_t k = 0; has_no_sign && k < problem->table.entries.count; k++)
        has_no_sign = fmpq_sgn(problem->table.entries.items + k) >= 0;
    if (has_no_sign && !problem->sparse.rows)
        pd_tell(&call->scheduler.notes,
                "%s: each row a is read as x^a = 1, though no entry is negative; if the columns "
                "parametrise a toric variety, add `--toric`",
                problem->name);
    if (problem->content == PD_POINT_COLUMNS && !binomials->equations)
        pd_tell(&call->scheduler.notes,
                "%s: the columns have no relation, so they parametrise the whole torus; if the "
                "rows are the points, add `--transpose`, and if they are binomials, leave out "
                "`--toric`",
                problem->name);
    return PD_OK;
}

pd_status pd_analyse_binomials(pd_call *call, const char *command, int transforms,
                               const pd_system **system, pd_binomials *binomials) {
    PD_TRY(pd_take_binomials(call, command, system, binomials));
    PD_TRY(pd_binomials_analyse(call->arena, binomials, transforms, call->error));
    return pd_report_conditions(call, &call->problem->system, binomials);
}

pd_status pd_report_conditions(pd_call *call, const pd_system *system,
                               const pd_binomials *binomials) {
    pd_bytes *products;
    int count = 0;
    if (system->symbols.count && !binomials->consistent && binomials->single_term < 0)
        PD_TRY(pd_find_conditions(call->arena, system, binomials, &products, &count, call->error));
    json_t *conditions = count ? pd_set(call, "conditions", json_array()) : NULL;
    for (int k = 0; k < count; k++)
        if (products[k].count) {
            pd_print(products + k, " = 1");
            pd_append(call, conditions, pd_json_bytes(products + k));
        }
    return PD_OK;
}

void pd_report_structure(pd_call *call, const pd_binomials *binomials) {
    fmpz_t components = {0};
    if (binomials->consistent)
        pd_smith_product(components, &binomials->smith);
    pd_set(call, "consistent", json_boolean(binomials->consistent));
    pd_set(call, "variables", json_integer(binomials->variables));
    pd_set(call, "equations", json_integer(binomials->equations));
    pd_set(call, "rank", json_integer(binomials->smith.rank));
    pd_set(call, "dimension",
           json_integer(binomials->consistent ? binomials->variables - binomials->smith.rank : -1));
    pd_set(call, "components", pd_json_exact(components));
    pd_set(call, "invariant_factors",
           pd_json_vector(binomials->smith.factors, binomials->smith.rank));
    pd_set(call, "torus", json_true());
    fmpz_clear(components);
}

pd_status pd_report_parametrization(pd_arena *arena, pd_call *call, const pd_system *system,
                                    const pd_binomials *binomials, const int32_t *places,
                                    json_t *owner) {
    pd_parametrization map;
    PD_TRY(pd_parametrize(arena, system, binomials, &map, call->error));
    fmpz_mat_struct *exponents =
        pd_arena_matrix(arena, pd_row_count(map.exponents), pd_variable_count(system));
    PD_ARENA_OK(arena, call->error);
    json_t *object = pd_set_in(call, owner, "parametrization", json_object());
    json_t *parameters = pd_set_in(call, object, "parameters", json_array());
    json_t *roots = pd_set_in(call, object, "roots", json_array());
    json_t *coordinates = pd_set_in(call, object, "coordinates", json_array());

    for (slong k = 0; k < pd_row_count(map.exponents); k++)
        pd_append(call, parameters, json_sprintf("%s%ld", map.parameter_letter, k + 1));
    for (int k = 0; k < map.roots; k++) {
        json_t *root = pd_append(call, roots, json_object());
        pd_set_in(call, root, "name", json_sprintf("%s%d", map.root_letter, k + 1));
        pd_set_in(call, root, "order", pd_json_exact(map.orders + k));
        pd_set_in(call, root, "of", pd_json_bytes(map.root_values + k));
    }

    for (int v = 0; v < pd_variable_count(system); v++) {
        int place = places ? places[v] : v;
        json_t *coordinate = pd_append(call, coordinates, json_object());
        pd_set_in(call, coordinate, "variable", pd_json_text(system->names.items[v]));
        pd_set_in(call, coordinate, "value",
                  place < 0 ? json_string("0") : pd_json_bytes(pd_spell_coordinate(&map, place)));
        for (slong k = 0; place >= 0 && k < pd_row_count(exponents); k++)
            fmpz_set(fmpz_mat_entry(exponents, k, v), fmpz_mat_entry(map.exponents, k, place));
    }
    pd_set_in(call, object, "exponents", pd_json_matrix(exponents));
    return PD_OK;
}

static pd_status find_structure(pd_call *call) {
    const pd_options *options = call->options;
    bool inexact = options->tolerance >= 0;
    const pd_system *system;
    pd_binomials binomials;
    int transforms = inexact ? PD_LEFT_TRANSFORM : 0;
    if (options->parametrization)
        transforms = PD_LEFT_TRANSFORM | PD_RIGHT_TRANSFORM;
    PD_TRY(pd_analyse_binomials(call, "structure", transforms, &system, &binomials));

    bool exactly = binomials.consistent, has_distance = inexact && binomials.single_term < 0;
    double distance = 0;
    if (has_distance && !exactly) {
        PD_TRY(pd_log_distance(&binomials, &distance, call->error));
        binomials.consistent = options->tolerance > 0 && distance <= options->tolerance;
    }

    pd_report_structure(call, &binomials);
    if (inexact) {
        pd_set(call, "log_distance", has_distance ? json_real(distance) : json_null());
        pd_set(call, "tolerance", json_real(options->tolerance));
        pd_set(call, "exactly_consistent", json_boolean(exactly));
    }

    if (options->parametrization && binomials.consistent)
        return pd_report_parametrization(call->arena, call, system, &binomials, NULL, call->result);
    if (options->parametrization)
        pd_set(call, "parametrization", json_null());
    return PD_OK;
}

pd_status pd_structure(const pd_problem *problem, const pd_options *options, pd_value **result,
                       pd_error *error) {
    return pd_compute("structure", find_structure, problem, options, result, error);
}
