/* What the numerical commands take from the input. */
#include "api/numerics.h"

#include "core/solve/square.h"

pd_status pd_locus_of_call(pd_call *call, bool torus, pd_locus *locus) {
    const pd_problem *problem = call->problem;
    const pd_system *system;
    PD_TRY(pd_as_system(call->arena, problem, PD_FRACTIONS_TOO, &system, call->error));
    PD_TRY(pd_drop_zeros(call->arena, system, &system, call->error));
    if (problem->divisors.is_doubtful)
        return PD_FAIL(call->error, PD_BAD_INPUT,
                       "%s: a name is defined and never used, so it is unclear which denominators "
                       "count; remove it",
                       problem->name);
    locus->torus = torus || problem->content != PD_POLYNOMIALS;
    return pd_take_numerators(call->arena, system, &problem->divisors, &locus->torus,
                              &locus->system, &locus->denominators, call->error);
}
