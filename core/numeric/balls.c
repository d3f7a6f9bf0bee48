/* Evaluates polynomials and their derivatives in ball arithmetic. */
#include "core/numeric/balls.h"

#include <float.h>

static void clear_ball(void *ball) {
    acb_clear(ball);
}

acb_ptr pd_balls(pd_arena *arena, size_t count) {
    return PD_OWNED(arena, acb_struct, count, clear_ball); /* all zero is the ball 0 */
}

static void clear_matrix(void *matrix) {
    acb_mat_clear(matrix);
}

acb_mat_struct *pd_ball_matrix(pd_arena *arena, slong rows, slong columns) {
    acb_mat_struct *matrix = PD_OWNED(arena, acb_mat_struct, 1, clear_matrix);
    if (matrix)
        acb_mat_init(matrix, rows, columns);
    return matrix;
}

void pd_ball_of_gaussian(acb_t ball, const pd_gaussian *x, slong precision) {
    arb_set_fmpq(acb_realref(ball), &x->re, precision);
    arb_set_fmpq(acb_imagref(ball), &x->im, precision);
}

pd_complex pd_ball_centre(acb_srcptr ball) {
    return pd_make_complex(arf_get_d(arb_midref(acb_realref(ball)), ARF_RND_NEAR),
                           arf_get_d(arb_midref(acb_imagref(ball)), ARF_RND_NEAR));
}

static double value_of_part(arb_srcptr part) {
    return arb_contains_zero(part) ? 0 : arf_get_d(arb_midref(part), ARF_RND_NEAR);
}

pd_complex pd_ball_value(acb_srcptr ball) {
    bool is_zero = acb_contains_zero(ball);
    pd_complex value =
        pd_make_complex(value_of_part(acb_realref(ball)), value_of_part(acb_imagref(ball)));
    return pd_size_of(value) < DBL_MIN && !is_zero ? NAN : value;
}

void pd_ball_system_init(pd_arena *arena, const pd_system *system, pd_ball_system *balls) {
    size_t terms = 0;
    size_t n = system->names.count;
    for (int i = 0; i < pd_equation_count(system); i++)
        terms += pd_polynomial_at(system, i)->count;
    *balls = (pd_ball_system){system,
                              pd_ball_matrix(arena, pd_equation_count(system), 1),
                              pd_balls(arena, terms),
                              pd_balls(arena, n + 3),
                              pd_balls(arena, 2 * n),
                              0};
}

/* Running products from both ends give every derivative without a division. */
static void add_term(pd_ball_system *self, const pd_term *term, acb_srcptr coefficient,
                     acb_srcptr x, slong precision, acb_ptr gradient) {
    size_t count = term->powers.count;
    acb_ptr before = self->products;
    acb_ptr after = before + count + 1;
    acb_ptr part = after + 1;
    acb_set(before, coefficient);

    for (size_t k = 0; k < count; k++) {
        const pd_power *power = term->powers.items + k;
        acb_ptr factor = self->powers + 2 * k;
        acb_ptr slope = factor + 1;
        if (power->exponent != 1) {
            acb_pow_si(slope, x + power->variable, power->exponent - 1, precision);
            acb_mul(factor, slope, x + power->variable, precision);
            acb_mul_si(slope, slope, power->exponent, precision);
        } else {
            acb_set(factor, x + power->variable);
        }
        acb_mul(before + k + 1, before + k, factor, precision);
    }

    acb_one(after);
    for (size_t k = count; gradient && k-- > 0;) {
        acb_mul(part, before + k, after, precision);
        if (term->powers.items[k].exponent != 1)
            acb_mul(part, part, self->powers + 2 * k + 1, precision);
        acb_add(gradient + term->powers.items[k].variable,
                gradient + term->powers.items[k].variable, part, precision);
        if (k)
            acb_mul(after, after, self->powers + 2 * k, precision);
    }
}

void pd_ball_evaluate(pd_ball_system *balls, acb_srcptr x, slong precision, acb_mat_struct *values,
                      acb_mat_struct *jacobian, mag_ptr sizes) {
    acb_ptr coefficient = balls->coefficients;
    mag_t size;
    mag_init(size);
    if (values)
        acb_mat_zero(values);
    if (jacobian)
        acb_mat_zero(jacobian);

    for (int i = 0; i < pd_equation_count(balls->system); i++) {
        const pd_polynomial *polynomial = pd_polynomial_at(balls->system, i);
        for (size_t t = 0; t < polynomial->count; t++, coefficient++) {
            const pd_term *term = polynomial->items + t;
            if (balls->precision < precision)
                pd_ball_of_gaussian(coefficient, &term->coefficient, precision);
            add_term(balls, term, coefficient, x, precision,
                     jacobian ? acb_mat_entry(jacobian, i, 0) : NULL);
            if (values)
                acb_add(acb_mat_entry(values, i, 0), acb_mat_entry(values, i, 0),
                        balls->products + term->powers.count, precision);
            if (sizes) {
                acb_get_mag(size, balls->products + term->powers.count);
                if (t == 0)
                    mag_zero(sizes + i);
                mag_add(sizes + i, sizes + i, size);
            }
        }
    }
    balls->precision = FLINT_MAX(balls->precision, precision);
    mag_clear(size);
}

int pd_count_nonzero_values(pd_ball_system *balls, acb_srcptr x, slong precision) {
    int count = 0;
    pd_ball_evaluate(balls, x, precision, balls->values, NULL, NULL);
    for (int i = 0; i < pd_equation_count(balls->system); i++)
        count += !acb_contains_zero(acb_mat_entry(balls->values, i, 0));
    return count;
}

slong pd_ball_exponent(acb_srcptr ball) {
    slong real = arf_abs_bound_lt_2exp_si(arb_midref(acb_realref(ball)));
    slong imaginary = arf_abs_bound_lt_2exp_si(arb_midref(acb_imagref(ball)));
    return FLINT_MAX(FLINT_MAX(real, imaginary), -((slong)1 << 60));
}

slong pd_shared_bits(acb_srcptr a, acb_srcptr b, int n, slong most) {
    acb_t difference;
    acb_init(difference);
    for (int v = 0; v < n && most > 8; v++) {
        acb_sub(difference, a + v, b + v, 30);
        if (!acb_contains_zero(difference))
            most = FLINT_MIN(most, FLINT_MAX(pd_ball_exponent(a + v), pd_ball_exponent(b + v)) -
                                       pd_ball_exponent(difference));
    }
    acb_clear(difference);
    return most;
}
