/* In the terms of docs/certificates.md, the tableau holds D T[j][k] in row k and column j, and D
 * S[j] in its last row. D is positive, so every sign is that of the manual. */
#include "verify/cells/cell.h"

#include <assert.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define NONE SIZE_MAX

bool vf_checker_init(vf_checker *checker, const vf_tree *tree) {
    *checker = (vf_checker){.tree = tree,
                            .balances = {tree->shape, .salt = 1},
                            .room = calloc(tree->shape.size, sizeof(uint32_t))};
    return checker->room || vf_no_memory(&checker->verdict);
}

void vf_checker_clear(vf_checker *checker) {
    vf_tableau_clear(&checker->tableau);
    vf_balances_clear(&checker->balances);
    free(checker->room);
}

bool vf_reject_cell(vf_checker *checker, const char *cause, ...) {
    char name[200], text[200];
    va_list arguments;
    va_start(arguments, cause);
    (void)vsnprintf(text, sizeof text, cause, arguments);
    va_end(arguments);
    vf_name_cell(checker->tree, checker->key, checker->room, name);
    return vf_reject(&checker->verdict, "cell %" PRIu64 " (%s): %s", checker->number, name, text);
}

static uint32_t column_in(const vf_checker *self, size_t row) {
    assert(self->tableau.basis[row] >= 0);
    return (uint32_t)self->tableau.basis[row];
}

static uint32_t point_in(const vf_checker *self, size_t row) {
    return self->tree->point_of[column_in(self, row)];
}

static int sign_at(const vf_checker *self, size_t row, size_t column) {
    return mpz_sgn(VF_ENTRY(&self->tableau, row, column));
}

/* Point j is lifted to w[j] + eps^(j+1). So its height above the cell has 1 at its own power of
 * eps, and minus its coordinate at the power of each of the cell's points. The lowest power rules.
 */
static bool check_lower_facet(vf_checker *self) {
    const vf_shape *shape = &self->tree->shape;
    size_t zeros = 0;
    for (size_t column = 0; column < shape->count; column++) {
        int sign = sign_at(self, shape->size, column);
        zeros += !sign;
        uint32_t lowest = self->tree->point_of[column];
        for (size_t row = 0; !sign_at(self, shape->size, column) && row < shape->size; row++)
            if (point_in(self, row) < lowest && sign_at(self, row, column)) {
                lowest = point_in(self, row);
                sign = -sign_at(self, row, column);
            }
        if (sign < 0)
            return vf_reject_cell(self, VF_NOT_LOWER, self->tree->point_of[column]);
    }
    self->has_tie = zeros > shape->size;
    return true;
}

/* Whether S[a] / -T[a][i] < S[b] / -T[b][i], for two points beyond the facet opposite i. */
static bool is_reached_first(vf_checker *self, size_t i, size_t a, size_t b) {
    size_t size = self->tree->shape.size;
    int sign = vf_tableau_minor_sign(&self->tableau, size, i, b, a);
    if (sign)
        return sign < 0;

    const uint32_t *point_of = self->tree->point_of;
    bool first = point_of[b] < point_of[a];
    uint32_t lowest = point_of[first ? b : a];
    for (size_t row = 0; row < size; row++)
        if (point_in(self, row) < lowest &&
            (sign = vf_tableau_minor_sign(&self->tableau, row, i, a, b))) {
            lowest = point_in(self, row);
            first = sign < 0;
        }
    return first;
}

/* The column that the neighbour opposite i has instead, or NONE on the boundary. */
static size_t entering_column(vf_checker *self, size_t i) {
    size_t first = NONE;
    for (size_t column = 0; column < self->tree->shape.count; column++)
        if (sign_at(self, i, column) < 0 &&
            (first == NONE || is_reached_first(self, i, column, first)))
            first = column;
    return first;
}

/* The columns of q's support are a basis, so one of their deltas settles a sign that is left at 0.
 */
static bool is_q_negative(const vf_checker *self, size_t row) {
    int sign = sign_at(self, row, self->tree->shape.count);
    for (size_t k = 0; !sign; k++) {
        assert(k < self->tree->shape.size);
        sign = sign_at(self, row, self->tree->support[k]);
    }
    return sign < 0;
}

/* In the neighbour that has j for i, q's coordinate at k has the sign of q[i] T[j][k] - q[k]
 * T[j][i]. */
static bool is_q_negative_across(vf_checker *self, size_t k, size_t i, size_t j) {
    int sign = vf_tableau_minor_sign(&self->tableau, i, k, self->tree->shape.count, j);
    for (size_t next = 0; !sign; next++) {
        assert(next < self->tree->shape.size);
        sign = vf_tableau_minor_sign(&self->tableau, i, k, self->tree->support[next], j);
    }
    return sign < 0;
}

/* Whether j is the neighbour's first column in which q is negative. */
static bool is_child(vf_checker *self, size_t i, size_t j) {
    for (size_t k = 0; k < self->tree->shape.size; k++)
        if (k != i && column_in(self, k) < j && is_q_negative_across(self, k, i, j))
            return false;
    return !is_q_negative(self, i);
}

/* Some constraint must be tight at every point of the facet, and not at the point opposite. */
static bool lies_in_constraint(vf_checker *self, size_t i) {
    size_t count = 0;
    for (size_t row = 0; row < self->tree->shape.size; row++)
        if (row != i)
            self->room[count++] = point_in(self, row);
    return vf_lies_in_constraint(self->tree->points, self->room, count, point_in(self, i));
}

static bool check_neighbours(vf_checker *self) {
    const vf_shape *shape = &self->tree->shape;
    bool holds_q = true;
    for (size_t i = 0; i < shape->size; i++) {
        holds_q &= !is_q_negative(self, i);
        size_t j = entering_column(self, i);
        if (j == NONE && !lies_in_constraint(self, i))
            return vf_reject_cell(self, VF_NO_CONSTRAINT, point_in(self, i));
        if (j == NONE || !is_child(self, i, j))
            continue;
        vf_copy_key(shape, self->room, self->key);
        vf_toggle(shape, self->room, shape->size, column_in(self, i));
        vf_toggle(shape, self->room, shape->size - 1, (uint32_t)j);
        if (!vf_add_balance(&self->verdict, &self->balances, self->room, 1))
            return false;
    }
    self->roots += holds_q;
    return holds_q || vf_add_balance(&self->verdict, &self->balances, self->key, -1);
}

bool vf_check_cell(vf_checker *checker, const vf_batch *batch, size_t index) {
    const vf_tree *tree = checker->tree;
    vf_tableau *tableau = &checker->tableau;
    checker->number = batch->first + index + 1;
    checker->key = batch->keys + index * tree->shape.words;
    if (!tableau->basis &&
        !vf_tableau_init(&checker->verdict, tableau, tree->shape.size, tree->shape.count + 1,
                         tree->vectors.items, tree->heights.items))
        return false;

    size_t size = vf_list_columns(&tree->shape, checker->key, NULL, checker->room);
    assert(size == tree->shape.size);
    if (!vf_tableau_enter(tableau, checker->room, size))
        return vf_reject_cell(checker, "its points are affinely dependent");
    if (!vf_is_stated_volume(batch, index, VF_DETERMINANT(tableau)))
        return vf_reject_cell(checker, "its determinant is not the stated one");
    return check_lower_facet(checker) && check_neighbours(checker);
}
