/* Draws primes until one has the roots that the point needs. */
#include "core/solve/residue_point.h"

#include "core/groebner/residues.h"

pd_status pd_reduce_rational_point(pd_arena *arena, const pd_gaussian *point, int n,
                                   pd_random *random, pd_modular_point *reduced, pd_error *error) {
    reduced->coordinates = PD_NEW(arena, ulong, n);
    PD_ARENA_OK(arena, error);
    for (bool is_lucky = false; !is_lucky;) {
        reduced->prime = pd_random_prime(random);
        reduced->unit = n_sqrtmod(reduced->prime - 1, reduced->prime);
        is_lucky = reduced->unit != 0;
        for (int v = 0; is_lucky && v < n; v++)
            is_lucky = pd_residue_of_gaussian(point + v, reduced, reduced->coordinates + v) &&
                       (reduced->coordinates[v] || pd_gaussian_is_zero(point + v));
    }
    return PD_OK;
}

static bool find_root(const fmpz_poly_t factor, ulong prime, ulong *root) {
    nmod_poly_t reduced;
    nmod_poly_factor_t roots;
    nmod_poly_init(reduced, prime);
    nmod_poly_factor_init(roots);
    fmpz_poly_get_nmod_poly(reduced, factor);
    nmod_poly_roots(roots, reduced, 0);
    bool found = roots->num > 0;
    if (found)
        *root = n_negmod(nmod_poly_get_coeff_ui(roots->p, 0), prime);
    nmod_poly_factor_clear(roots);
    nmod_poly_clear(reduced);
    return found;
}

pd_status pd_reduce_algebraic_point(const pd_algebraic_points *points, size_t index, bool has_unit,
                                    pd_random *random, pd_modular_point *reduced, pd_error *error) {
    acb_srcptr ball;
    const pd_point_group *group = pd_group_of_point(points->points + index, &ball);
    fmpz_poly_factor_struct *factors = pd_integer_factors(points->arena);
    fmpz_poly_struct *derivative = pd_integer_polynomials(points->arena, 1);
    acb_ptr value = pd_balls(points->arena, 1);
    reduced->coordinates = PD_NEW(points->arena, ulong, points->n + 1);
    PD_ARENA_OK(points->arena, error);
    fmpz_poly_factor(factors, group->roots);
    fmpz_poly_derivative(derivative, group->roots);

    slong candidates = 0, own = 0;
    for (slong k = 0; k < factors->num; k++) {
        pd_evaluate_polynomial(value, factors->p + k, ball, acb_bits(ball) + 64, points->effort);
        own = acb_contains_zero(value) ? k : own;
        candidates += acb_contains_zero(value) != 0;
    }
    if (candidates != 1)
        return pd_give_up(points->effort, error);

    for (bool is_lucky = false; !is_lucky;) {
        PD_TRY(pd_exert(points->effort, 3e4 * (double)fmpz_poly_length(factors->p + own), error));
        ulong prime = reduced->prime = pd_random_prime(random), root;
        is_lucky = find_root(factors->p + own, prime, &root);
        for (int v = 0; is_lucky && v < points->n + has_unit; v++) {
            ulong denominator = n_mulmod2(fmpz_poly_evaluate_mod(derivative, root, prime),
                                          fmpz_fdiv_ui(group->scales + v, prime), prime);
            is_lucky = denominator != 0;
            if (is_lucky)
                reduced->coordinates[v] =
                    n_mulmod2(fmpz_poly_evaluate_mod(group->numerators + v, root, prime),
                              n_invmod(denominator, prime), prime);
        }
    }
    reduced->unit = reduced->coordinates[points->n];
    return PD_OK;
}
