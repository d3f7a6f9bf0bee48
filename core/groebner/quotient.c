/* Reads the dimension and a basis off the leads of a Groebner basis. */
#include "core/groebner/quotient.h"

static void clear_quotient(void *item) {
    pd_quotient *self = item;
    pd_array_clear(&self->monomials);
    pd_array_clear(&self->parents);
    pd_array_clear(&self->variables);
}

static const pd_exponent *lead_at(const pd_ring *ring, size_t index) {
    return pd_monomial(ring, ring->polynomials.items[ring->minimal.items[index]].lead);
}

/* The codimension is the least number of variables that meet every lead. */
static pd_status find_cover(pd_ring *ring, const uint64_t *supports, uint64_t chosen,
                            uint64_t barred, int *least, pd_error *error) {
    PD_TRY(pd_exert(ring->effort, 20 + 3.0 * (double)ring->minimal.count, error));
    uint64_t choices = ~(uint64_t)0;
    for (size_t k = 0; k < ring->minimal.count; k++)
        if (!(supports[k] & chosen) &&
            __builtin_popcountll(supports[k] & ~barred) < __builtin_popcountll(choices))
            choices = supports[k] & ~barred;

    int count = __builtin_popcountll(chosen);
    if (choices == ~(uint64_t)0)
        *least = FLINT_MIN(*least, count);
    for (; choices && count + 1 < *least; choices &= choices - 1) {
        uint64_t variable = choices & -choices;
        PD_TRY(find_cover(ring, supports, chosen | variable, barred, least, error));
        barred |= variable;
    }
    return PD_OK;
}

static pd_status find_dimension(pd_arena *arena, pd_quotient *self, pd_error *error) {
    pd_ring *ring = self->ring;
    uint64_t *supports = PD_NEW(arena, uint64_t, ring->minimal.count);
    PD_ARENA_OK(arena, error);
    for (size_t k = 0; k < ring->minimal.count; k++)
        for (int v = 0; v < ring->n; v++)
            supports[k] |= (uint64_t)(lead_at(ring, k)[1 + v] > 0) << v;
    int codimension = ring->n + 1;
    PD_TRY(find_cover(ring, supports, 0, 0, &codimension, error));
    self->dimension = ring->n - codimension;
    return PD_OK;
}

/* Whether raising each of the first `known` exponents can still reach a lead, in just that step. */
static bool could_be_corner(const pd_ring *ring, const pd_exponent *monomial, int known) {
    uint64_t blocked = 0;
    for (size_t k = 0; k < ring->minimal.count; k++) {
        const pd_exponent *lead = lead_at(ring, k);
        int excess = 0, where = 0, degree = 0;
        for (int v = 1; v <= known; v++) {
            degree += lead[v];
            excess += FLINT_MAX(0, lead[v] - monomial[v]);
            where = lead[v] > monomial[v] ? v : where;
        }
        if (!excess && degree == lead[0])
            return false;
        blocked |= (uint64_t)(excess == 1) << where;
    }
    return __builtin_popcountll(blocked) == known;
}

/* A corner is a standard monomial with no standard multiple. An element that is supported on
 * finitely many points has only finitely many multiples, so its lead divides a corner. */
static pd_status find_highest_corner(pd_ring *ring, const pd_exponent *bounds,
                                     pd_exponent *monomial, int known, int degree, int *highest,
                                     pd_error *error) {
    PD_TRY(pd_exert(ring->effort, 20 + 2.0 * known * (double)ring->minimal.count, error));
    if (!could_be_corner(ring, monomial, known))
        return PD_OK;
    if (known == ring->n)
        *highest = FLINT_MAX(*highest, degree);
    for (int exponent = 0; known < ring->n && exponent < bounds[known + 1]; exponent++) {
        monomial[known + 1] = (pd_exponent)exponent;
        PD_TRY(find_highest_corner(ring, bounds, monomial, known + 1, degree + exponent, highest,
                                   error));
    }
    return PD_OK;
}

static bool add_standard(pd_quotient *self, const pd_exponent *monomial, int32_t parent,
                         int32_t variable) {
    int32_t number = pd_add_monomial(self->ring, monomial);
    return number >= 0 && PD_PUSH(&self->monomials, number) && PD_PUSH(&self->parents, parent) &&
           PD_PUSH(&self->variables, variable);
}

static void multiply(const pd_quotient *self, int index, int variable, pd_exponent *product) {
    memcpy(product, pd_monomial(self->ring, self->monomials.items[index]),
           (size_t)(self->ring->n + 1) * sizeof *product);
    product[0]++;
    product[1 + variable]++;
}

/* By ascending degree, up to one more than `highest`. */
static pd_status list_standard(pd_quotient *self, int highest, pd_error *error) {
    pd_ring *ring = self->ring;
    pd_monomial_room product = {0};
    PD_ALLOCATED(add_standard(self, product, -1, 0), error);
    for (; (size_t)self->size < self->monomials.count; self->size++) {
        int degree = pd_monomial(ring, self->monomials.items[self->size])[0];
        if (degree > highest)
            break;
        if (degree >= PD_MOST_EXACT_DEGREE || self->monomials.count > PD_WIDEST_MATRIX)
            return pd_give_up(ring->effort, error);
        for (int v = self->variables.items[self->size]; v < ring->n; v++) {
            multiply(self, self->size, v, product);
            PD_ALLOCATED(pd_find_reducer(ring, product) >= 0 ||
                             add_standard(self, product, self->size, v),
                         error);
        }
        PD_TRY(pd_exert(ring->effort, 100, error));
    }
    return PD_OK;
}

pd_status pd_find_quotient(pd_arena *arena, pd_ring *ring, pd_quotient **quotient,
                           pd_error *error) {
    pd_quotient *self = *quotient = PD_OWNED(arena, pd_quotient, 1, clear_quotient);
    PD_ARENA_OK(arena, error);
    self->ring = ring;
    PD_TRY(find_dimension(arena, self, error));
    if (self->dimension <= 0)
        return self->dimension < 0 ? PD_OK : list_standard(self, INT32_MAX, error);

    pd_monomial_room bounds = {0}, monomial = {0};
    for (size_t k = 0; k < ring->minimal.count; k++)
        for (int v = 1; v <= ring->n; v++)
            bounds[v] = FLINT_MAX(bounds[v], lead_at(ring, k)[v]);
    int highest = -1;
    PD_TRY(find_highest_corner(ring, bounds, monomial, 0, 0, &highest, error));
    return list_standard(self, highest, error);
}

pd_status pd_find_products(pd_arena *arena, pd_quotient *quotient, pd_error *error) {
    pd_ring *ring = quotient->ring;
    int count = ring->n * quotient->size;
    int32_t *products = quotient->products = PD_NEW(arena, int32_t, count);
    PD_ARENA_OK(arena, error);
    pd_begin_matrix(ring);
    for (size_t k = 0; k < quotient->monomials.count; k++)
        PD_TRY(pd_add_column(ring, quotient->monomials.items[k], error));
    for (int k = 0; k < count; k++) {
        pd_monomial_room product;
        multiply(quotient, k % quotient->size, k / quotient->size, product);
        products[k] = pd_add_monomial(ring, product);
        PD_TRY(pd_add_column(ring, products[k], error));
    }
    PD_TRY(pd_complete_matrix(ring, error));

    bool *is_wanted = PD_NEW(arena, bool, ring->columns.count);
    int32_t *places = quotient->place_of_column = PD_NEW(arena, int32_t, ring->columns.count);
    PD_ARENA_OK(arena, error);
    for (size_t k = 0; k < quotient->monomials.count; k++)
        places[ring->column_of.items[quotient->monomials.items[k]]] = (int32_t)k;
    for (int k = 0; k < count; k++)
        is_wanted[ring->column_of.items[products[k]]] = true;
    for (int32_t column = (int32_t)ring->columns.count; column-- > 0;)
        if (is_wanted[column] && ring->pivots.items[column] >= 0)
            PD_TRY(pd_reduce_tail(ring, column, error));

    for (int k = 0; k < count; k++) {
        int32_t column = ring->column_of.items[products[k]], row = ring->pivots.items[column];
        products[k] = row < 0 ? places[column] : -1 - row;
    }
    return PD_OK;
}
