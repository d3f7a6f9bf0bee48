/* The size of a search tree, from samples. */
#pragma once

#include "core/search/search.h"

typedef struct {
    fmpz sum, standard_error;
    double cells;
} pd_estimate;

void pd_estimate_clear(void *estimate);
/* Visits about `visits` nodes below the root job. The worker must stop after exactly one step. */
pd_status pd_estimate_tree(pd_worker *worker, const int32_t *root, int width, uint64_t seed, double visits, pd_estimate *estimate, pd_error *error);
