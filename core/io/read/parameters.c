/* They have been read as variables. This reads their list, puts them in, and numbers the unknowns
 * anew. */
#include "core/io/read/parameters.h"

#include "core/io/expression.h"
#include "core/poly/parameters.h"

static void clear_role(void *role) {
    pd_gaussian_clear(&((pd_role *)role)->value);
}

static pd_status read_value(pd_cursor *list, pd_role *role) {
    pd_parser parser = {.cursor = list, .point = '.'};
    pd_polynomial *value = PD_OWNED(list->scratch, pd_polynomial, 1, pd_polynomial_clear);
    pd_comparison sign;
    PD_ARENA_OK(list->scratch, list->error);
    PD_TRY(pd_read_side(&parser, value, &sign));
    if (sign.relation != PD_NO_RELATION)
        return PD_REFUSE(list, "a parameter takes one value");
    pd_polynomial_normalize(value);
    role->has_value = true;
    role->value = PD_GAUSSIAN(0, 0);
    if (value->count)
        pd_gaussian_set(&role->value, &value->items->coefficient);
    return PD_OK;
}

static pd_status read_roles(pd_cursor *list, const pd_system *system, pd_role *roles) {
    do {
        pd_skip_space(list);
        size_t length = pd_name_length(list->at);
        if (!length)
            return PD_EXPECTED(list, "the name of a parameter");
        int v = pd_find_variable(system, list->at, length);
        if (v < 0 || roles[v].is_parameter)
            return PD_REFUSE(list, "`%.*s` %s", (int)FLINT_MIN(length, 60), list->at,
                             v < 0 ? "is no symbol of the input" : "is named twice");
        roles[v].is_parameter = true;
        list->at += length;
        if (pd_accept(list, "="))
            PD_TRY(read_value(list, roles + v));
    } while (pd_accept(list, ","));
    return pd_at_end(list) ? PD_OK : PD_EXPECTED(list, "a comma");
}

static bool has_variable(const pd_polynomial *polynomial, const pd_role *roles, bool as_parameter) {
    for (size_t t = 0; t < polynomial->count; t++)
        for (size_t k = 0; k < polynomial->items[t].powers.count; k++)
            if (roles[polynomial->items[t].powers.items[k].variable].is_parameter == as_parameter)
                return true;
    return false;
}

/* One without an unknown restricts nothing. */
static pd_status keep_true_divisors(pd_problem *problem, const pd_role *roles, const int *places,
                                    pd_error *error) {
    pd_divisors *divisors = &problem->divisors;
    PD_TRY(pd_put_in_values(problem->name, roles, &divisors->sums, error));
    bool is_zero = false;
    size_t kept = 0;
    for (size_t k = 0; k < divisors->sums.equations.count; k++) {
        pd_equation sum = divisors->sums.equations.items[k];
        is_zero |= !sum.polynomial.count;
        if (has_variable(&sum.polynomial, roles, false))
            divisors->sums.equations.items[kept++] = sum;
        else
            pd_polynomial_clear(&sum.polynomial);
    }
    divisors->sums.equations.count = kept;
    for (size_t k = 0; k < kept; k++) {
        pd_polynomial *sum = &divisors->sums.equations.items[k].polynomial;
        if (has_variable(sum, roles, true))
            return pd_refuse_divisors(problem, error);
        pd_polynomial_rename(sum, places);
    }

    kept = 0;
    for (size_t k = 0; k < divisors->variables.count; k++) {
        int32_t v = divisors->variables.items[k];
        is_zero |= roles[v].has_value && pd_gaussian_is_zero(&roles[v].value);
        if (!roles[v].is_parameter)
            divisors->variables.items[kept++] = places[v];
    }
    divisors->variables.count = kept;
    return is_zero ? PD_FAIL(error, PD_BAD_INPUT,
                             "%s: with these `--parameters`, a denominator is zero", problem->name)
                   : PD_OK;
}

static void keep_unknowns(pd_system *system, const pd_role *roles, const int *places) {
    bool has_weights = system->weights.count == system->names.count;
    size_t kept = 0;
    for (size_t v = 0; v < system->names.count; v++) {
        if (roles[v].is_parameter) {
            free(system->names.items[v]);
            continue;
        }
        if (has_weights)
            system->weights.items[kept] = system->weights.items[v];
        system->names.items[kept++] = system->names.items[v];
    }
    system->names.count = kept;
    if (has_weights)
        system->weights.count = kept;
    for (size_t k = 0; k < system->equations.count; k++)
        pd_polynomial_rename(&system->equations.items[k].polynomial, places);
}

pd_status pd_apply_parameters(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    if (!reading->parameters || problem->has_parameters)
        return PD_OK;
    if (problem->content != PD_POLYNOMIALS)
        return PD_FAIL(cursor->error, PD_BAD_INPUT,
                       "%s: `--parameters` needs polynomials or constraints as text",
                       problem->name);
    pd_system *system = &problem->system;
    pd_role *roles = PD_OWNED(cursor->scratch, pd_role, pd_variable_count(system), clear_role);
    int *places = PD_NEW(cursor->scratch, int, pd_variable_count(system));
    pd_cursor list;
    PD_ARENA_OK(cursor->scratch, cursor->error);
    PD_TRY(pd_decode(cursor->scratch, "--parameters", reading->parameters,
                     strlen(reading->parameters), &list, cursor->error));
    PD_TRY(read_roles(&list, system, roles));
    for (int v = 0, next = 0; v < pd_variable_count(system); v++)
        places[v] = roles[v].is_parameter ? -1 : next++;

    PD_TRY(keep_true_divisors(problem, roles, places, cursor->error));
    PD_TRY(pd_put_in_values(problem->name, roles, system, cursor->error));
    PD_TRY(pd_put_in_primes(problem->name, roles, system, cursor->error));
    keep_unknowns(system, roles, places);
    pd_system_clear(&problem->unexpanded);
    problem->unexpanded = (pd_system){0};
    problem->has_parameters = true;
    return PD_OK;
}
