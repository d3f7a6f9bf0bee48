/* Many vectors go in lexicographic order, where each prefix is a union of a few faces.
 *
 * Few vectors in many dimensions are kept in as small a span as possible: first all that lie in the
 * present span, by the number of facets that they cut off, and then the one that brings most others
 * into it. On master spaces that keeps the list of facets near its final length. */
#include "core/polytope/insertion_order.h"

#include "core/base/random.h"
#include "core/base/vector.h"

#include <math.h>

typedef struct {
    const fmpz *key;
    slong length;
    int32_t vector;
} keyed;

static int compare_keys(const void *left, const void *right) {
    const keyed *a = left, *b = right;
    int order = pd_compare_vectors(a->key, b->key, a->length);
    return order ? order : a->vector - b->vector;
}

pd_status pd_begin_insertions(pd_arena *arena, const fmpz_mat_t vectors, const fmpz_mat_t keys,
                              pd_insertion_order *order, pd_error *error) {
    int count = (int)pd_row_count(vectors);
    keyed *list = PD_NEW(arena, keyed, count);
    *order = (pd_insertion_order){.vectors = vectors,
                                  .sorted = PD_NEW(arena, int32_t, count),
                                  .directions = PD_NEW(arena, double, count),
                                  .forms = PD_NEW(arena, double, 2 * pd_column_count(vectors)),
                                  .value = pd_arena_integers(arena, 1)};
    PD_ARENA_OK(arena, error);

    for (int k = 0; k < count; k++)
        list[k] = (keyed){pd_row_at(keys, k), pd_column_count(keys), k};
    qsort(list, (size_t)count, sizeof *list, compare_keys);
    for (int k = 0; k < count; k++)
        order->sorted[k] = list[k].vector;
    return PD_OK;
}

static bool lies_in_span(pd_insertion_order *self, const pd_dual_cone *cone, const fmpz *vector) {
    for (int equation = 0; equation < cone->equations; equation++) {
        pd_dot(self->value, pd_equation_form(cone, equation), vector, cone->length);
        if (!fmpz_is_zero(self->value))
            return false;
    }
    return true;
}

/* Of a sample of the facets, where they are very many. */
static int count_cut_facets(pd_insertion_order *self, const pd_dual_cone *cone,
                            const fmpz *vector) {
    enum { SAMPLE = 512 };
    int count = 0;
    for (int facet = 0; facet < cone->facets; facet += 1 + cone->facets / SAMPLE) {
        pd_dot(self->value, pd_facet_form(cone, facet), vector, cone->length);
        count += pd_sign(self->value) < 0;
    }
    return count;
}

/* The place of the vector in the span that cuts off most facets, or -1 if none is in the span. */
static int best_in_span(pd_insertion_order *self, const pd_dual_cone *cone) {
    int best = -1, most = -1;
    for (int place = self->next; place < pd_row_count(self->vectors); place++) {
        const fmpz *vector = pd_row_at(self->vectors, self->sorted[place]);
        int cut = lies_in_span(self, cone, vector) ? count_cut_facets(self, cone, vector) : -1;
        if (cut > most) {
            most = cut;
            best = place;
        }
    }
    return best;
}

/* Two vectors come into the span together if they are parallel modulo it. Two random equations then
 * have the same ratio on both. Floating point serves, since any order is right. */
static void find_directions(pd_insertion_order *self, const pd_dual_cone *cone) {
    pd_random random = {1};
    double *above = self->forms, *below = self->forms + cone->length;
    memset(self->forms, 0, 2 * (size_t)cone->length * sizeof *self->forms);
    for (int equation = 0; equation < cone->equations; equation++) {
        double first = pd_random_real(&random), second = pd_random_real(&random);
        for (int k = 0; k < cone->length; k++) {
            double entry = pd_to_bounded_double(pd_equation_form(cone, equation) + k);
            above[k] += first * entry;
            below[k] += second * entry;
        }
    }

    for (int place = self->next; place < pd_row_count(self->vectors); place++) {
        double numerator = 0, denominator = 0;
        for (int k = 0; k < cone->length; k++) {
            double entry =
                pd_to_bounded_double(fmpz_mat_entry(self->vectors, self->sorted[place], k));
            numerator += above[k] * entry;
            denominator += below[k] * entry;
        }
        self->directions[place] = numerator / denominator;
    }
}

static int best_to_raise_span(pd_insertion_order *self, const pd_dual_cone *cone) {
    int end = (int)pd_row_count(self->vectors);
    int best = self->next, most = 0;
    find_directions(self, cone);
    for (int place = self->next; place < end; place++) {
        double direction = self->directions[place];
        int parallel = 0;
        for (int other = place; other < end; other++)
            parallel += fabs(self->directions[other] - direction) <= 1e-9 * fabs(direction);
        if (parallel > most) {
            most = parallel;
            best = place;
        }
    }
    return best;
}

int pd_next_insertion(pd_insertion_order *order, const pd_dual_cone *cone) {
    slong count = pd_row_count(order->vectors);
    if (order->next == count)
        return -1;

    if (pd_has_few_vectors(order)) {
        int place = best_in_span(order, cone);
        if (place < 0)
            place = best_to_raise_span(order, cone);
        int32_t *first = order->sorted + order->next;
        int32_t chosen = order->sorted[place];
        memmove(first + 1, first, (size_t)(place - order->next) * sizeof *first);
        *first = chosen;
    }
    return order->sorted[order->next++];
}
