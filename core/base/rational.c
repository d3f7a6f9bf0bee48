/* Rounds fractions, and adds up many. */
#include "core/base/rational.h"

#include <float.h>
#include <math.h>

/* Sets the quotient and the remainder of |numerator| / (denominator 2^place), and its divisor. */
static void divide_at(fmpz_t quotient, fmpz_t remainder, fmpz_t divisor, const fmpz_t numerator,
                      const fmpz_t denominator, slong place) {
    fmpz_abs(quotient, numerator);
    fmpz_mul_2exp(quotient, quotient, (ulong)FLINT_MAX(0, -place));
    fmpz_mul_2exp(divisor, denominator, (ulong)FLINT_MAX(0, place));
    fmpz_fdiv_qr(quotient, remainder, quotient, divisor);
}

double pd_nearest_double(const fmpz_t numerator, const fmpz_t denominator) {
    slong size = (slong)fmpz_bits(numerator) - (slong)fmpz_bits(denominator);
    if (size > DBL_MAX_EXP)
        return fmpz_sgn(numerator) * HUGE_VAL;

    fmpz_t quotient = {0}, remainder = {0}, divisor = {0};
    slong place = FLINT_MAX(size, DBL_MIN_EXP) - DBL_MANT_DIG; /* of the last bit, or one below */
    divide_at(quotient, remainder, divisor, numerator, denominator, place);
    if (fmpz_bits(quotient) > DBL_MANT_DIG)
        divide_at(quotient, remainder, divisor, numerator, denominator, ++place);

    fmpz_mul_2exp(remainder, remainder, 1);
    int side = fmpz_cmp(remainder, divisor);
    double digits = fmpz_get_d(quotient) + (side > 0 || (side == 0 && fmpz_is_odd(quotient)));
    fmpz_clear(quotient);
    fmpz_clear(remainder);
    fmpz_clear(divisor);
    return fmpz_sgn(numerator) * ldexp(digits, (int)place);
}

void pd_fraction_sum_clear(void *sum) {
    pd_fraction_sum *self = sum;
    for (int level = 0; level < PD_SUM_LEVELS; level++)
        fmpq_clear(self->levels + level);
    arb_clear(&self->ball);
    arb_clear(&self->term);
}

static void add_reduced(pd_fraction_sum *sum, fmpq_t term) {
    int level = 0;
    for (; sum->count >> level & 1; level++) {
        fmpq_add(term, term, sum->levels + level);
        fmpq_zero(sum->levels + level);
    }
    fmpq_swap(sum->levels + level, term);
    fmpq_zero(term);
    sum->count++;
}

void pd_add_fraction(pd_fraction_sum *sum, fmpq_t term) {
    if (!sum->precision) {
        fmpq_canonicalise(term);
        add_reduced(sum, term);
        return;
    }
    arb_fmpz_div_fmpz(&sum->term, fmpq_numref(term), fmpq_denref(term), sum->precision);
    arb_add(&sum->ball, &sum->ball, &sum->term, sum->precision);
    fmpq_zero(term);
}

void pd_merge_fraction_sums(pd_fraction_sum *total, const pd_fraction_sum *part) {
    assert(total->precision == part->precision);
    if (total->precision) {
        arb_add(&total->ball, &total->ball, &part->ball, total->precision);
        return;
    }
    fmpq_t value = {{0, 1}};
    (void)pd_value_of_fraction_sum(part, value);
    add_reduced(total, value);
    fmpq_clear(value);
}

slong pd_value_of_fraction_sum(const pd_fraction_sum *sum, fmpq_t value) {
    if (sum->precision) {
        slong proven = arb_rel_accuracy_bits(&sum->ball);
        arf_get_fmpq(value, arb_midref(&sum->ball));
        return proven;
    }
    fmpq_zero(value);
    for (int level = 0; level < PD_SUM_LEVELS; level++)
        if (sum->count >> level & 1)
            fmpq_add(value, value, sum->levels + level);
    return WORD_MAX;
}
