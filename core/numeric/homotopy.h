/* A family of square systems on fixed supports, compiled for evaluation at z = log x.
 *
 * In these coordinates a path to zero or to infinity is nearly straight, and its slope tells which.
 */
#pragma once

#include "core/numeric/scalar.h"
#include "core/poly/system.h"

typedef struct {
    int n, terms, nodes, stride;
    int *first_term; /* of each equation, and then the number of all */
    /* Node 0 is 1, the next n are the variables, the next n their inverses, and each later one is
     * the product of two earlier ones. */
    int32_t *factors, *node_of_term;
    bool laurent, unmixed; /* unmixed: all equations have the same support */
    double *exponents;     /* a row of `stride` for each term */
    double *reach;         /* for each variable, its largest exponent, and at least 1 */

    /* For the caller to fill in. */
    pd_complex *start, *target, *target_rest;
    struct pd_exact_coefficient {
        const pd_gaussian *value; /* NULL where `target` is exact */
        slong shift;              /* the target is the value times 2^this */
    } * exact_target;
} pd_homotopy;

pd_status pd_compile_homotopy(pd_arena *arena, const pd_supports *supports, pd_homotopy *homotopy,
                              pd_error *error);

/* With `powers`, a coefficient is start * exp(-power * exp(-s)): the polyhedral homotopy. Without,
 * it is target + (start - target) * exp(-s), and s may be complex or infinite. */
typedef struct {
    const pd_homotopy *homotopy;
    const double *powers;
    bool precise; /* evaluates in about 32 digits */

    pd_complex *step, *tangent; /* Newton's correction to z, and dz/ds */
    double weakest_pivot;       /* in rows scaled to size 1 */

    pd_complex known_time, *coefficients, *rates, *monomials, *values;
    bool time_is_known;
    double *matrix, **rows;
    struct pd_double_double_complex *precise_room;
} pd_evaluator;

void pd_evaluator_init(pd_arena *arena, const pd_homotopy *homotopy, pd_evaluator *evaluator);
void pd_choose_stage(pd_evaluator *evaluator, const double *powers);
/* Sets the step and the tangent. False if they are not finite. */
bool pd_linearize(pd_evaluator *evaluator, const pd_complex *z, pd_complex s);

/* The parts of pd_linearize. */
void pd_set_time(pd_evaluator *evaluator, pd_complex s);
bool pd_is_linearized(const pd_evaluator *evaluator);
void pd_linearize_precisely(pd_evaluator *evaluator, const pd_complex *z, pd_complex s);
struct pd_double_double_complex *pd_double_double_room(pd_arena *arena,
                                                       const pd_homotopy *homotopy);
