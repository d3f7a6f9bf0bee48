/* They have been read as variables, and those with a value replaced by it. This puts primes in for
 * the others, and numbers the unknowns anew. */
#include "core/io/read/parameters.h"

#include "core/io/read/declarations.h"
#include "core/poly/parameters.h"

static bool has_variable(const pd_polynomial *polynomial, const bool *is_parameter,
                         bool as_parameter) {
    for (size_t t = 0; t < polynomial->count; t++)
        for (size_t k = 0; k < polynomial->items[t].powers.count; k++)
            if (is_parameter[polynomial->items[t].powers.items[k].variable] == as_parameter)
                return true;
    return false;
}

/* One without an unknown restricts nothing. */
static pd_status keep_true_divisors(pd_problem *problem, const bool *is_parameter,
                                    const int *places, pd_error *error) {
    pd_divisors *divisors = &problem->divisors;
    size_t kept = 0;
    for (size_t k = 0; k < divisors->sums.equations.count; k++) {
        pd_equation sum = divisors->sums.equations.items[k];
        if (has_variable(&sum.polynomial, is_parameter, false))
            divisors->sums.equations.items[kept++] = sum;
        else
            pd_polynomial_clear(&sum.polynomial);
    }
    divisors->sums.equations.count = kept;
    for (size_t k = 0; k < kept; k++) {
        pd_polynomial *sum = &divisors->sums.equations.items[k].polynomial;
        if (has_variable(sum, is_parameter, true))
            return pd_refuse_divisors(problem, error);
        pd_polynomial_rename(sum, places);
    }

    kept = 0;
    for (size_t k = 0; k < divisors->variables.count; k++) {
        int32_t v = divisors->variables.items[k];
        if (!is_parameter[v])
            divisors->variables.items[kept++] = places[v];
    }
    divisors->variables.count = kept;
    return PD_OK;
}

static void keep_unknowns(pd_system *system, const bool *is_parameter, const int *places) {
    bool has_weights = system->weights.count == system->names.count;
    size_t kept = 0;
    for (size_t v = 0; v < system->names.count; v++) {
        if (is_parameter[v]) {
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
    bool *is_parameter = PD_NEW(cursor->scratch, bool, pd_variable_count(system));
    int *places;
    PD_TRY(pd_match_names(cursor->scratch, "--parameters", problem->parameters, system, &places,
                          cursor->error));
    problem->parameters = NULL;
    for (int v = 0, next = 0; v < pd_variable_count(system); v++) {
        is_parameter[v] = places[v] >= 0;
        places[v] = is_parameter[v] ? -1 : next++;
    }

    PD_TRY(keep_true_divisors(problem, is_parameter, places, cursor->error));
    PD_TRY(pd_put_in_primes(problem->name, is_parameter, system, cursor->error));
    keep_unknowns(system, is_parameter, places);
    pd_system_clear(&problem->unexpanded);
    problem->unexpanded = (pd_system){0};
    problem->has_parameters = true;
    return PD_OK;
}
