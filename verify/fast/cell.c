/* Follows verify/cells/cell.c, but rules out most neighbours as children by their signs alone. */
#include "verify/fast/cell.h"

#include <stdlib.h>

#define NONE UINT32_MAX

bool vf_fast_checker_init(vf_fast_checker *checker) {
    const vf_tree *tree = checker->plain.tree;
    checker->facets = calloc(tree->shape.size, sizeof(uint32_t));
    checker->is_outer = calloc(tree->shape.size, sizeof(uint64_t));
    checker->candidates = calloc(tree->shape.count / 64 + 1, sizeof(uint64_t));
    return checker->facets && checker->is_outer && checker->candidates
               ? vf_basis_init(&checker->plain.verdict, &checker->basis, tree)
               : vf_no_memory(&checker->plain.verdict);
}

void vf_fast_checker_clear(vf_fast_checker *checker) {
    vf_basis_clear(&checker->basis);
    free(checker->facets);
    free(checker->is_outer);
    free(checker->candidates);
}

static uint32_t point_in(const vf_fast_checker *self, size_t row) {
    return self->plain.tree->point_of[self->basis.column_in[row]];
}

static bool has_volume(const vf_basis *basis, const vf_batch *batch, size_t index) {
    return basis->is_narrow ? basis->determinant == batch->volumes[index]
                            : vf_is_stated_volume(batch, index, VF_DETERMINANT(&basis->wide));
}

static bool is_above_by_eps(const vf_fast_checker *self, size_t column) {
    uint32_t lowest = self->plain.tree->point_of[column];
    bool above = true;
    for (size_t row = 0; row < self->basis.shape.size; row++)
        if (point_in(self, row) < lowest && vf_sign(&self->basis, row, column)) {
            lowest = point_in(self, row);
            above = vf_sign(&self->basis, row, column) < 0;
        }
    return above;
}

/* The cell's own points have the height 0. */
static bool check_lower_facet(vf_fast_checker *self) {
    const vf_shape *shape = &self->basis.shape;
    self->plain.has_tie = *self->basis.above != shape->count - shape->size;
    for (size_t column = 0; self->plain.has_tie && column < shape->count; column++) {
        int sign = vf_sign(&self->basis, shape->size, column);
        if (sign < 0 || (!sign && !is_above_by_eps(self, column)))
            return vf_reject_cell(&self->plain, VF_NOT_LOWER, self->plain.tree->point_of[column]);
    }
    return true;
}

/* Whether a has a smaller height than b, each divided by its distance beyond the facet. */
static inline bool is_reached_first(vf_fast_checker *self, size_t facet, uint32_t a, uint32_t b) {
    vf_basis *basis = &self->basis;
    int sign = vf_minor_sign(basis, basis->shape.size, facet, b, a);
    if (sign)
        return sign < 0;

    const uint32_t *point_of = self->plain.tree->point_of;
    bool first = point_of[b] < point_of[a];
    uint32_t lowest = point_of[first ? b : a];
    for (size_t row = 0; row < basis->shape.size; row++)
        if (point_in(self, row) < lowest && (sign = vf_minor_sign(basis, row, facet, a, b))) {
            lowest = point_in(self, row);
            first = sign < 0;
        }
    return first;
}

/* The column that the neighbour across the facet has instead, or NONE on the boundary. */
static uint32_t entering_column(vf_fast_checker *self, size_t facet) {
    const uint64_t *beyond = self->basis.negative + facet * self->basis.set_words;
    uint32_t first = NONE;
    for (uint32_t word = 0; word < self->basis.set_words; word++)
        for (uint64_t bits = beyond[word]; bits; bits &= bits - 1) {
            uint32_t column = 64 * word + (uint32_t)__builtin_ctzll(bits);
            first = first == NONE || is_reached_first(self, facet, column, first) ? column : first;
        }
    return first;
}

/* The columns of q's support are a basis, so one of them settles a sign that q leaves at 0. */
static inline bool is_q_negative(const vf_fast_checker *self, size_t row) {
    int sign = vf_sign(&self->basis, row, self->basis.shape.count);
    for (const uint32_t *column = self->plain.tree->support; !sign; column++)
        sign = vf_sign(&self->basis, row, *column);
    return sign < 0;
}

/* In the neighbour, q's coordinate in a row has the sign of minus this minor. */
static inline bool is_q_negative_across(vf_fast_checker *self, size_t row, size_t facet,
                                        uint32_t entering) {
    int sign = vf_minor_sign(&self->basis, row, facet, self->basis.shape.count, entering);
    for (const uint32_t *column = self->plain.tree->support; !sign; column++)
        sign = vf_minor_sign(&self->basis, row, facet, *column, entering);
    return sign > 0;
}

/* q is positive at the facet, and so negative at the entering column. That must be its first. q can
 * only turn out negative where it or the entering column is negative now. */
static bool is_child(vf_fast_checker *self, size_t facet, uint32_t entering) {
    const vf_basis *basis = &self->basis;
    if (!(self->candidates[entering / 64] >> entering % 64 & 1))
        return false;

    const uint64_t *beyond = basis->negative + entering / 64;
    size_t count = 0, words = basis->set_words;
    for (uint32_t row = 0, size = (uint32_t)basis->shape.size, *rows = self->plain.room; row < size;
         row++) {
        rows[count] = row;
        count += (beyond[row * words] >> entering % 64 | self->is_outer[row]) &
                 (basis->column_in[row] < entering);
    }
    for (size_t k = 0; k < count; k++)
        if (self->plain.room[k] != facet &&
            is_q_negative_across(self, self->plain.room[k], facet, entering))
            return false;
    return true;
}

/* Where q is negative, it stays so unless the entering column is positive there. So a child's
 * entering column is positive in this row, or else comes before this row's column. */
static void keep_candidates(vf_fast_checker *self, size_t row) {
    const vf_basis *basis = &self->basis;
    uint32_t own = basis->column_in[row];
    uint64_t before = ((uint64_t)1 << own % 64) - 1;
    for (size_t word = own / 64, words = basis->set_words; word < words; word++, before = 0)
        self->candidates[word] &= basis->positive[row * words + word] | before;
}

/* Lists the facets that a candidate lies beyond, and q does not. Gives their number. */
static size_t list_open_facets(vf_fast_checker *self, bool *holds_q) {
    const vf_basis *basis = &self->basis;
    size_t size = basis->shape.size, words = basis->set_words, outer = 0, open = 0;
    uint32_t *facets = self->facets;
    uint64_t *is_outer = self->is_outer;
    for (uint32_t row = 0; row < size; row++) {
        bool negative =
            basis->is_narrow && basis->q[row] ? basis->q[row] < 0 : is_q_negative(self, row);
        is_outer[row] = negative;
        facets[outer] = row;
        outer += negative;
    }
    *holds_q = !outer;
    for (size_t word = 0; word < words; word++)
        self->candidates[word] = UINT64_MAX;
    for (size_t k = 0; k < outer; k++)
        keep_candidates(self, facets[k]);

    const uint64_t *beyond = basis->negative, *candidates = self->candidates;
    for (uint32_t row = 0; row < size; row++, beyond += words) {
        uint64_t shared = (beyond[0] & candidates[0]) | (beyond[words - 1] & candidates[words - 1]);
        for (size_t word = 1; word + 1 < words; word++)
            shared |= beyond[word] & candidates[word];
        facets[open] = row;
        open += (shared != 0) > is_outer[row];
    }
    return open;
}

static bool count_cell_and_children(vf_fast_checker *self) {
    const vf_basis *basis = &self->basis;
    bool holds_q;
    size_t size = basis->shape.size, open = list_open_facets(self, &holds_q);
    self->plain.roots += holds_q;
    if (!holds_q &&
        !vf_add_balance(&self->plain.verdict, &self->plain.balances, self->plain.key, -1))
        return false;

    for (const uint32_t *facet = self->facets; facet < self->facets + open; facet++) {
        uint32_t entering = entering_column(self, *facet);
        if (!is_child(self, *facet, entering))
            continue;
        vf_copy_key(&basis->shape, self->plain.room, self->plain.key);
        vf_toggle(&basis->shape, self->plain.room, size, basis->column_in[*facet]);
        vf_toggle(&basis->shape, self->plain.room, size - 1, entering);
        if (!vf_add_balance(&self->plain.verdict, &self->plain.balances, self->plain.room, 1))
            return false;
    }
    return true;
}

static bool lies_in_constraint(const vf_fast_checker *self, size_t facet) {
    size_t count = 0;
    for (size_t row = 0; row < self->basis.shape.size; row++)
        if (row != facet)
            self->plain.room[count++] = point_in(self, row);
    return vf_lies_in_constraint(self->plain.tree->points, self->plain.room, count,
                                 point_in(self, facet));
}

static bool check_boundary(vf_fast_checker *self) {
    const vf_basis *basis = &self->basis;
    for (size_t facet = 0; facet < basis->shape.size; facet++) {
        uint64_t beyond = 0;
        for (size_t word = 0; word < basis->set_words; word++)
            beyond |= basis->negative[facet * basis->set_words + word];
        if (!beyond && !lies_in_constraint(self, facet))
            return vf_reject_cell(&self->plain, VF_NO_CONSTRAINT, point_in(self, facet));
    }
    return true;
}

bool vf_check_cell_quickly(vf_fast_checker *checker, const vf_batch *batch, size_t index) {
    const vf_points *points = checker->plain.tree->points;
    checker->plain.number = batch->first + index + 1;
    checker->plain.key = batch->keys + index * checker->basis.shape.words;
    if (!vf_move_to(&checker->basis, checker->plain.key, batch->backs[index]))
        return vf_reject_cell(&checker->plain, "its points are affinely dependent");
    if (!has_volume(&checker->basis, batch, index))
        return vf_reject_cell(&checker->plain, "its determinant is not the stated one");
    return check_lower_facet(checker) &&
           (!points->loose || points->size == 1 || check_boundary(checker)) &&
           count_cell_and_children(checker);
}
