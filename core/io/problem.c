/* Makes and frees problems. */
#include "core/io/problem.h"

pd_problem *pd_problem_new(const char *name) {
    pd_problem *problem = calloc(1, sizeof *problem);
    if (problem && !(problem->name = pd_arena_text(&problem->arena, name, strlen(name)))) {
        free(problem);
        return NULL;
    }
    return problem;
}

void pd_problem_free(pd_problem *problem) {
    if (!problem)
        return;
    pd_system_clear(&problem->system);
    pd_system_clear(&problem->unexpanded);
    pd_divisors_clear(&problem->divisors);
    pd_table_clear(&problem->table);
    pd_table_clear(&problem->later_rows);
    pd_array_clear(&problem->list_sizes);
    pd_array_clear(&problem->relations);
    pd_array_clear(&problem->skipped);
    pd_arena_clear(&problem->arena);
    free(problem);
}

pd_status pd_refuse_divisors(const pd_problem *problem, pd_error *error) {
    if (!problem->divisors.sums.equations.count)
        return PD_OK;
    return PD_FAIL(error, PD_BAD_INPUT,
                   "%s:%d: here only a single term can divide or have a negative power; `solve` "
                   "and `multiplicity` take any denominator",
                   problem->name, problem->divisors.sums.equations.items[0].line);
}

bool pd_holds_system(const pd_problem *problem) {
    if (problem->content != PD_POLYNOMIALS)
        return problem->content == PD_BINOMIAL_ROWS || problem->rhs;
    return pd_equation_count(&problem->system) != 1 || problem->is_gradient ||
           pd_polynomial_at(&problem->system, 0)->count == 2;
}
