/* The solutions of a binomial system that have given zeros. They are those of the equations that
 * are left, in the torus of the other variables. */
#pragma once

#include "core/base/bits.h"
#include "core/binomial/binomial.h"

typedef struct {
    const uint64_t *zeros, *alive; /* sets of variables, and of equations */
} pd_stratum;

/* Some equations in some of the variables, whose places ascend with them. The others have the place
 * -1. The right side of a single term becomes 1. */
pd_status pd_select_binomials(pd_arena *arena, const pd_binomials *whole, const int32_t *equations,
                              int count, const int32_t *places, int variables, pd_binomials *part,
                              pd_error *error);
/* Analysed, with the transforms named. `places` is then that of each variable. */
pd_status pd_binomials_of_stratum(pd_arena *arena, const pd_binomials *whole, pd_stratum stratum,
                                  int transforms, int32_t **places, pd_binomials *part,
                                  pd_error *error);

/* One thread's room for the next function. */
typedef struct {
    pd_words entries, places;
} pd_rank_finder;

void pd_rank_finder_clear(void *finder);
/* Of these rows and columns of the exponents. They are saturated if the Smith form has only ones.
 */
pd_status pd_find_rank(pd_rank_finder *finder, const pd_binomials *whole, const uint64_t *rows,
                       const uint64_t *columns, int *rank, bool *is_saturated, pd_error *error);
