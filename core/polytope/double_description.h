/* The facets of the cone that integer vectors generate, by the double description method.
 *
 * For points (1, a) they are the facets of their hull. For the rows of inequalities they are the
 * extreme rays of the solutions. It can be stopped, and go on later. */
#pragma once

#include "core/polytope/incidence.h"
#include "core/polytope/insertion_order.h"
#include "core/search/search.h"

typedef struct {
    pd_dual_cone cone;
    pd_incidence incidence; /* of the facets so far, with the vectors in `inserted` */
    pd_words inserted;      /* those that changed the cone */
    bool is_complete;

    pd_insertion_order order;
    /* The insertion under way. */
    pd_integers values;
    pd_bit_words positive;
    pd_words negative, pairs;
    size_t negatives_done;
    pd_ridge_finder finder;
} pd_description;

void pd_description_clear(void *description);
/* `keys` has a row for each vector, whose lexicographic order should be a natural one for them. */
pd_status pd_begin_description(pd_arena *arena, const fmpz_mat_t vectors, const fmpz_mat_t keys,
                               pd_description **description, pd_error *error);
pd_status pd_finish_description(pd_description *description, const pd_runner *runner,
                                pd_error *error);
/* A guess, as a multiple of the time so far. */
double pd_description_time_ahead(const pd_description *description);
/* Of the facets so far, the part that are no simplices. */
double pd_degenerate_share(const pd_description *description);
/* Leaves only extreme vectors in the incidence of a complete hull. The cone must be pointed. */
pd_status pd_keep_extreme_vectors(pd_description *description, const pd_runner *runner,
                                  pd_error *error);
