/* The lattice points in the parallelepiped, or box, of a cell's vectors. Their coordinates in those
 * vectors, times their number N and modulo it, are a group. */
#pragma once

#include "core/base/arena.h"

#include <stdint.h>

#define PD_LARGEST_BOX ((int64_t)1 << 61)

/* Its generators are triangular, so each element is one sum of multiples below their orders. */
typedef struct {
    int width;
    int64_t modulus, size; /* N, and the elements so far */
    int64_t *pivots;       /* of each row, which divides N; N itself for a row that is not there */
    int64_t *rows, *vector;
} pd_box_group;

/* For up to this many coordinates. Check the arena afterwards. */
void pd_box_group_init(pd_arena *arena, int most_width, pd_box_group *group);
void pd_begin_box_group(pd_box_group *group, int width, int64_t modulus);
/* Adds its `vector`, whose entries are from 0 to N - 1, and uses that up. It may leave out some of
 * that once the group has N elements. */
void pd_add_to_box_group(pd_box_group *group);

static inline int64_t *pd_box_row(const pd_box_group *group, int row) {
    return group->rows + (size_t)row * (size_t)group->width;
}
