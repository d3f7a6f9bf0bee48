/* The irreducible components of a binomial system in affine space. Each is a product of one from
 * each block. */
#pragma once

#include "core/components/maximal.h"

typedef struct {
    pd_system_block members;
    pd_families families;
} pd_block_components;

typedef struct {
    int dimension;
    fmpz degree, count;
    fmpz translates;
    size_t number; /* of a product of families */
} pd_component_row;

typedef PD_ARRAY(pd_component_row) pd_component_rows;

typedef struct {
    int variables, equations;
    PD_ARRAY(pd_block_components) blocks;
    double products;           /* of one family from each block */
    pd_component_rows summary; /* one for each dimension and degree, the largest first */
} pd_decomposition;

void pd_component_rows_clear(void *rows);
/* The binomials are the system's, and need no analysis. No variable in `nonzero` may vanish. */
pd_status pd_decompose(pd_arena *arena, const pd_volume_task *task, const pd_system *system,
                       const pd_binomials *binomials, const pd_words *nonzero,
                       pd_decomposition **result, pd_error *error);
/* A row for each product, the largest first. False without memory. */
bool pd_list_products(const pd_decomposition *decomposition, pd_component_rows *rows);
/* Sets the bits of its zeros and of the equations that are left, and clears the others. */
void pd_locate_product(const pd_decomposition *decomposition, size_t number, uint64_t *zeros,
                       uint64_t *alive);
