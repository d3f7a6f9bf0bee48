/* The check of verify/cells/cell.h, on bytes and sets of columns where the numbers allow. */
#pragma once

#include "verify/cells/cell.h"
#include "verify/fast/basis.h"

typedef struct {
    vf_checker plain;
    vf_basis basis;
    uint32_t *facets;
    uint64_t *is_outer;   /* for each row, 1 if q is negative there */
    uint64_t *candidates; /* the columns that may enter a child */
} vf_fast_checker;

/* Once `plain` is set up. Clearing leaves that alone. */
bool vf_fast_checker_init(vf_fast_checker *checker);
void vf_fast_checker_clear(vf_fast_checker *checker);
bool vf_check_cell_quickly(vf_fast_checker *checker, const vf_batch *batch, size_t index);
