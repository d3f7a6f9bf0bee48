/* Neighbouring simplices in one hyperplane belong to one facet. Their corners may then lie inside
 * that facet or one of its faces, and those are dropped. */
#include "core/polytope/simplicial.h"

#include "core/base/vector.h"

typedef struct {
    pd_quickhull *hull;
    bool *is_placed;     /* of each simplex */
    int32_t *last_facet; /* of each point: the last that listed it, plus one */
    pd_words *stack;
    pd_lists *facets;
} joiner;

/* A neighbour that is placed already lies in this facet or in an earlier one, so each ridge is
 * tested once. */
static bool gather_facet(joiner *self, int32_t first) {
    int32_t number = (int32_t)self->facets->ends.count + 1;
    self->is_placed[first] = true;
    bool fits = PD_PUSH(self->stack, first);
    while (fits && self->stack->count) {
        int32_t simplex = self->stack->items[--self->stack->count];
        for (int slot = 0; fits && slot < self->hull->cloud.dimension; slot++) {
            int32_t corner = pd_simplex_vertices(self->hull, simplex)[slot];
            int32_t neighbour = pd_simplex_neighbours(self->hull, simplex)[slot];
            fits = self->last_facet[corner] == number || PD_PUSH(&self->facets->members, corner);
            self->last_facet[corner] = number;
            if (self->is_placed[neighbour] || !pd_is_flat_at(self->hull, simplex, slot))
                continue;
            self->is_placed[neighbour] = true;
            fits = fits && PD_PUSH(self->stack, neighbour);
        }
    }
    return fits && pd_end_list(self->facets);
}

static bool has_all_facets_of(const pd_lists *facets_at, int32_t other, int32_t point) {
    const int32_t *own = pd_list_at(facets_at, point);
    for (int k = 0; k < pd_list_length(facets_at, point); k++)
        if (!bsearch(own + k, pd_list_at(facets_at, other),
                     (size_t)pd_list_length(facets_at, other), sizeof *own, pd_compare_words))
            return false;
    return true;
}

/* It is one unless the facets through it have another corner in common. */
static bool is_vertex(const pd_lists *facets, const pd_lists *facets_at, int32_t point,
                      int dimension) {
    const int32_t *own = pd_list_at(facets_at, point);
    if (pd_list_length(facets_at, point) < dimension)
        return false;
    int32_t smallest = own[0];
    for (int k = 1; k < pd_list_length(facets_at, point); k++)
        if (pd_list_length(facets, own[k]) < pd_list_length(facets, smallest))
            smallest = own[k];
    if (pd_list_length(facets, smallest) == dimension)
        return true;

    const int32_t *others = pd_list_at(facets, smallest);
    for (int k = 0; k < pd_list_length(facets, smallest); k++)
        if (others[k] != point && has_all_facets_of(facets_at, others[k], point))
            return false;
    return true;
}

static pd_status keep_vertices(pd_arena *arena, const pd_polytope *polytope, pd_lists *facets,
                               pd_error *error) {
    size_t count = (size_t)pd_point_count(polytope), kept = 0;
    pd_lists *facets_at = PD_OWNED(arena, pd_lists, 1, pd_lists_clear);
    bool *stays = PD_NEW(arena, bool, count);
    PD_ARENA_OK(arena, error);
    PD_ALLOCATED(pd_transpose_lists(facets, count, facets_at), error);
    for (size_t point = 0; point < count; point++)
        stays[point] = is_vertex(facets, facets_at, (int32_t)point, polytope->dimension);

    for (size_t facet = 0, k = 0; facet < facets->ends.count; facet++) {
        for (; k < facets->ends.items[facet]; k++)
            if (stays[facets->members.items[k]])
                facets->members.items[kept++] = facets->members.items[k];
        facets->ends.items[facet] = kept;
    }
    facets->members.count = kept;
    return PD_OK;
}

static pd_status join(pd_arena *arena, const pd_polytope *polytope, pd_lists *facets,
                      pd_words *simplices, pd_error *error) {
    pd_quickhull *hull = polytope->boundary;
    joiner self = {hull, PD_NEW(arena, bool, hull->simplices.count),
                   PD_NEW(arena, int32_t, pd_point_count(polytope)), PD_NEW_ARRAY(arena, pd_words),
                   facets};
    PD_ARENA_OK(arena, error);
    for (int32_t simplex = 0; simplex < (int32_t)hull->simplices.count; simplex++) {
        if (!hull->simplices.items[simplex].sign || self.is_placed[simplex])
            continue;
        PD_ALLOCATED(gather_facet(&self, simplex) && PD_PUSH(simplices, simplex), error);
        if (simplices->count % 1024 == 0)
            PD_TRY(pd_check_stop(polytope->runner, error));
    }
    bool is_simplicial = facets->members.count == simplices->count * (size_t)polytope->dimension;
    return is_simplicial ? PD_OK : keep_vertices(arena, polytope, facets, error);
}

pd_status pd_join_simplices(const pd_polytope *polytope, pd_lists *facets, pd_words *simplices,
                            pd_error *error) {
    PD_RETURN_WITH_ARENA(arena, join(&arena, polytope, facets, simplices, error));
}

/* Makes entry (k, k) positive, by a swap with a later column and a change of sign. Returns the
 * factor, 1 or -1, by which that changes the determinants. */
static int prepare_pivot(fmpz_mat_t edges, int k, int *columns) {
    int column = k, sign = 1;
    fmpz *row = pd_row_at(edges, k);
    while (fmpz_is_zero(row + column))
        column++;
    if (column != k) {
        for (slong other = 0; other < pd_row_count(edges); other++)
            fmpz_swap(fmpz_mat_entry(edges, other, k), fmpz_mat_entry(edges, other, column));
        int moved = columns[k];
        columns[k] = columns[column];
        columns[column] = moved;
        sign = -sign;
    }
    if (pd_sign(row + k) > 0)
        return sign;
    _fmpz_vec_neg(row + k, row + k, pd_column_count(edges) - k);
    return -sign;
}

/* Elimination without fractions leaves the last pivot times the identity, and one more column. Up
 * to their signs, those are the cofactors of x in det(edges, x). */
void pd_find_inner_normal(const pd_polytope *polytope, int32_t simplex, fmpz_mat_t edges,
                          fmpz *normal) {
    const int last = polytope->dimension - 1;
    const int32_t *corners = pd_simplex_vertices(polytope->boundary, simplex);
    int columns[PD_MOST_CLOUD_DIMENSION] = {0},
        sign = -polytope->boundary->simplices.items[simplex].sign;
    for (int k = 0; k < last; k++) {
        pd_find_edge(&polytope->own, corners[0], corners[k + 1], pd_row_at(edges, k));
        columns[k + 1] = k + 1;
    }

    if (last == 2) { /* the cross product needs no division */
        const fmpz *a = pd_row_at(edges, sign < 0), *b = pd_row_at(edges, sign > 0);
        for (int k = 0; k < 3; k++)
            fmpz_fmms(normal + k, a + (k + 1) % 3, b + (k + 2) % 3, a + (k + 2) % 3,
                      b + (k + 1) % 3);
        return;
    }

    fmpz *divisor = normal; /* the pivot before, until the normal is written */
    fmpz_one(divisor);
    for (int k = 0; k < last; k++) {
        sign *= prepare_pivot(edges, k, columns);
        const fmpz *pivot = fmpz_mat_entry(edges, k, k);
        for (int row = 0; row < last; row++) {
            fmpz *entry = fmpz_mat_entry(edges, row, k);
            if (row == k)
                continue;
            fmpz_neg(entry, entry);
            pd_combine(entry + 1, pivot, entry + 1, entry, pivot + 1, k ? divisor : NULL, last - k);
        }
        fmpz_set(divisor, pivot);
    }

    fmpz_mul_si(normal + columns[last], divisor, sign);
    for (int k = 0; k < last; k++)
        fmpz_mul_si(normal + columns[k], fmpz_mat_entry(edges, k, last), -sign);
}
