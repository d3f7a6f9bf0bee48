/* Factors each equation over the rationals, and judges each factor in ball arithmetic. */
#include "core/solve/local_factors.h"

#include "core/numeric/scaling.h"

#include <flint/fmpq_mpoly.h>
#include <flint/fmpq_mpoly_factor.h>

enum { PRECISION = 128, HIGHEST_DEGREE = 1 << 12, MOST_TERMS = 1 << 12 };

typedef struct {
    const pd_system *system;
    int n;
    fmpq_mpoly_ctx_t ring;
    fmpq_mpoly_t work, product;
    fmpq_mpoly_factor_t factors;
    ulong *exponents;
} factorer;

/* False if it is not to be factored. */
static bool put_in_ring(factorer *self, const pd_polynomial *source) {
    fmpq_mpoly_zero(self->work, self->ring);
    if (source->count > MOST_TERMS || pd_total_degree(source) > HIGHEST_DEGREE)
        return false;
    for (const pd_term *term = source->items; term < source->items + source->count; term++) {
        if (!fmpq_is_zero(&term->coefficient.im))
            return false;
        memset(self->exponents, 0, (size_t)self->n * sizeof *self->exponents);
        for (size_t k = 0; k < term->powers.count; k++)
            self->exponents[term->powers.items[k].variable] = (ulong)term->powers.items[k].exponent;
        fmpq_mpoly_set_coeff_fmpq_ui(self->work, &term->coefficient.re, self->exponents,
                                     self->ring);
    }
    return true;
}

static bool take_from_ring(factorer *self, const fmpq_mpoly_t source, pd_polynomial *target) {
    for (slong t = 0; t < fmpq_mpoly_length(source, self->ring); t++) {
        pd_term *term = pd_polynomial_add_term(target, &PD_GAUSSIAN(0, 0));
        if (!term)
            return false;
        fmpq_mpoly_get_term_coeff_fmpq(&term->coefficient.re, source, t, self->ring);
        fmpq_mpoly_get_term_exp_ui(self->exponents, source, t, self->ring);
        for (int v = 0; v < self->n; v++)
            if (self->exponents[v] &&
                !pd_term_multiply(term, v, &(fmpz){(slong)self->exponents[v]}))
                return false;
    }
    return true;
}

static bool judge_factor(factorer *self, const fmpq_mpoly_t factor, acb_srcptr box,
                         bool *may_vanish) {
    pd_arena arena = {0};
    pd_equation equation = {0};
    const pd_system alone = {.names = self->system->names, .equations = {&equation, 1, 1}};
    pd_ball_system balls;
    bool fits = take_from_ring(self, factor, &equation.polynomial);
    pd_ball_system_init(&arena, &alone, &balls);
    fits = fits && !arena.failed;
    *may_vanish = fits && !pd_count_nonzero_values(&balls, box, PRECISION);
    pd_polynomial_clear(&equation.polynomial);
    pd_arena_clear(&arena);
    return fits;
}

static bool keep_factors(factorer *self, const pd_polynomial *source, acb_srcptr box,
                         pd_polynomial *kept) {
    if (!put_in_ring(self, source) || !fmpq_mpoly_factor(self->factors, self->work, self->ring))
        return pd_polynomial_append(kept, source);
    fmpq_mpoly_one(self->product, self->ring);
    for (slong k = 0; k < self->factors->num; k++) {
        bool may_vanish;
        if (!judge_factor(self, self->factors->poly + k, box, &may_vanish))
            return false;
        for (slong times = may_vanish ? self->factors->exp[k] : 0; times > 0; times--)
            fmpq_mpoly_mul(self->product, self->product, self->factors->poly + k, self->ring);
    }
    return take_from_ring(self, self->product, kept);
}

pd_status pd_keep_local_factors(pd_arena *arena, const pd_system *system, acb_srcptr box,
                                const pd_system **local, pd_error *error) {
    pd_system *built = PD_OWNED(arena, pd_system, 1, pd_system_clear);
    pd_polynomial *kept = PD_OWNED(arena, pd_polynomial, 1, pd_polynomial_clear);
    factorer self = {system, pd_variable_count(system),
                     .exponents = PD_NEW(arena, ulong, pd_variable_count(system))};
    PD_ARENA_OK(arena, error);
    fmpq_mpoly_ctx_init(self.ring, self.n, ORD_LEX);
    fmpq_mpoly_init(self.work, self.ring);
    fmpq_mpoly_init(self.product, self.ring);
    fmpq_mpoly_factor_init(self.factors, self.ring);
    bool fits = pd_system_copy_variables(built, system);
    for (int i = 0; fits && i < pd_equation_count(system); i++)
        fits = keep_factors(&self, pd_polynomial_at(system, i), box, kept) &&
               pd_system_add(built, kept, 0);
    fmpq_mpoly_factor_clear(self.factors, self.ring);
    fmpq_mpoly_clear(self.product, self.ring);
    fmpq_mpoly_clear(self.work, self.ring);
    fmpq_mpoly_ctx_clear(self.ring);
    *local = built;
    return fits ? PD_OK : PD_NO_MEMORY(error);
}
