/* Faugere's F4, with the criteria of Gebauer and Moeller. Rows are reduced in random combinations,
 * so that the many which would vanish cost little. */
#include "core/groebner/groebner.h"

#include <math.h>

typedef struct {
    int32_t first, second, lcm;
    bool is_coprime, is_needless;
} pair;

typedef struct {
    pd_ring *ring;
    PD_ARRAY(pair) pairs;
    pd_words targets;
    pd_intern_table multiples; /* the rows of the matrix in hand */
    pd_error *error;
} builder;

static void clear_builder(void *item) {
    builder *self = item;
    pd_array_clear(&self->pairs);
    pd_array_clear(&self->targets);
    pd_intern_clear(&self->multiples);
}

bool pd_residue_of(const fmpq_t number, uint64_t prime, uint64_t *residue) {
    *residue = fmpz_fdiv_ui(fmpq_numref(number), prime);
    if (fmpz_is_one(fmpq_denref(number)))
        return true;
    uint64_t denominator = fmpz_fdiv_ui(fmpq_denref(number), prime);
    if (denominator)
        *residue = n_mulmod2(*residue, n_invmod(denominator, prime), prime);
    return denominator != 0;
}

bool pd_reduce_coefficients(const pd_system *system, uint64_t prime, uint64_t *values) {
    for (int i = 0; i < pd_equation_count(system); i++)
        for (size_t t = 0; t < pd_polynomial_at(system, i)->count; t++, values++)
            if (!pd_residue_of(&pd_polynomial_at(system, i)->items[t].coefficient.re, prime,
                               values) ||
                !*values)
                return false;
    return true;
}

static const pd_exponent *lead_of(const pd_ring *ring, int32_t polynomial) {
    return pd_monomial(ring, ring->polynomials.items[polynomial].lead);
}

static void find_lcm(const pd_ring *ring, int32_t first, int32_t second, pd_exponent *lcm) {
    const pd_exponent *a = lead_of(ring, first), *b = lead_of(ring, second);
    lcm[0] = 0;
    for (int v = 1; v <= ring->n; v++) {
        lcm[v] = FLINT_MAX(a[v], b[v]);
        lcm[0] = (pd_exponent)(lcm[0] + lcm[v]);
    }
}

/* An old pair is needless if both its members make smaller pairs with the new polynomial. */
static bool is_chained(const pd_ring *ring, pair old, int32_t added) {
    const pd_exponent *whole = pd_monomial(ring, old.lcm);
    if (!pd_monomial_divides(ring, lead_of(ring, added), whole))
        return false;
    pd_monomial_room with_first, with_second;
    find_lcm(ring, old.first, added, with_first);
    find_lcm(ring, old.second, added, with_second);
    return with_first[0] < whole[0] && with_second[0] < whole[0];
}

/* Of new pairs with one lcm the last stays, unless one of them is coprime. */
static void mark_needless(const pd_ring *ring, pair *fresh, size_t count) {
    for (size_t k = 0; k < count; k++)
        for (size_t other = 0; other < count && !fresh[k].is_coprime && !fresh[k].is_needless;
             other++)
            fresh[k].is_needless = other != k && !fresh[other].is_needless &&
                                   pd_monomial_divides(ring, pd_monomial(ring, fresh[other].lcm),
                                                       pd_monomial(ring, fresh[k].lcm));
}

static pd_status update_pairs(builder *self, int32_t added) {
    pd_ring *ring = self->ring;
    size_t old_count = self->pairs.count, kept = 0;
    for (size_t k = 0; k < old_count; k++)
        self->pairs.items[k].is_needless = is_chained(ring, self->pairs.items[k], added);

    for (size_t k = 0; k < ring->minimal.count; k++) {
        int32_t other = ring->minimal.items[k];
        pd_monomial_room lcm;
        find_lcm(ring, other, added, lcm);
        bool is_coprime = lcm[0] == lead_of(ring, other)[0] + lead_of(ring, added)[0];
        pair fresh = {other, added, pd_add_monomial(ring, lcm), is_coprime, false};
        PD_ALLOCATED(fresh.lcm >= 0 && PD_PUSH(&self->pairs, fresh), self->error);
    }
    size_t fresh_count = self->pairs.count - old_count;
    if (fresh_count)
        mark_needless(ring, self->pairs.items + old_count, fresh_count);

    for (size_t k = 0; k < self->pairs.count; k++)
        if (!self->pairs.items[k].is_needless && !self->pairs.items[k].is_coprime)
            self->pairs.items[kept++] = self->pairs.items[k];
    self->pairs.count = kept;
    double work = 10.0 * (double)old_count + (double)fresh_count * (80 + (double)fresh_count);
    return pd_exert(ring->effort, work, self->error);
}

static pd_status adopt_row(builder *self, int32_t index) {
    pd_ring *ring = self->ring;
    pd_trace_row row = ring->trace.rows.items[index];
    const int32_t *columns = ring->trace.columns.items + row.columns;
    int32_t added = (int32_t)ring->polynomials.count, lead = ring->columns.items[columns[0]];
    pd_modular_polynomial polynomial = {row.values, ring->terms.count, row.length, lead,
                                        pd_monomial_mask(ring, pd_monomial(ring, lead))};
    PD_ALLOCATED(PD_PUSH(&ring->polynomials, polynomial) &&
                     PD_RESERVE(&ring->terms, (size_t)row.length),
                 self->error);
    for (int32_t k = 0; k < row.length; k++)
        ring->terms.items[ring->terms.count++] = ring->columns.items[columns[k]];
    PD_TRY(update_pairs(self, added));

    size_t kept = 0;
    for (size_t k = 0; k < ring->minimal.count; k++)
        if (!pd_monomial_divides(ring, lead_of(ring, added), lead_of(ring, ring->minimal.items[k])))
            ring->minimal.items[kept++] = ring->minimal.items[k];
    ring->minimal.count = kept;
    PD_ALLOCATED(PD_PUSH(&ring->minimal, added), self->error);
    return PD_OK;
}

/* New polynomials come in descending order, so that no lead is divisible by an earlier one. */
static pd_status reduce_targets(builder *self) {
    pd_ring *ring = self->ring;
    PD_TRY(pd_complete_matrix(ring, self->error));
    int32_t first_new = (int32_t)ring->trace.rows.count, count = (int32_t)self->targets.count;
    int32_t block = count < 12 ? 1 : (int32_t)(2 * sqrt(count));
    for (int32_t first = 0; first < count; first += block) {
        int32_t size = FLINT_MIN(block, count - first), result = 0;
        for (int32_t found = 0; found < size && result >= 0; found++)
            PD_TRY(
                pd_reduce_to_pivot(ring, self->targets.items + first, size, &result, self->error));
    }

    bool is_smallest = true;
    for (int32_t column = (int32_t)ring->columns.count; column-- > 0;) {
        if (ring->pivots.items[column] < first_new)
            continue;
        if (!is_smallest)
            PD_TRY(pd_reduce_tail(ring, column, self->error));
        is_smallest = false;
    }
    for (size_t column = 0; column < ring->columns.count; column++)
        if (ring->pivots.items[column] >= first_new)
            PD_TRY(adopt_row(self, ring->pivots.items[column]));
    return PD_OK;
}

/* The first multiple with its lead is the pivot there, and the others are to be reduced. */
static pd_status add_half_of_pair(builder *self, int32_t polynomial, int32_t lcm) {
    pd_ring *ring = self->ring;
    int32_t key[] = {polynomial, lcm}, row, known = pd_intern_count(&self->multiples);
    int number = pd_intern_add(&self->multiples, key, sizeof key);
    PD_ALLOCATED(number >= 0, self->error);
    if (number < known)
        return PD_OK;

    PD_TRY(pd_add_multiple_row(ring, polynomial, lcm, &row, self->error));
    int32_t *pivot = ring->pivots.items + ring->column_of.items[lcm];
    if (*pivot < 0)
        *pivot = row;
    else
        PD_ALLOCATED(PD_PUSH(&self->targets, row), self->error);
    return PD_OK;
}

static pd_status take_lowest_pairs(builder *self) {
    pd_ring *ring = self->ring;
    int degree = INT32_MAX;
    for (size_t k = 0; k < self->pairs.count; k++)
        degree = FLINT_MIN(degree, pd_monomial(ring, self->pairs.items[k].lcm)[0]);
    pd_begin_matrix(ring);
    pd_intern_reset(&self->multiples);
    self->targets.count = 0;

    size_t kept = 0;
    for (size_t k = 0; k < self->pairs.count; k++) {
        pair own = self->pairs.items[k];
        if (pd_monomial(ring, own.lcm)[0] > degree) {
            self->pairs.items[kept++] = own;
            continue;
        }
        PD_TRY(add_half_of_pair(self, own.first, own.lcm));
        PD_TRY(add_half_of_pair(self, own.second, own.lcm));
    }
    self->pairs.count = kept;
    return PD_OK;
}

static pd_status add_input_term(pd_ring *ring, const pd_term *term, pd_error *error) {
    pd_monomial_room monomial = {0};
    for (size_t k = 0; k < term->powers.count; k++) {
        const pd_power *power = term->powers.items + k;
        assert(fmpz_sgn(&power->exponent) > 0);
        if (fmpz_cmp_si(&power->exponent, PD_MOST_EXACT_DEGREE - monomial[0]) > 0)
            return pd_give_up(ring->effort, error);
        monomial[1 + power->variable] = (pd_exponent)power->exponent;
        monomial[0] = (pd_exponent)(monomial[0] + power->exponent);
    }
    int32_t number = pd_add_monomial(ring, monomial);
    PD_TRY(pd_add_column(ring, number, error));
    PD_ALLOCATED(PD_PUSH(&ring->trace.columns, ring->column_of.items[number]), error);
    return PD_OK;
}

static pd_status take_input(builder *self, const pd_system *system) {
    pd_trace *trace = &self->ring->trace;
    for (int i = 0; i < pd_equation_count(system); i++) {
        const pd_polynomial *polynomial = pd_polynomial_at(system, i);
        pd_trace_row row = {trace->columns.count, trace->columns.count, (int32_t)polynomial->count};
        PD_ALLOCATED(PD_PUSH(&self->targets, i) && PD_PUSH(&trace->rows, row), self->error);
        for (size_t t = 0; t < polynomial->count; t++)
            PD_TRY(add_input_term(self->ring, polynomial->items + t, self->error));
    }

    PD_ALLOCATED(PD_RESIZE(&trace->values, trace->columns.count), self->error);
    if (!pd_reduce_coefficients(system, trace->prime, trace->values.items))
        return pd_give_up(self->ring->effort, self->error);
    return PD_OK;
}

static bool holds_one(const pd_ring *ring) {
    return ring->minimal.count == 1 && lead_of(ring, ring->minimal.items[0])[0] == 0;
}

pd_status pd_find_groebner_basis(pd_arena *arena, const pd_system *system, uint64_t prime,
                                 pd_effort *effort, pd_ring **ring, pd_error *error) {
    assert(pd_variable_count(system) > 0);
    if (pd_variable_count(system) > PD_MOST_EXACT_VARIABLES)
        return pd_give_up(effort, error);
    builder *self = PD_OWNED(arena, builder, 1, clear_builder);
    *ring = PD_OWNED(arena, pd_ring, 1, pd_ring_clear);
    PD_ARENA_OK(arena, error);
    **ring = (pd_ring){.n = pd_variable_count(system), .effort = effort, .trace.prime = prime};
    *self = (builder){.ring = *ring, .error = error};

    PD_TRY(take_input(self, system));
    PD_TRY(reduce_targets(self));
    while (self->pairs.count && !holds_one(*ring)) {
        PD_TRY(take_lowest_pairs(self));
        PD_TRY(reduce_targets(self));
    }
    return PD_OK;
}
