/* Refines Gaussian integers by their gcds into a coprime base. */
#include "core/binomial/coprime.h"

typedef struct {
    fmpz re, im, norm;
} integer;

typedef PD_ARRAY(integer) integer_list;

static void clear_integer(void *item) {
    integer *x = item;
    fmpz_clear(&x->re);
    fmpz_clear(&x->im);
    fmpz_clear(&x->norm);
    *x = (integer){0};
}

static void clear_list(void *item) {
    integer_list *list = item;
    for (size_t i = 0; i < list->count; i++)
        clear_integer(list->items + i);
    free(list->items);
}

static void set(integer *x, const fmpz_t re, const fmpz_t im) {
    fmpz_set(&x->re, re);
    fmpz_set(&x->im, im);
    fmpz_fmma(&x->norm, &x->re, &x->re, &x->im, &x->im);
}

/* x = quotient * y + remainder, with the least remainder. The results start as zero. */
static void divide(integer *quotient, integer *remainder, const integer *x, const integer *y) {
    fmpz_t re = {0}, im = {0}, unused = {0};
    fmpz_fmma(re, &x->re, &y->re, &x->im, &y->im);
    fmpz_fmms(im, &x->im, &y->re, &x->re, &y->im);
    fmpz_ndiv_qr(&quotient->re, unused, re, &y->norm);
    fmpz_ndiv_qr(&quotient->im, unused, im, &y->norm);
    set(quotient, &quotient->re, &quotient->im);
    fmpz_fmms(re, &quotient->re, &y->re, &quotient->im, &y->im);
    fmpz_fmma(im, &quotient->re, &y->im, &quotient->im, &y->re);
    fmpz_sub(re, &x->re, re);
    fmpz_sub(im, &x->im, im);
    set(remainder, re, im);
    fmpz_clear(re);
    fmpz_clear(im);
    fmpz_clear(unused);
}

/* Divides out as many factors y as there are, and counts them. Squaring y keeps this quick. */
static slong remove_factor(integer *x, const integer *y) {
    if (!fmpz_divisible(&x->norm, &y->norm))
        return 0;
    integer quotient = {0}, remainder = {0}, square = {0};
    slong count = 0;
    for (int round = 0; round < 2; round++) {
        divide(&quotient, &remainder, x, y);
        if (remainder.norm)
            break;
        set(x, &quotient.re, &quotient.im);
        count++;
        if (round == 0) {
            fmpz_fmms(&square.re, &y->re, &y->re, &y->im, &y->im);
            fmpz_fmma(&square.im, &y->re, &y->im, &y->re, &y->im);
            set(&square, &square.re, &square.im);
            count += 2 * remove_factor(x, &square);
        }
    }

    clear_integer(&quotient);
    clear_integer(&remainder);
    clear_integer(&square);
    return count;
}

/* The result starts as zero. */
static void gcd(integer *result, const integer *x, const integer *y) {
    fmpz_gcd(&result->norm, &x->norm, &y->norm);
    if (fmpz_is_one(&result->norm))
        return;
    if (!x->im && !y->im) {
        fmpz_gcd(&result->re, &x->re, &y->re);
        return;
    }

    integer other = {0}, quotient = {0}, remainder = {0};
    set(result, &x->re, &x->im);
    set(&other, &y->re, &y->im);
    while (other.norm) {
        divide(&quotient, &remainder, result, &other);
        set(result, &other.re, &other.im);
        set(&other, &remainder.re, &remainder.im);
    }

    clear_integer(&other);
    clear_integer(&quotient);
    clear_integer(&remainder);
}

/* Moves x into the list, unless it is a unit. */
static bool move_into(integer_list *list, integer *x) {
    bool unit = fmpz_is_one(&x->norm), moved = !unit && PD_PUSH(list, *x);
    if (!moved)
        clear_integer(x);
    return unit || moved;
}

/* Each split lowers the product of all norms, so this ends. */
static bool refine(integer_list *base, integer_list *waiting) {
    bool fits = true;
    while (fits && waiting->count) {
        integer x = waiting->items[--waiting->count];
        integer common = {.norm = 1};
        size_t k = 0;
        for (; k < base->count && !fmpz_is_one(&x.norm); k++) {
            (void)remove_factor(&x, base->items + k);
            gcd(&common, &x, base->items + k);
            if (!fmpz_is_one(&common.norm))
                break;
        }
        if (fmpz_is_one(&common.norm)) {
            clear_integer(&common);
            fits = move_into(base, &x);
            continue;
        }
        integer split = base->items[k];
        base->items[k] = base->items[--base->count];
        (void)remove_factor(&split, &common);
        (void)remove_factor(&x, &common);
        fits = move_into(waiting, &split);
        fits = move_into(waiting, &x) && fits;
        fits = move_into(waiting, &common) && fits;
    }
    return fits;
}

static void split_fraction(const pd_gaussian *number, integer *numerator, integer *denominator) {
    fmpz_lcm(&denominator->re, fmpq_denref(&number->re), fmpq_denref(&number->im));
    set(denominator, &denominator->re, &(fmpz){0});
    fmpz_divexact(&numerator->re, &denominator->re, fmpq_denref(&number->re));
    fmpz_mul(&numerator->re, &numerator->re, fmpq_numref(&number->re));
    fmpz_divexact(&numerator->im, &denominator->re, fmpq_denref(&number->im));
    fmpz_mul(&numerator->im, &numerator->im, fmpq_numref(&number->im));
    set(numerator, &numerator->re, &numerator->im);
}

static int power_of_i(const integer *unit) {
    if (unit->re)
        return unit->re == 1 ? 0 : 2;
    return unit->im == 1 ? 1 : 3;
}

pd_status pd_factor_coprime(pd_arena *arena, const pd_gaussian *numbers, int count,
                            pd_factorization *result, pd_error *error) {
    integer_list *base = PD_OWNED(arena, integer_list, 1, clear_list);
    integer_list *waiting = PD_OWNED(arena, integer_list, 1, clear_list);
    integer *parts = PD_OWNED(arena, integer, 2, clear_integer);
    PD_ARENA_OK(arena, error);

    for (int j = 0; j < count; j++) {
        integer numerator = {0}, denominator = {0};
        split_fraction(numbers + j, &numerator, &denominator);
        bool fits = move_into(waiting, &numerator);
        PD_ALLOCATED(move_into(waiting, &denominator) && fits && refine(base, waiting), error);
    }

    *result = (pd_factorization){.count = (int)base->count,
                                 .base = pd_gaussians(arena, base->count),
                                 .units = pd_arena_integers(arena, (size_t)count)};
    PD_TRY(pd_sparse_init(arena, result->count, count, &result->exponents, error));
    for (int k = 0; k < result->count; k++) {
        fmpz_set(fmpq_numref(&result->base[k].re), &base->items[k].re);
        fmpz_set(fmpq_numref(&result->base[k].im), &base->items[k].im);
    }

    for (int j = 0; j < count; j++) {
        split_fraction(numbers + j, parts, parts + 1);
        for (int k = 0; k < result->count; k++) {
            fmpz exponent =
                remove_factor(parts, base->items + k) - remove_factor(parts + 1, base->items + k);
            PD_ALLOCATED(pd_row_push(result->exponents.rows + k, j, &exponent), error);
        }
        result->units[j] = (4 + power_of_i(parts) - power_of_i(parts + 1)) % 4;
    }
    return PD_OK;
}
