/* The sums are the monomials modulo the toric ideal, whose leading terms have the same series.
 *
 * The binomials of a basis of the generators' relations give that ideal once each variable in turn
 * is made invertible. In the reverse lexicographic order with that variable last, this only divides
 * it out of a Groebner basis. A variable of degree w stands as the w-th power of one of degree 1,
 * so that all stays homogeneous. All coefficients are 1 and -1, so any prime gives the exact
 * answer. */
#include "core/series/toric.h"

#include "core/base/intern_table.h"
#include "core/base/vector.h"
#include "core/groebner/groebner.h"
#include "core/groebner/hilbert.h"
#include "core/groebner/residues.h"
#include "core/lattice/span.h"

typedef struct {
    int n;
    pd_words degrees;
    pd_integers binomials;       /* the exponents of one term, less those of the other */
    PD_ARRAY(pd_exponent) leads; /* of the last basis */
    uint64_t prime;
    pd_effort *effort;
    pd_error *error;
} saturator;

static void clear_saturator(void *item) {
    saturator *self = item;
    pd_array_clear(&self->degrees);
    pd_integers_clear(&self->binomials);
    pd_array_clear(&self->leads);
}

static pd_status find_relations(pd_arena *arena, const pd_graded_cone *cone, saturator *self) {
    slong count = pd_row_count(cone->generators), rank = pd_rank_of_cone(cone);
    pd_intern_table *seen = PD_OWNED(arena, pd_intern_table, 1, pd_intern_clear);
    pd_bytes *key = PD_NEW_ARRAY(arena, pd_bytes);
    fmpz_mat_struct *columns = pd_arena_matrix(arena, rank, PD_MOST_EXACT_VARIABLES), *distinct,
                    *kernel;
    PD_ARENA_OK(arena, self->error);
    for (slong row = 0; row < count; row++) {
        int number = pd_intern_add_vector(seen, pd_row_at(cone->generators, row), rank, key);
        PD_ALLOCATED(number >= 0, self->error);
        if (number == PD_MOST_EXACT_VARIABLES)
            return pd_give_up(self->effort, self->error);
        for (slong k = 0; k < rank; k++)
            fmpz_set(fmpz_mat_entry(columns, k, number), fmpz_mat_entry(cone->generators, row, k));
        PD_ALLOCATED(number < self->n || PD_PUSH(&self->degrees, cone->degrees[row]), self->error);
        self->n = pd_intern_count(seen);
    }

    distinct = pd_arena_matrix(arena, rank, self->n);
    PD_ARENA_OK(arena, self->error);
    for (slong k = 0; k < rank; k++)
        pd_copy(pd_row_at(distinct, k), pd_row_at(columns, k), self->n);
    PD_TRY(pd_integer_kernel(arena, distinct, &kernel, self->error));
    PD_ALLOCATED(pd_integers_resize(&self->binomials, (size_t)(pd_row_count(kernel) * self->n)),
                 self->error);
    for (slong k = 0; k < (slong)self->binomials.count; k++)
        fmpz_mul_si(self->binomials.items + k, fmpz_mat_entry(kernel, k / self->n, k % self->n),
                    self->degrees.items[k % self->n]);
    return PD_OK;
}

static bool add_side(pd_polynomial *polynomial, const fmpz *exponents, int n, int sign) {
    pd_term *term = pd_polynomial_add_term(polynomial, &PD_GAUSSIAN(sign, 0));
    fmpz_t size = {0};
    for (int v = 0; term && v < n; v++) {
        fmpz_abs(size, exponents + v);
        if (pd_sign(exponents + v) == sign && !pd_term_multiply(term, v, size))
            term = NULL;
    }
    fmpz_clear(size);
    return term != NULL;
}

/* Moves the last variable to the front, for the next turn. A factor that both terms share goes too,
 * which keeps the binomial in the toric ideal. */
static pd_status take_basis(saturator *self, const pd_ring *ring) {
    int n = self->n;
    self->leads.count = 0;
    PD_ALLOCATED(pd_integers_resize(&self->binomials, ring->minimal.count * (size_t)n),
                 self->error);
    for (size_t k = 0; k < ring->minimal.count; k++) {
        const pd_modular_polynomial *binomial = ring->polynomials.items + ring->minimal.items[k];
        if (binomial->length != 2) /* a random combination of rows was unlucky */
            return pd_give_up(self->effort, self->error);
        const pd_exponent *lead = pd_monomial(ring, binomial->lead);
        const pd_exponent *tail = pd_monomial(ring, ring->terms.items[binomial->terms + 1]);
        for (int v = 0; v < n; v++)
            fmpz_set_si(self->binomials.items + k * (size_t)n + (v + 1) % n,
                        lead[v + 1] - tail[v + 1]);

        PD_ALLOCATED(PD_APPEND(&self->leads, lead, n + 1), self->error);
        pd_exponent *divided = self->leads.items + k * (size_t)(n + 1);
        divided[0] = (pd_exponent)(divided[0] - divided[n]);
        divided[n] = 0;
    }
    return PD_OK;
}

static pd_status saturate_last(pd_arena *arena, saturator *self) {
    pd_system *system = PD_OWNED(arena, pd_system, 1, pd_system_clear);
    pd_polynomial *polynomial = PD_OWNED(arena, pd_polynomial, 1, pd_polynomial_clear);
    PD_ALLOCATED(!arena->failed && pd_system_number_variables(system, self->n), self->error);
    for (size_t at = 0; at < self->binomials.count; at += (size_t)self->n)
        PD_ALLOCATED(add_side(polynomial, self->binomials.items + at, self->n, 1) &&
                         add_side(polynomial, self->binomials.items + at, self->n, -1) &&
                         pd_system_add(system, polynomial, 0),
                     self->error);
    pd_ring *ring;
    PD_TRY(pd_find_groebner_basis(arena, system, self->prime, self->effort, &ring, self->error));
    return take_basis(self, ring);
}

static pd_status take_turn(saturator *self) {
    PD_RETURN_WITH_ARENA(arena, saturate_last(&arena, self));
}

static pd_status find_series(pd_arena *arena, const pd_graded_cone *cone, pd_effort *effort,
                             pd_series *series, fmpz_t period, pd_error *error) {
    saturator *self = PD_OWNED(arena, saturator, 1, clear_saturator);
    pd_series_terms *terms = PD_OWNED(arena, pd_series_terms, 1, pd_series_terms_clear);
    PD_ALLOCATED(!arena->failed && PD_PUSH(terms, (pd_series){0}), error);
    *self =
        (saturator){.prime = pd_random_prime(&(pd_random){1}), .effort = effort, .error = error};
    PD_TRY(find_relations(arena, cone, self));
    for (int turn = 0; turn < self->n && self->binomials.count; turn++)
        PD_TRY(take_turn(self));

    PD_TRY(pd_find_hilbert_numerator(self->leads.items, self->leads.count / (size_t)(self->n + 1),
                                     self->n, effort, &terms->items->numerator, error));
    PD_ALLOCATED(PD_APPEND(&terms->items->exponents, self->degrees.items, self->n), error);
    return pd_add_series(effort->runner, terms, series, period, error);
}

pd_status pd_find_toric_series(const pd_graded_cone *cone, pd_effort *effort, pd_series *series,
                               fmpz_t period, pd_error *error) {
    PD_RETURN_WITH_ARENA(arena, find_series(&arena, cone, effort, series, period, error));
}
