/* Steps 2 and 3 for one cell: it is a lower facet with its stated determinant, and the ledger
 * learns of it and of its children. */
#pragma once

#include "verify/basis.h"
#include "verify/cells.h"
#include "verify/ledger.h"

typedef struct {
    const vf_tree *tree;
    vf_verdict verdict;
    vf_basis basis;
    vf_ledger ledger;
    uint64_t roots; /* listed cells that hold q */

    uint64_t number; /* of the cell, from 1 */
    const uint32_t *key;
    bool has_tie; /* another point lies on its hyperplane, but for eps */
    uint32_t *room, *facets;
    uint64_t *is_outer;   /* for each row, 1 if q is negative there */
    uint64_t *candidates; /* the columns that may enter a child */
} vf_checker;

bool vf_checker_init(vf_checker *checker, const vf_tree *tree);
void vf_checker_clear(vf_checker *checker);
bool vf_check_cell(vf_checker *checker, const vf_batch *batch, size_t index);
/* Names the cell, and then the cause. */
bool vf_reject_cell(vf_checker *checker, const char *cause, ...)
    __attribute__((format(printf, 2, 3)));
