/* Puts the points in their order, and checks that q is generic and inside their hull. */
#include "verify/cells/tree.h"

#include "verify/tableau.h"

#include <stdio.h>
#include <stdlib.h>

/* `weights` has one for each point, or is NULL for ones. */
static bool place_q(vf_verdict *verdict, vf_tree *tree, mpz_t *weights) {
    size_t size = tree->shape.size, count = tree->shape.count;
    mpz_t *vectors = tree->vectors.items;
    for (const uint32_t *column = tree->support; column < tree->support + size; column++)
        for (size_t k = 0; k < size; k++)
            if (weights)
                mpz_addmul(vectors[count * size + k], weights[tree->point_of[*column]],
                           vectors[*column * size + k]);
            else
                mpz_add(vectors[count * size + k], vectors[count * size + k],
                        vectors[*column * size + k]);

    vf_tableau tableau;
    bool holds =
        vf_tableau_init(verdict, &tableau, size, count, vectors, NULL) &&
        (vf_tableau_enter(&tableau, tree->support, size) ||
         vf_reject(verdict, weights
                                ? "tree: q is not generic, since its points are affinely dependent"
                                : "cell 1: its points are affinely dependent"));
    vf_tableau_clear(&tableau);
    return holds;
}

bool vf_centre_tree(vf_verdict *verdict, vf_tree *tree, const uint32_t *key) {
    vf_list_columns(&tree->shape, key, NULL, tree->support);
    return place_q(verdict, tree, NULL);
}

static bool read_weights(vf_reader *reader, vf_tree *tree, vf_numbers *weights) {
    if (!vf_read_matrix(reader, "weights", 1, tree->shape.count, weights))
        return false;
    size_t positive = 0;
    for (uint32_t column = 0; column < tree->shape.count; column++) {
        int sign = mpz_sgn(weights->items[tree->point_of[column]]);
        if (sign < 0)
            return vf_reject(reader->verdict,
                             "tree: q may lie outside, since the weight of point %u is negative",
                             tree->point_of[column]);
        if (sign && positive++ < tree->shape.size)
            tree->support[positive - 1] = column;
    }
    if (positive != tree->shape.size)
        return vf_reject(reader->verdict, "tree: a generic q needs %zu positive weights, not %zu",
                         tree->shape.size, positive);
    return place_q(reader->verdict, tree, weights->items);
}

static bool read_order(vf_reader *reader, vf_tree *tree) {
    size_t count = tree->shape.count;
    bool is_stated = reader->version > 1;
    if (is_stated && !vf_expect(reader, "order"))
        return false;
    for (uint32_t column = 0; column < count; column++) {
        uint64_t point = column;
        if (is_stated && !vf_read_count(reader, count - 1, &point))
            return false;
        tree->point_of[column] = (uint32_t)point;
        tree->column_of[point] = column;
    }
    for (uint32_t column = 0; column < count; column++)
        if (tree->column_of[tree->point_of[column]] != column)
            return vf_reject(reader->verdict, "tree: the order names point %u twice",
                             tree->point_of[column]);
    return !is_stated || vf_end_line(reader);
}

bool vf_read_tree(vf_reader *reader, const vf_points *points, vf_tree *tree) {
    size_t size = points->size, count = points->count;
    *tree = (vf_tree){points, vf_shape_of(size, count), calloc(count + 1, sizeof(uint32_t)),
                      calloc(count + 1, sizeof(uint32_t)), calloc(size + 1, sizeof(uint32_t))};
    if (!tree->point_of || !tree->column_of || !tree->support)
        return vf_no_memory(reader->verdict);
    if (!read_order(reader, tree) ||
        !vf_numbers_extend(reader->verdict, &tree->vectors, (count + 1) * size) ||
        !vf_numbers_extend(reader->verdict, &tree->heights, count + 1))
        return false;

    for (size_t column = 0; column < count; column++) {
        size_t point = tree->point_of[column];
        mpz_set(tree->heights.items[column], points->lifting.items[point]);
        for (size_t k = 0; k < size; k++)
            mpz_set(tree->vectors.items[column * size + k],
                    points->vectors.items[point * size + k]);
    }

    vf_numbers weights = {0};
    bool holds = reader->version == 1 || read_weights(reader, tree, &weights);
    vf_numbers_clear(&weights);
    return holds;
}

void vf_tree_clear(vf_tree *tree) {
    free(tree->point_of);
    free(tree->column_of);
    free(tree->support);
    vf_numbers_clear(&tree->vectors);
    vf_numbers_clear(&tree->heights);
}

void vf_cell_points(const vf_tree *tree, const uint32_t *key, uint32_t *points) {
    size_t size = vf_list_columns(&tree->shape, key, NULL, points);
    for (size_t k = 0; k < size; k++) {
        uint32_t point = tree->point_of[points[k]];
        size_t at = k;
        for (; at && points[at - 1] > point; at--)
            points[at] = points[at - 1];
        points[at] = point;
    }
}

void vf_name_cell(const vf_tree *tree, const uint32_t *key, uint32_t *points,
                  char name[static 200]) {
    vf_cell_points(tree, key, points);
    for (size_t k = 0, length = 0; k < tree->shape.size && length < 200; k++)
        length += (size_t)snprintf(name + length, 200 - length, k ? " %u" : "points %u", points[k]);
}
