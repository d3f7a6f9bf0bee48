/* Mourrain's integration. A functional L that is 0 on constants is given by its shifts, L((x_v -
 * p_v) f), as combinations of the functionals known so far. It belongs to the dual space if its
 * shifts commute, and it kills every equation. Its values follow from L(x_v m) = p_v L(m) + (shift
 * v of L)(m), along a chain of monomials. */
#include "core/groebner/local_ring.h"

#include "core/groebner/groebner.h"
#include "core/groebner/residues.h"

typedef struct {
    int32_t parent, variable; /* the parent is -1 for the monomial 1 */
} chain_link;

typedef struct {
    const pd_system *system;
    const pd_modular_point *point;
    nmod_t modulus;
    slong n, size; /* the functionals so far; the first is the value at the point */
    PD_ARRAY(chain_link) chain;
    pd_words term_links;
    pd_words
        pivots; /* for each later functional, an unknown in which it is 1 and all after it are 0 */
    /* A column for each functional. In `shifts`, row l n + v is the share of functional l in shift
     * v. */
    nmod_mat_struct *values, *shifts;
} integrator;

static void clear_integrator(void *item) {
    integrator *self = item;
    pd_array_clear(&self->chain);
    pd_array_clear(&self->term_links);
    pd_array_clear(&self->pivots);
}

bool pd_residue_of_gaussian(const pd_gaussian *number, const pd_modular_point *point,
                            ulong *residue) {
    uint64_t re, im;
    if (!pd_residue_of(&number->re, point->prime, &re) ||
        !pd_residue_of(&number->im, point->prime, &im))
        return false;
    *residue = n_addmod(re, n_mulmod2(im, point->unit, point->prime), point->prime);
    return true;
}

bool pd_vanishes_at(const pd_polynomial *polynomial, const pd_modular_point *point) {
    ulong sum = 0;
    for (const pd_term *term = polynomial->items; term < polynomial->items + polynomial->count;
         term++) {
        ulong value;
        if (!pd_residue_of_gaussian(&term->coefficient, point, &value))
            return false;
        for (size_t k = 0; k < term->powers.count; k++) {
            const pd_power *power = term->powers.items + k;
            value = n_mulmod2(
                value,
                n_powmod2(point->coordinates[power->variable], power->exponent, point->prime),
                point->prime);
        }
        sum = n_addmod(sum, value, point->prime);
    }
    return sum == 0;
}

static pd_status add_chain(integrator *self, const pd_term *term, pd_intern_table *known,
                           pd_effort *effort, pd_error *error) {
    int32_t last = 0;
    for (size_t k = 0; k < term->powers.count; k++)
        for (slong step = 0; step < term->powers.items[k].exponent; step++) {
            chain_link next = {last, term->powers.items[k].variable};
            last = 1 + pd_intern_add(known, &next, sizeof next);
            PD_ALLOCATED(last > 0 &&
                             ((size_t)last < self->chain.count || PD_PUSH(&self->chain, next)),
                         error);
            PD_TRY(pd_exert(effort, 5000, error));
        }
    PD_ALLOCATED(PD_PUSH(&self->term_links, last), error);
    return PD_OK;
}

/* Row m is the value of monomial m, as a linear form in the unknown shifts. */
static void find_forms(const integrator *self, nmod_mat_t forms) {
    for (slong m = 1; m < (slong)self->chain.count; m++) {
        chain_link own = self->chain.items[m];
        _nmod_vec_scalar_mul_nmod(&nmod_mat_entry(forms, m, 0),
                                  &nmod_mat_entry(forms, own.parent, 0), nmod_mat_ncols(forms),
                                  self->point->coordinates[own.variable], self->modulus);
        for (slong l = 0; l < self->size; l++) {
            ulong *entry = &nmod_mat_entry(forms, m, l * self->n + own.variable);
            *entry = nmod_add(*entry, nmod_mat_entry(self->values, own.parent, l), self->modulus);
        }
    }
}

static void find_conditions(const integrator *self, const nmod_mat_t forms, nmod_mat_t conditions) {
    slong row = 0, n = self->n;
    for (size_t term = 0; row < pd_equation_count(self->system); row++)
        for (size_t t = 0; t < pd_polynomial_at(self->system, (int)row)->count; t++, term++) {
            ulong coefficient = 0;
            (void)pd_residue_of_gaussian(
                &pd_polynomial_at(self->system, (int)row)->items[t].coefficient, self->point,
                &coefficient);
            _nmod_vec_scalar_addmul_nmod(&nmod_mat_entry(conditions, row, 0),
                                         &nmod_mat_entry(forms, self->term_links.items[term], 0),
                                         nmod_mat_ncols(forms), coefficient, self->modulus);
        }
    for (size_t k = 0; k < self->pivots.count; k++)
        nmod_mat_entry(conditions, row++, self->pivots.items[k]) = 1;

    for (slong v = 0; v < n; v++)
        for (slong w = 0; w < v; w++)
            for (slong lower = 0; lower < nmod_mat_nrows(self->shifts) / n; lower++, row++)
                for (slong l = 0; l < self->size; l++) {
                    nmod_mat_entry(conditions, row, l * n + v) =
                        nmod_mat_entry(self->shifts, lower * n + w, l);
                    nmod_mat_entry(conditions, row, l * n + w) =
                        nmod_neg(nmod_mat_entry(self->shifts, lower * n + v, l), self->modulus);
                }
}

static nmod_mat_struct *join_columns(pd_arena *arena, const nmod_mat_t old, const nmod_mat_t fresh,
                                     ulong prime) {
    slong first = nmod_mat_ncols(old);
    nmod_mat_struct *both =
        pd_modular_matrix(arena, nmod_mat_nrows(fresh), first + nmod_mat_ncols(fresh), prime);
    for (slong row = 0; both && row < nmod_mat_nrows(fresh); row++)
        for (slong column = row < nmod_mat_nrows(old) ? 0 : first; column < nmod_mat_ncols(both);
             column++)
            nmod_mat_entry(both, row, column) = column < first
                                                    ? nmod_mat_entry(old, row, column)
                                                    : nmod_mat_entry(fresh, row, column - first);
    return both;
}

static pd_status add_depth(pd_arena *scratch, pd_arena *arena, integrator *self, pd_effort *effort,
                           pd_error *error) {
    ulong prime = self->point->prime;
    slong unknowns = self->n * self->size, monomials = (slong)self->chain.count;
    slong rows = pd_equation_count(self->system) + self->size +
                 (self->n - 1) * nmod_mat_nrows(self->shifts) / 2;
    PD_TRY(
        pd_exert(effort,
                 (double)unknowns * ((double)(rows * unknowns) +
                                     10.0 * (double)(monomials + (slong)self->term_links.count)) +
                     200.0 * (double)(self->size * (monomials + unknowns)),
                 error));
    nmod_mat_struct *forms = pd_modular_matrix(scratch, monomials, unknowns, prime);
    nmod_mat_struct *conditions = pd_modular_matrix(scratch, rows, unknowns, prime);
    slong *free_rows = PD_NEW(scratch, slong, unknowns);
    PD_ARENA_OK(scratch, error);
    find_forms(self, forms);
    find_conditions(self, forms, conditions);
    nmod_mat_rref(conditions);
    const nmod_mat_struct *fresh = pd_modular_kernel(scratch, conditions, prime, free_rows);
    PD_ALLOCATED(fresh, error);

    slong added = nmod_mat_ncols(fresh);
    nmod_mat_struct *values = pd_modular_matrix(scratch, monomials, added, prime);
    PD_ARENA_OK(scratch, error);
    nmod_mat_mul(values, forms, fresh);
    self->values = join_columns(arena, self->values, values, prime);
    self->shifts = join_columns(arena, self->shifts, fresh, prime);
    PD_ARENA_OK(arena, error);
    for (slong k = 0; k < added; k++)
        PD_ALLOCATED(PD_PUSH(&self->pivots, (int32_t)free_rows[k]), error);
    self->size += added;
    return PD_OK;
}

static pd_status deepen(pd_arena *arena, integrator *self, pd_effort *effort, pd_error *error) {
    PD_RETURN_WITH_ARENA(scratch, add_depth(&scratch, arena, self, effort, error));
}

pd_status pd_find_local_hilbert_function(pd_arena *arena, const pd_system *system,
                                         const pd_modular_point *point, double bound,
                                         pd_effort *effort, pd_words *hilbert, pd_error *error) {
    assert(!pd_system_has_negative_exponent(system));
    integrator *self = PD_OWNED(arena, integrator, 1, clear_integrator);
    pd_intern_table *known = PD_OWNED(arena, pd_intern_table, 1, pd_intern_clear);
    PD_ARENA_OK(arena, error);
    *self =
        (integrator){.system = system, .point = point, .n = pd_variable_count(system), .size = 1};
    nmod_init(&self->modulus, point->prime);
    PD_ALLOCATED(PD_PUSH(&self->chain, (chain_link){-1, 0}), error);
    for (int i = 0; i < pd_equation_count(system); i++)
        for (size_t t = 0; t < pd_polynomial_at(system, i)->count; t++)
            PD_TRY(add_chain(self, pd_polynomial_at(system, i)->items + t, known, effort, error));

    self->values = pd_modular_matrix(arena, (slong)self->chain.count, 1, point->prime);
    self->shifts = pd_modular_matrix(arena, 0, 1, point->prime);
    PD_ARENA_OK(arena, error);
    nmod_mat_entry(self->values, 0, 0) = 1;
    for (slong m = 1; m < (slong)self->chain.count; m++)
        nmod_mat_entry(self->values, m, 0) =
            nmod_mul(nmod_mat_entry(self->values, self->chain.items[m].parent, 0),
                     point->coordinates[self->chain.items[m].variable], self->modulus);

    for (slong before = 0; self->size > before;) {
        PD_ALLOCATED(PD_PUSH(hilbert, (int32_t)(self->size - before)), error);
        before = self->size;
        if ((double)self->size <= bound && self->n)
            PD_TRY(deepen(arena, self, effort, error));
    }
    return PD_OK;
}
