/* The order in which the double description takes its vectors, which decides its cost. */
#pragma once

#include "core/polytope/dual_cone.h"

typedef struct {
    const fmpz_mat_struct *vectors;
    int32_t *sorted; /* those from `next` on are still to come */
    int next;
    double *directions, *forms;
    fmpz *value;
} pd_insertion_order;

pd_status pd_begin_insertions(pd_arena *arena, const fmpz_mat_t vectors, const fmpz_mat_t keys,
                              pd_insertion_order *order, pd_error *error);

static inline bool pd_are_few_vectors(slong count, slong length) {
    return count <= 4 * length;
}

static inline bool pd_has_few_vectors(const pd_insertion_order *order) {
    return pd_are_few_vectors(pd_row_count(order->vectors), pd_column_count(order->vectors));
}

/* The vector to add to this cone, or -1 after the last. */
int pd_next_insertion(pd_insertion_order *order, const pd_dual_cone *cone);
