/* The tree of the cells, which an order of the points and a generic point q fix.
 *
 * From here on a point is named by its column, which is its place in that order. q is the sum of
 * (weight + delta^(column+1)) v over d + 1 independent points, for an infinitesimal delta > 0. The
 * parent of a cell lies opposite its first column in which q has a negative coordinate. */
#pragma once

#include "verify/cells/keys.h"
#include "verify/problem.h"

typedef struct {
    const vf_points *points;
    vf_shape shape;
    uint32_t *point_of, *column_of;
    uint32_t *support;           /* the columns with a weight, ascending */
    vf_numbers vectors, heights; /* of each column, and then of q without its deltas */
} vf_tree;

/* Reads the order and the weights. Version 1 has neither, and its order is that of the points. */
bool vf_read_tree(vf_reader *reader, const vf_points *points, vf_tree *tree);
/* For version 1: gives the weight 1 to the points of this cell. */
bool vf_centre_tree(vf_verdict *verdict, vf_tree *tree, const uint32_t *key);
void vf_tree_clear(vf_tree *tree);

/* The numbers of a cell's points, ascending. */
void vf_cell_points(const vf_tree *tree, const uint32_t *key, uint32_t *points);
/* The same as text, cut short if need be. `points` is room for them. */
void vf_name_cell(const vf_tree *tree, const uint32_t *key, uint32_t *points,
                  char name[static 200]);
