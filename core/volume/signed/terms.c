/* Forms each term's denominator once, as a long integer, and reduces that by each prime. */
#include "core/volume/signed/terms.h"

static void note_denominator(pd_terms *self, const pd_cell_sight *cell) {
    const fmpz *determinant = cell->determinant;
    fmpz *common = &self->product;
    fmpz_set(common, determinant);
    for (int row = 0; row < self->plan->rows && *common != 1; row++)
        if (cell->slacks[row] && (COEFF_IS_MPZ(*common) || COEFF_IS_MPZ(cell->slacks[row]) ||
                                  cell->slacks[row] % *common))
            fmpz_gcd(common, common, cell->slacks + row);
    fmpz_divexact(common, determinant, common);

    if (!COEFF_IS_MPZ(*common)) {
        ulong *slot = self->known + (ulong)*common % PD_KNOWN_DENOMINATORS;
        if (*slot == (ulong)*common)
            return;
        *slot = (ulong)*common;
    }
    fmpz_lcm(&self->denominator, &self->denominator, common);
}

static void note_vertex(pd_terms *self, const pd_cell_sight *cell) {
    slong bits = _fmpz_vec_max_bits(cell->slacks, self->plan->rows);
    self->is_outside |= bits < 0;
    self->slack_bits = FLINT_MAX(self->slack_bits, bits + 1 - (slong)fmpz_bits(cell->determinant));
    /* Past this size no primes will do, and it would only grow. */
    if (!self->plan->in_fractions &&
        ((slong)fmpz_bits(&self->denominator) - 1) * self->plan->dimension <=
            3L * PD_MOST_PRIMES * PD_MODULUS_BITS)
        note_denominator(self, cell);
}

static void multiply_denominator(fmpz_t product, const pd_cell_sight *cell, int dimension) {
    fmpz_set(product, cell->determinant);
    for (int k = 0; k < dimension; k++)
        fmpz_mul(product, product, cell->coordinates + k);
}

static void add_fraction(pd_terms *self, const pd_cell_sight *cell) {
    fmpq *term = &self->term;
    fmpz_pow_ui(fmpq_numref(term), &self->z, (ulong)self->plan->dimension);
    multiply_denominator(fmpq_denref(term), cell, self->plan->dimension);
    pd_add_fraction(&self->fractions, term);
}

/* The absolute value of D prod q[i], if its factors are short and few. Returns its length, or 0. */
static int multiply_short(const pd_cell_sight *cell, int dimension, uint64_t *limbs,
                          bool *negative) {
    if (dimension >= PD_MOST_LIMBS || COEFF_IS_MPZ(*cell->determinant))
        return 0;
    int length = 1;
    limbs[0] = (uint64_t)*cell->determinant;
    for (int k = 0; k < dimension; k++) {
        if (COEFF_IS_MPZ(cell->coordinates[k]))
            return 0;
        *negative ^= cell->coordinates[k] < 0;
        uint64_t factor = (uint64_t)labs(cell->coordinates[k]), carry = 0;
        for (int limb = 0; limb < length; limb++) {
            __uint128_t product = (__uint128_t)limbs[limb] * factor + carry;
            limbs[limb] = (uint64_t)product;
            carry = (uint64_t)(product >> 64);
        }
        limbs[length] = carry;
        length += carry != 0;
    }
    return length;
}

/* Each of the `length` steps divides by 2^64, which the plan's factor makes up for. */
static void reduce_limbs(const pd_term_plan *plan, const uint64_t *limbs, int length, bool negative,
                         uint64_t *values) {
    memset(values, 0, (size_t)plan->primes * sizeof *values);
    for (int limb = 0; limb < length; limb++)
        for (int k = 0; k < plan->primes; k++)
            values[k] = pd_mod_reduce((__uint128_t)values[k] + limbs[limb], plan->moduli[k]);
    for (int k = 0; k < plan->primes; k++) {
        uint64_t size = pd_mod_multiply(values[k], plan->shifts[length][k], plan->moduli[k]);
        values[k] = negative ? pd_mod_negate(size, plan->moduli[k]) : size;
    }
}

static void raise_all(const pd_term_plan *plan, const uint64_t *bases, uint64_t *powers) {
    memcpy(powers, bases, (size_t)plan->primes * sizeof *powers);
    for (int bit = (int)FLINT_BIT_COUNT((ulong)plan->dimension) - 2; bit >= 0; bit--) {
        for (int k = 0; k < plan->primes; k++)
            powers[k] = pd_mod_multiply(powers[k], powers[k], plan->moduli[k]);
        for (int k = 0; plan->dimension >> bit & 1 && k < plan->primes; k++)
            powers[k] = pd_mod_multiply(powers[k], bases[k], plan->moduli[k]);
    }
}

static void add_residues(pd_terms *self, const pd_cell_sight *cell) {
    const pd_term_plan *plan = self->plan;
    uint64_t bases[PD_MOST_PRIMES], powers[PD_MOST_PRIMES];
    for (int k = 0; k < plan->primes; k++)
        bases[k] = pd_mod_of_integer(&self->z, plan->moduli[k]);
    raise_all(plan, bases, powers);

    uint64_t limbs[PD_MOST_LIMBS + 1], *denominators = bases;
    bool negative = false;
    int length = multiply_short(cell, plan->dimension, limbs, &negative);
    if (length) {
        reduce_limbs(plan, limbs, length, negative, denominators);
    } else {
        multiply_denominator(&self->product, cell, plan->dimension);
        for (int k = 0; k < plan->primes; k++)
            denominators[k] = pd_mod_of_integer(&self->product, plan->moduli[k]);
    }
    for (int k = 0; k < plan->primes; k++)
        pd_mod_add(self->sums + k, (pd_mod_fraction){powers[k], denominators[k]}, plan->moduli[k]);
}

static void see(pd_observer *observer, const pd_cell_sight *cell) {
    pd_terms *self = (pd_terms *)observer;
    const pd_term_plan *plan = self->plan;
    note_vertex(self, cell);
    fmpz_zero(&self->z);
    for (int k = 0; k < plan->dimension; k++) {
        self->has_pole |= !cell->coordinates[k];
        if (plan->offsets[cell->basis[k]])
            fmpz_addmul(&self->z, cell->coordinates + k, plan->offsets + cell->basis[k]);
    }

    if (self->has_pole || self->is_outside || !self->z)
        return;
    if (plan->in_fractions)
        add_fraction(self, cell);
    else if (plan->primes)
        add_residues(self, cell);
}

void pd_plan_primes(pd_term_plan *plan, int primes) {
    assert(primes <= PD_MOST_PRIMES);
    pd_modulus modulus = plan->primes ? plan->moduli[plan->primes - 1] : (pd_modulus){0};
    for (int k = 0; k < primes; k++) {
        modulus = plan->moduli[k] = pd_next_modulus(modulus);
        plan->shifts[0][k] = modulus.to_form;
        for (int length = 1; length <= PD_MOST_LIMBS; length++)
            plan->shifts[length][k] =
                pd_mod_multiply(plan->shifts[length - 1][k], modulus.to_form, modulus);
    }
    plan->primes = primes;
}

void pd_terms_clear(void *terms) {
    pd_terms *self = terms;
    pd_fraction_sum_clear(&self->fractions);
    fmpq_clear(&self->term);
    fmpz_clear(&self->denominator);
    fmpz_clear(&self->z);
    fmpz_clear(&self->product);
}

void pd_begin_terms(pd_terms *terms, const pd_term_plan *plan) {
    pd_terms_clear(terms);
    *terms = (pd_terms){.observer = {see},
                        .plan = plan,
                        .denominator = 1,
                        .fractions = {plan->precision},
                        .term = {0, 1}};
    for (int k = 0; k < plan->primes; k++)
        terms->sums[k].denominator = plan->moduli[k].one;
}

bool pd_residue_of_terms(const pd_terms *terms, int count, int prime, uint64_t *residue) {
    pd_modulus modulus = terms->plan->moduli[prime];
    pd_mod_fraction sum = {0, modulus.one};
    for (int k = 0; k < count; k++)
        pd_mod_add(&sum, terms[k].sums[prime], modulus);
    if (sum.denominator)
        *residue = pd_mod_value(sum, modulus);
    return sum.denominator != 0;
}
