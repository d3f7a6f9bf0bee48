/* All is done on power series, cut off at the numerator's length, where a product or a quotient
 * with 1 - t^e is one pass. A cyclotomic polynomial is a few of those, by Moebius inversion. */
#include "core/series/series.h"

typedef struct {
    int32_t order, multiplicity; /* of the roots of unity, and of the pole there */
} pole;

typedef PD_ARRAY(pole) poles;

void pd_series_clear(void *series) {
    pd_series *self = series;
    fmpz_poly_clear(&self->numerator);
    pd_array_clear(&self->exponents);
    *self = (pd_series){0};
}

void pd_series_terms_clear(void *terms) {
    pd_series_terms *self = terms;
    for (size_t k = 0; k < self->count; k++)
        pd_series_clear(self->items + k);
    pd_array_clear(self);
}

pd_status pd_check_series_length(double length, pd_error *error) {
    if (length <= PD_LONGEST_SERIES)
        return PD_OK;
    return PD_FAIL(
        error, PD_FAILED,
        "with these denominators or weights, the series would have about %.2g coefficients, "
        "and the limit is %d",
        length, PD_LONGEST_SERIES);
}

/* By 1 - t^e, or by its inverse. */
static void multiply(fmpz *series, slong length, slong exponent, bool by_inverse) {
    for (slong k = exponent; by_inverse && k < length; k++)
        fmpz_add(series + k, series + k, series + k - exponent);
    for (slong k = length - 1; !by_inverse && k >= exponent; k--)
        fmpz_sub(series + k, series + k, series + k - exponent);
}

/* That of order 1 is 1 - t. */
static void multiply_by_cyclotomic(fmpz *series, slong length, int32_t order, bool by_inverse) {
    n_factor_t factors[1];
    n_factor_init(factors);
    n_factor(factors, (ulong)order, 1);
    for (unsigned subset = 0; subset < 1U << factors->num; subset++) {
        ulong exponent = (ulong)order;
        for (int k = 0; k < factors->num; k++)
            exponent /= subset >> k & 1 ? factors->p[k] : 1;
        multiply(series, length, (slong)exponent,
                 by_inverse != (__builtin_popcount(subset) % 2 == 1));
    }
}

static slong sum_of(const pd_words *exponents) {
    slong sum = 0;
    for (size_t k = 0; k < exponents->count; k++)
        sum += exponents->items[k];
    return sum;
}

void pd_expand_series(const pd_series *series, fmpz *coefficients, slong count) {
    _fmpz_vec_zero(coefficients, count);
    _fmpz_vec_set(coefficients, series->numerator.coeffs,
                  FLINT_MIN(count, series->numerator.length));
    for (size_t k = 0; k < series->exponents.count; k++)
        multiply(coefficients, count, series->exponents.items[k], true);
}

static int32_t count_multiples(const pd_words *exponents, int32_t divisor) {
    int32_t count = 0;
    for (size_t k = 0; k < exponents->count; k++)
        count += exponents->items[k] % divisor == 0;
    return count;
}

static bool add_with_divisors(pd_words *numbers, int32_t number) {
    for (int32_t divisor = 1; divisor <= number / divisor; divisor++)
        if (number % divisor == 0 &&
            !(PD_PUSH(numbers, divisor) && PD_PUSH(numbers, number / divisor)))
            return false;
    return true;
}

static void keep_distinct(pd_words *numbers) {
    size_t kept = 0;
    if (numbers->count)
        qsort(numbers->items, numbers->count, sizeof *numbers->items, pd_compare_words);
    for (size_t k = 0; k < numbers->count; k++)
        if (!kept || numbers->items[k] != numbers->items[kept - 1])
            numbers->items[kept++] = numbers->items[k];
    numbers->count = kept;
}

/* Those of the terms' least common denominator, by descending order. */
static pd_status find_poles(pd_arena *arena, const pd_runner *runner, const pd_series_terms *terms,
                            poles *found, pd_error *error) {
    pd_words *exponents = PD_NEW_ARRAY(arena, pd_words), *orders = PD_NEW_ARRAY(arena, pd_words);
    PD_ARENA_OK(arena, error);
    for (const pd_series *term = terms->items; term < terms->items + terms->count; term++)
        PD_ALLOCATED(PD_APPEND(exponents, term->exponents.items, term->exponents.count), error);
    keep_distinct(exponents);
    for (size_t k = 0; k < exponents->count; k++)
        PD_ALLOCATED(add_with_divisors(orders, exponents->items[k]), error);
    keep_distinct(orders);

    for (size_t k = orders->count; k-- > 0;) {
        pole own = {orders->items[k], 0};
        for (const pd_series *term = terms->items; term < terms->items + terms->count; term++)
            own.multiplicity =
                FLINT_MAX(own.multiplicity, count_multiples(&term->exponents, own.order));
        PD_ALLOCATED(PD_PUSH(found, own), error);
        PD_TRY(pd_check_stop(runner, error));
    }
    return PD_OK;
}

static slong degree_of(const poles *all) {
    slong degree = 0;
    for (size_t k = 0; k < all->count; k++)
        degree += all->items[k].multiplicity * (slong)n_euler_phi((ulong)all->items[k].order);
    return degree;
}

/* Takes out of the numerator what it shares with the denominator. A quotient of power series is a
 * polynomial exactly if it ends in as many zeros as the divisor's degree. */
static pd_status cancel(const pd_runner *runner, fmpz *numerator, slong *length, poles *all,
                        pd_error *error) {
    for (pole *each = all->items; each < all->items + all->count; each++)
        for (slong degree = (slong)n_euler_phi((ulong)each->order);
             each->multiplicity && degree < *length;) {
            PD_TRY(pd_check_stop(runner, error));
            multiply_by_cyclotomic(numerator, *length, each->order, true);
            if (!_fmpz_vec_is_zero(numerator + *length - degree, degree)) {
                multiply_by_cyclotomic(numerator, *length, each->order, false);
                break;
            }
            *length -= degree;
            each->multiplicity--;
        }
    return PD_OK;
}

/* Starts with a factor 1 - t for each pole at 1. A pole that they lack goes to the one that grows
 * least by it, or to a new one if that would still be much. */
static bool choose_exponents(const poles *all, pd_words *exponents) {
    enum { SMALL = 5040 };
    for (int32_t k = all->count ? all->items[all->count - 1].multiplicity : 0; k > 0; k--)
        if (!PD_PUSH(exponents, 1))
            return false;
    for (const pole *each = all->items; each < all->items + all->count; each++)
        while (count_multiples(exponents, each->order) < each->multiplicity) {
            int32_t *best = NULL;
            slong least = FLINT_MAX(SMALL, each->order);
            for (int32_t *own = exponents->items; own < exponents->items + exponents->count;
                 own++) {
                slong growth =
                    *own / (slong)n_gcd((ulong)*own, (ulong)each->order) * each->order - *own;
                best = growth && growth < least ? own : best;
                least = best == own ? growth : least;
            }
            if (best)
                *best += (int32_t)least;
            else if (!PD_PUSH(exponents, each->order))
                return false;
        }
    if (exponents->count)
        qsort(exponents->items, exponents->count, sizeof *exponents->items, pd_compare_words);
    return true;
}

/* By the denominator of these poles; or with `instead`, by the quotient of that one and it. */
static pd_status multiply_by_poles(const pd_runner *runner, fmpz *series, slong length,
                                   const poles *all, const pd_words *instead, pd_error *error) {
    for (const pole *each = all->items; each < all->items + all->count; each++)
        for (int32_t k = 0; k < each->multiplicity; k++) {
            multiply_by_cyclotomic(series, length, each->order, instead != NULL);
            PD_TRY(pd_check_stop(runner, error));
        }
    for (size_t k = 0; instead && k < instead->count; k++)
        multiply(series, length, instead->items[k], false);
    return PD_OK;
}

static pd_status add(pd_arena *arena, const pd_runner *runner, const pd_series_terms *terms,
                     pd_series *sum, fmpz_t period, pd_error *error) {
    poles *all = PD_NEW_ARRAY(arena, poles);
    PD_ARENA_OK(arena, error);
    PD_TRY(find_poles(arena, runner, terms, all, error));
    slong length = degree_of(all) + 1 + FLINT_MAX(0, pd_start_of_polynomials(terms->items) - 1);
    PD_TRY(pd_check_series_length((double)length, error));
    fmpz *total = pd_arena_integers(arena, (size_t)length),
         *own = pd_arena_integers(arena, (size_t)length);
    PD_ARENA_OK(arena, error);
    for (const pd_series *term = terms->items; term < terms->items + terms->count; term++) {
        pd_expand_series(term, own, length);
        _fmpz_vec_add(total, total, own, length);
        PD_TRY(pd_check_stop(runner, error));
    }
    PD_TRY(multiply_by_poles(runner, total, length, all, NULL, error));
    PD_TRY(cancel(runner, total, &length, all, error));

    for (const pole *each = all->items; each < all->items + all->count; each++)
        fmpz_lcm(period, period, &(fmpz){each->multiplicity ? each->order : 1});
    PD_ALLOCATED(choose_exponents(all, &sum->exponents), error);
    slong final_length = length + sum_of(&sum->exponents) - degree_of(all);
    PD_TRY(pd_check_series_length((double)final_length, error));
    fmpz_poly_fit_length(&sum->numerator, final_length);
    _fmpz_vec_swap(sum->numerator.coeffs, total, length);
    _fmpz_poly_set_length(&sum->numerator, final_length);
    PD_TRY(multiply_by_poles(runner, sum->numerator.coeffs, final_length, all, &sum->exponents,
                             error));
    _fmpz_poly_normalise(&sum->numerator);
    return PD_OK;
}

pd_status pd_add_series(const pd_runner *runner, const pd_series_terms *terms, pd_series *sum,
                        fmpz_t period, pd_error *error) {
    fmpz_one(period);
    if (!terms->count)
        return PD_OK;
    PD_RETURN_WITH_ARENA(arena, add(&arena, runner, terms, sum, period, error));
}

bool pd_series_are_equal(const pd_series *first, const pd_series *second) {
    size_t count = first->exponents.count;
    return fmpz_poly_equal(&first->numerator, &second->numerator) &&
           count == second->exponents.count &&
           (!count ||
            memcmp(first->exponents.items, second->exponents.items, count * sizeof(int32_t)) == 0);
}

/* Each factor of the denominator changes its sign when it is reversed. */
bool pd_is_palindromic(const pd_series *series, int order) {
    const fmpz *first = series->numerator.coeffs;
    slong length = series->numerator.length;
    bool flips = (series->exponents.count - (size_t)order) % 2;
    for (slong k = 0; 2 * k < length; k++)
        if (fmpz_cmpabs(first + k, first + length - 1 - k) != 0 ||
            fmpz_sgn(first + k) != (flips ? -1 : 1) * fmpz_sgn(first + length - 1 - k))
            return false;
    return true;
}

slong pd_start_of_polynomials(const pd_series *series) {
    return FLINT_MAX(0, series->numerator.length - sum_of(&series->exponents));
}

static void clear_polynomial(void *polynomial) {
    fmpq_poly_clear(polynomial);
}

pd_status pd_find_polynomials(pd_arena *arena, const pd_series *series, int order, int period,
                              fmpq_poly_struct **polynomials, pd_error *error) {
    slong start = (pd_start_of_polynomials(series) + period - 1) / period * period;
    slong count = start + (slong)order * period;
    fmpz *terms = pd_arena_integers(arena, (size_t)count);
    fmpz *places = pd_arena_integers(arena, (size_t)order),
         *values = pd_arena_integers(arena, (size_t)order);
    *polynomials = PD_OWNED(arena, fmpq_poly_struct, period, clear_polynomial);
    PD_ARENA_OK(arena, error);
    pd_expand_series(series, terms, count);
    for (int residue = 0; residue < period; residue++) {
        for (int k = 0; k < order; k++) {
            places[k] = start + residue + (slong)k * period;
            fmpz_set(values + k, terms + places[k]);
        }
        fmpq_poly_init(*polynomials + residue);
        fmpq_poly_interpolate_fmpz_vec(*polynomials + residue, places, values, order);
    }
    return PD_OK;
}
