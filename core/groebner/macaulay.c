/* Builds a matrix by Faugere's symbolic preprocessing. */
#include "core/groebner/macaulay.h"

/* In entries of four bytes. */
enum { LONGEST_TRACE = 1 << 25, LARGEST_MATRIX = 1 << 27 };

void pd_ring_clear(void *ring) {
    pd_ring *self = ring;
    pd_intern_clear(&self->monomials);
    pd_trace_clear(&self->trace);
    void *arrays[] = {&self->terms,   &self->polynomials, &self->minimal,
                      &self->columns, &self->pivots,      &self->column_of};
    for (size_t k = 0; k < PD_COUNT(arrays); k++)
        pd_array_clear(arrays[k]);
}

int32_t pd_add_monomial(pd_ring *ring, const pd_exponent *monomial) {
    int32_t number =
        pd_intern_add(&ring->monomials, monomial, (size_t)(ring->n + 1) * sizeof *monomial);
    if (number == (int32_t)ring->column_of.count && !PD_PUSH(&ring->column_of, -1))
        return -1;
    return number;
}

uint64_t pd_monomial_mask(const pd_ring *ring, const pd_exponent *monomial) {
    int share = 63 / ring->n;
    uint64_t mask = 0;
    for (int v = 0; v < ring->n; v++)
        mask |= (((uint64_t)1 << FLINT_MIN(share, monomial[1 + v])) - 1) << (v * share);
    return mask;
}

int32_t pd_find_reducer(pd_ring *ring, const pd_exponent *monomial) {
    uint64_t absent = ~pd_monomial_mask(ring, monomial);
    ring->effort->spent += 20 + 2.0 * (double)ring->minimal.count;
    for (size_t k = 0; k < ring->minimal.count; k++) {
        const pd_modular_polynomial *polynomial = ring->polynomials.items + ring->minimal.items[k];
        if (!(polynomial->mask & absent) &&
            pd_monomial_divides(ring, pd_monomial(ring, polynomial->lead), monomial))
            return ring->minimal.items[k];
    }
    return -1;
}

void pd_begin_matrix(pd_ring *ring) {
    pd_trace *trace = &ring->trace;
    for (size_t column = 0; column < ring->columns.count; column++)
        ring->column_of.items[ring->columns.items[column]] = -1;
    ring->columns.count = ring->pivots.count = 0;

    ring->is_trace_dropped |= trace->columns.count + trace->used.count > LONGEST_TRACE;
    if (ring->is_trace_dropped)
        trace->columns.count = trace->used.count = trace->rows.count = 0;
    ring->first_entry = trace->columns.count;
}

pd_status pd_add_column(pd_ring *ring, int32_t monomial, pd_error *error) {
    PD_ALLOCATED(monomial >= 0, error);
    if (ring->column_of.items[monomial] >= 0)
        return PD_OK;
    if (ring->columns.count == PD_WIDEST_MATRIX)
        return pd_give_up(ring->effort, error);
    ring->column_of.items[monomial] = (int32_t)ring->columns.count;
    PD_ALLOCATED(PD_PUSH(&ring->columns, monomial) && PD_PUSH(&ring->pivots, -1), error);
    return PD_OK;
}

pd_status pd_add_multiple_row(pd_ring *ring, int32_t polynomial, int32_t lead, int32_t *row,
                              pd_error *error) {
    pd_trace *trace = &ring->trace;
    pd_modular_polynomial source = ring->polynomials.items[polynomial];
    if (pd_monomial(ring, lead)[0] > PD_MOST_EXACT_DEGREE ||
        trace->columns.count + 2 * trace->values.count > LARGEST_MATRIX)
        return pd_give_up(ring->effort, error);
    *row = (int32_t)trace->rows.count;
    PD_ALLOCATED(
        PD_PUSH(&trace->rows, (pd_trace_row){source.values, trace->columns.count, source.length}) &&
            PD_RESERVE(&trace->columns, (size_t)source.length),
        error);

    pd_monomial_room factor, product;
    int n = ring->n;
    for (int v = 0; v <= n; v++)
        factor[v] = (pd_exponent)(pd_monomial(ring, lead)[v] - pd_monomial(ring, source.lead)[v]);
    for (int32_t k = 0; k < source.length; k++) {
        const pd_exponent *term = pd_monomial(ring, ring->terms.items[source.terms + (size_t)k]);
        for (int v = 0; v <= n; v++)
            product[v] = (pd_exponent)(factor[v] + term[v]);
        int32_t monomial = pd_add_monomial(ring, product);
        PD_TRY(pd_add_column(ring, monomial, error));
        trace->columns.items[trace->columns.count++] = ring->column_of.items[monomial];
    }
    return pd_exert(ring->effort, (30.0 + 4 * ring->n) * source.length, error);
}

typedef struct {
    const pd_exponent *monomial;
    int32_t n, number, pivot;
} sorted_column;

static int largest_first(const void *left, const void *right) {
    const sorted_column *a = left, *b = right;
    if (a->monomial[0] != b->monomial[0])
        return b->monomial[0] - a->monomial[0];
    int v = a->n;
    while (v > 1 && a->monomial[v] == b->monomial[v])
        v--;
    return a->monomial[v] - b->monomial[v];
}

static bool sort_columns(pd_ring *ring) {
    size_t width = ring->columns.count;
    int32_t *columns = ring->columns.items, *column_of = ring->column_of.items;
    sorted_column *order = calloc(width + 1, sizeof *order);
    if (!order)
        return false;
    for (size_t k = 0; k < width; k++)
        order[k] = (sorted_column){pd_monomial(ring, columns[k]), ring->n, columns[k],
                                   ring->pivots.items[k]};
    qsort(order, width, sizeof *order, largest_first);

    for (size_t k = 0; k < width; k++)
        column_of[order[k].number] = (int32_t)k;
    pd_words *entries = &ring->trace.columns;
    for (size_t k = ring->first_entry; k < entries->count; k++)
        entries->items[k] = column_of[columns[entries->items[k]]];
    for (size_t k = 0; k < width; k++) {
        columns[k] = order[k].number;
        ring->pivots.items[k] = order[k].pivot;
    }
    free(order);
    return true;
}

pd_status pd_complete_matrix(pd_ring *ring, pd_error *error) {
    for (size_t column = 0; column < ring->columns.count; column++) {
        int32_t monomial = ring->columns.items[column], row;
        int32_t reducer = ring->pivots.items[column] < 0
                              ? pd_find_reducer(ring, pd_monomial(ring, monomial))
                              : -1;
        if (reducer < 0)
            continue;
        PD_TRY(pd_add_multiple_row(ring, reducer, monomial, &row, error));
        ring->pivots.items[column] = row;
    }
    PD_ALLOCATED(sort_columns(ring), error);
    return pd_exert(ring->effort, 200.0 * (double)ring->columns.count, error);
}

pd_status pd_reduce_to_pivot(pd_ring *ring, const int32_t *sources, int32_t count, int32_t *result,
                             pd_error *error) {
    pd_trace *trace = &ring->trace;
    trace->work = 0;
    PD_ALLOCATED(pd_reduce_rows(trace, sources, count, ring->pivots.items,
                                (int32_t)ring->columns.count, result),
                 error);
    if (*result >= 0)
        ring->pivots.items[trace->columns.items[trace->rows.items[*result].columns]] = *result;
    return pd_exert(ring->effort, 1.3 * trace->work, error);
}

pd_status pd_reduce_tail(pd_ring *ring, int32_t column, pd_error *error) {
    int32_t row = ring->pivots.items[column], result;
    assert(row >= 0);
    ring->pivots.items[column] = -1;
    return pd_reduce_to_pivot(ring, &row, 1, &result, error);
}
