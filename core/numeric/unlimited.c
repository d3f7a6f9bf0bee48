/* The linear system is solved in balls, whose radii tell when the precision must rise. */
#include "core/numeric/unlimited.h"

/* A step must be right to so many bits of the way that the path still has to go. */
enum { SPARE_BITS = 64, MOST_DOUBLINGS = 4 };

void pd_unlimited_init(pd_arena *arena, const pd_homotopy *homotopy, pd_unlimited *unlimited) {
    *unlimited = (pd_unlimited){.targets = pd_balls(arena, (size_t)homotopy->terms),
                                .monomials = pd_balls(arena, (size_t)homotopy->nodes),
                                .work = pd_balls(arena, 3),
                                .jacobian = pd_ball_matrix(arena, homotopy->n, homotopy->n),
                                .sides = pd_ball_matrix(arena, homotopy->n, 2),
                                .solution = pd_ball_matrix(arena, homotopy->n, 2)};
}

static void set_complex(acb_ptr ball, pd_complex z) {
    acb_set_d_d(ball, creal(z), cimag(z));
}

static void round_targets(pd_unlimited *self, const pd_homotopy *homotopy) {
    for (int term = 0; self->target_precision < self->precision && term < homotopy->terms; term++) {
        struct pd_exact_coefficient exact = homotopy->exact_target[term];
        if (exact.value)
            pd_ball_of_gaussian(self->targets + term, exact.value, self->precision);
        else
            set_complex(self->targets + term, homotopy->target[term]);
        acb_mul_2exp_si(self->targets + term, self->targets + term, exact.shift);
    }
    self->target_precision = FLINT_MAX(self->target_precision, self->precision);
}

static void find_monomials(pd_unlimited *self, const pd_homotopy *homotopy, acb_srcptr z) {
    size_t n = (size_t)homotopy->n;
    acb_ptr monomials = self->monomials;
    acb_one(monomials);
    for (size_t v = 0; v < n; v++) {
        acb_exp(monomials + 1 + v, z + v, self->precision);
        if (homotopy->laurent)
            acb_inv(monomials + 1 + n + v, monomials + 1 + v, self->precision);
    }
    for (size_t node = 2 * n + 1; node < (size_t)homotopy->nodes; node++)
        acb_mul(monomials + node, monomials + homotopy->factors[2 * node],
                monomials + homotopy->factors[2 * node + 1], self->precision);
}

/* Leaves exp(-s) in the first of `work`, and sets the others to the coefficient and its derivative
 * in s. */
static void find_coefficient(pd_unlimited *self, const pd_evaluator *evaluator, int term) {
    acb_ptr left = self->work, coefficient = left + 1, rate = left + 2;
    if (evaluator->powers) {
        set_complex(coefficient, evaluator->coefficients[term]);
        set_complex(rate, evaluator->rates[term]);
        return;
    }
    set_complex(rate, evaluator->homotopy->start[term]);
    acb_sub(rate, self->targets + term, rate, self->precision);
    acb_mul(rate, rate, left, self->precision);
    acb_sub(coefficient, self->targets + term, rate, self->precision);
}

static void evaluate(pd_unlimited *self, const pd_evaluator *evaluator, acb_srcptr z,
                     pd_complex s) {
    const pd_homotopy *homotopy = evaluator->homotopy;
    acb_ptr left = self->work, value = left + 1, rate = left + 2;
    round_targets(self, homotopy);
    find_monomials(self, homotopy, z);
    set_complex(left, isinf(creal(s)) ? 0 : -s);
    acb_exp(left, left, 64);
    acb_get_mid(left, left);
    if (isinf(creal(s)))
        acb_zero(left);

    acb_mat_zero(self->jacobian);
    acb_mat_zero(self->sides);
    for (int i = 0; i < homotopy->n; i++)
        for (int term = homotopy->first_term[i]; term < homotopy->first_term[i + 1]; term++) {
            acb_srcptr monomial = self->monomials + homotopy->node_of_term[term];
            find_coefficient(self, evaluator, term);
            acb_mul(value, value, monomial, self->precision);
            acb_sub(acb_mat_entry(self->sides, i, 0), acb_mat_entry(self->sides, i, 0), value,
                    self->precision);
            acb_submul(acb_mat_entry(self->sides, i, 1), rate, monomial, self->precision);
            const double *exponents = homotopy->exponents + (size_t)term * (size_t)homotopy->stride;
            for (int v = 0; v < homotopy->n; v++)
                if (exponents[v] != 0)
                    acb_addmul_si(acb_mat_entry(self->jacobian, i, v), value, (slong)exponents[v],
                                  self->precision);
        }
}

/* Near a singular end the valley of the path is thinner than its tangent is long, by as much as the
 * elimination loses. So a quarter of the digits must be left. */
static bool is_accurate(const pd_unlimited *self) {
    double tangent = -INFINITY, error = -INFINITY;
    for (slong v = 0; v < acb_mat_nrows(self->solution); v++) {
        tangent = fmax(tangent, (double)pd_ball_exponent(acb_mat_entry(self->solution, v, 1)));
        for (int k = 0; k < 2; k++) {
            acb_srcptr entry = acb_mat_entry(self->solution, v, k);
            if (!acb_is_finite(entry))
                return false;
            if (!mag_is_zero(arb_radref(acb_realref(entry))))
                error = fmax(error, mag_get_d_log2_approx(arb_radref(acb_realref(entry))));
        }
    }
    return error <= fmax(-1100, fmin(0, tangent)) - SPARE_BITS &&
           error <= -(double)self->precision / 4;
}

bool pd_correct_without_limit(pd_unlimited *unlimited, pd_evaluator *evaluator, acb_ptr z,
                              pd_complex s) {
    slong first = unlimited->precision;
    pd_set_time(evaluator, s);
    for (;; unlimited->precision += unlimited->precision / 2) {
        if (unlimited->precision >
            first << MOST_DOUBLINGS) { /* no path needs so much more in one step */
            unlimited->precision = first;
            return false;
        }
        evaluate(unlimited, evaluator, z, s);
        if (acb_mat_solve_lu(unlimited->solution, unlimited->jacobian, unlimited->sides,
                             unlimited->precision) &&
            is_accurate(unlimited))
            break;
    }

    for (int v = 0; v < evaluator->homotopy->n; v++) {
        evaluator->step[v] = pd_ball_centre(acb_mat_entry(unlimited->solution, v, 0));
        evaluator->tangent[v] = pd_ball_centre(acb_mat_entry(unlimited->solution, v, 1));
        acb_add(z + v, z + v, acb_mat_entry(unlimited->solution, v, 0), unlimited->precision);
        acb_get_mid(z + v, z + v);
    }
    return pd_is_linearized(evaluator);
}
