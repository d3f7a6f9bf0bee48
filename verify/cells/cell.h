/* The check of one cell, in plain GMP: it is a lower facet with its stated determinant, and the
 * balances learn of it and of its children. */
#pragma once

#include "verify/cells/balances.h"
#include "verify/cells/listing.h"
#include "verify/tableau.h"

#define VF_NOT_LOWER "not a lower facet, since point %u is lifted below it"
#define VF_NO_CONSTRAINT                                                                           \
    "its facet opposite point %u bounds the points but lies in no inequality, so a vertex is "     \
    "missing"

typedef struct {
    const vf_tree *tree;
    vf_verdict verdict;
    vf_balances balances;
    uint64_t roots;     /* listed cells that hold q */
    vf_tableau tableau; /* of the columns and q; set up at its first use */

    uint64_t number; /* of the cell, from 1 */
    const uint32_t *key;
    bool has_tie; /* another point lies on its hyperplane, but for eps */
    uint32_t *room;
} vf_checker;

bool vf_checker_init(vf_checker *checker, const vf_tree *tree);
void vf_checker_clear(vf_checker *checker);
bool vf_check_cell(vf_checker *checker, const vf_batch *batch, size_t index);
/* Names the cell, and then the cause. */
bool vf_reject_cell(vf_checker *checker, const char *cause, ...)
    __attribute__((format(printf, 2, 3)));
