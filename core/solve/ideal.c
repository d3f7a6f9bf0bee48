/* Adds a variable for i, and one for each inverse. */
#include "core/solve/ideal.h"

#include "core/base/random.h"

typedef struct {
    pd_system *system;
    pd_polynomial *polynomial;
} draft;

static pd_status begin_draft(pd_arena *arena, const pd_system *source, draft *self,
                             pd_error *error) {
    *self = (draft){PD_OWNED(arena, pd_system, 1, pd_system_clear),
                    PD_OWNED(arena, pd_polynomial, 1, pd_polynomial_clear)};
    PD_ALLOCATED(!arena->failed && pd_system_copy_variables(self->system, source), error);
    return PD_OK;
}

bool pd_has_real_coefficients(const pd_system *system) {
    for (int i = 0; i < pd_equation_count(system); i++)
        for (size_t t = 0; t < pd_polynomial_at(system, i)->count; t++)
            if (!fmpq_is_zero(&pd_polynomial_at(system, i)->items[t].coefficient.im))
                return false;
    return true;
}

/* Appends the real or the imaginary part, times a variable unless that is -1. */
static bool add_part(draft *self, const pd_polynomial *source, bool is_imaginary, int variable) {
    size_t first = self->polynomial->count;
    bool fits = pd_polynomial_append(self->polynomial, source);
    for (size_t t = first; fits && t < self->polynomial->count; t++) {
        pd_term *term = self->polynomial->items + t;
        if (is_imaginary)
            fmpq_swap(&term->coefficient.re, &term->coefficient.im);
        fmpq_zero(&term->coefficient.im);
        fits = variable < 0 || pd_term_multiply(term, variable, &(fmpz){1});
    }
    return fits;
}

static bool add_with_unit(draft *self, const pd_polynomial *source, int unit) {
    bool fits = add_part(self, source, false, -1) && add_part(self, source, true, unit);
    pd_polynomial_normalize(self->polynomial);
    return fits;
}

/* Adds the equation that makes a new variable the inverse of the polynomial in hand. */
static bool add_inverse(draft *self) {
    int variable = pd_variable_count(self->system);
    bool fits = pd_system_add_variable(self->system, "");
    for (size_t t = 0; fits && t < self->polynomial->count; t++)
        fits = pd_term_multiply(self->polynomial->items + t, variable, &(fmpz){1});
    return fits && pd_polynomial_add_term(self->polynomial, &PD_GAUSSIAN(-1, 0)) &&
           pd_system_add(self->system, self->polynomial, 0);
}

static bool add_unit(draft *self, int unit) {
    pd_term *square = pd_polynomial_add_term(self->polynomial, &PD_GAUSSIAN(1, 0));
    return square && pd_term_multiply(square, unit, &(fmpz){2}) &&
           pd_polynomial_add_term(self->polynomial, &PD_GAUSSIAN(1, 0)) &&
           pd_system_add_variable(self->system, "") &&
           pd_system_add(self->system, self->polynomial, 0);
}

static bool add_torus(draft *self, int n) {
    pd_term *product = pd_polynomial_add_term(self->polynomial, &PD_GAUSSIAN(1, 0));
    for (int v = 0; v < n; v++)
        if (!product || !pd_term_multiply(product, v, &(fmpz){1}))
            return false;
    return add_inverse(self);
}

pd_status pd_ideal_of(pd_arena *arena, const pd_locus *locus, pd_ideal *ideal, pd_error *error) {
    int n = pd_variable_count(locus->system);
    bool has_unit =
        !pd_has_real_coefficients(locus->system) || !pd_has_real_coefficients(locus->denominators);
    draft self;
    PD_TRY(begin_draft(arena, locus->system, &self, error));
    *ideal = (pd_ideal){self.system, has_unit, n + has_unit};
    PD_ALLOCATED(!has_unit || add_unit(&self, n), error);

    for (int i = 0; i < pd_equation_count(locus->system); i++)
        PD_ALLOCATED(add_with_unit(&self, pd_polynomial_at(locus->system, i), n) &&
                         (!locus->torus || pd_shift_exponents(self.polynomial, n, true)) &&
                         pd_system_add(self.system, self.polynomial, 0),
                     error);
    for (int i = 0; i < pd_equation_count(locus->denominators); i++)
        PD_ALLOCATED(add_with_unit(&self, pd_polynomial_at(locus->denominators, i), n) &&
                         add_inverse(&self),
                     error);
    PD_ALLOCATED(!locus->torus || add_torus(&self, n), error);
    return PD_OK;
}

pd_status pd_split_into_parts(pd_arena *arena, const pd_system *system, const pd_system **parts,
                              pd_error *error) {
    draft self;
    PD_TRY(begin_draft(arena, system, &self, error));
    for (int k = 0; k < 2 * pd_equation_count(system); k++) {
        PD_ALLOCATED(add_part(&self, pd_polynomial_at(system, k / 2), k % 2, -1), error);
        pd_polynomial_normalize(self.polynomial);
        PD_ALLOCATED(!self.polynomial->count || pd_system_add(self.system, self.polynomial, 0),
                     error);
    }
    *parts = self.system;
    return PD_OK;
}

/* The constant has many more digits than the rest, so that it misses any given point. */
static bool add_slice(draft *self, pd_random *random) {
    for (int v = 0; v <= pd_variable_count(self->system); v++) {
        bool is_constant = v == pd_variable_count(self->system);
        slong value = 1 + (slong)pd_random_below(random, (uint64_t)1 << (is_constant ? 44 : 20));
        pd_term *term = pd_polynomial_add_term(self->polynomial, &PD_GAUSSIAN(0, 0));
        if (!term || (!is_constant && !pd_term_multiply(term, v, &(fmpz){1})))
            return false;
        fmpq_set_si(&term->coefficient.re, is_constant ? -value : value, is_constant ? 1 << 24 : 1);
    }
    return pd_system_add(self->system, self->polynomial, 0);
}

pd_status pd_slice_system(pd_arena *arena, const pd_system *system, int count, uint64_t seed,
                          const pd_system **sliced, pd_error *error) {
    draft self;
    pd_random random = {pd_mix(seed)};
    PD_TRY(begin_draft(arena, system, &self, error));
    for (int i = 0; i < pd_equation_count(system); i++)
        PD_ALLOCATED(pd_polynomial_append(self.polynomial, pd_polynomial_at(system, i)) &&
                         pd_system_add(self.system, self.polynomial, 0),
                     error);
    for (int k = 0; k < count; k++)
        PD_ALLOCATED(add_slice(&self, &random), error);
    *sliced = self.system;
    return PD_OK;
}
