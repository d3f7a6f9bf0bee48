/* Vectors that fall into groups whose spans are independent. */
#pragma once

#include "core/search/search.h"

typedef struct {
    int32_t *members, *kept; /* its vectors; and as many coordinates as its rank, which fix them */
    int count, rank;
} pd_summand;

typedef struct {
    int count; /* 0 unless there are at least two */
    pd_summand *summands;
    /* A basis from the summands has this determinant, if each part has 1 in its kept coordinates.
     */
    fmpq index;
} pd_summands;

/* Vectors that are made on request, since mostly the first few show that there is no split. */
typedef struct {
    int count, length;
    const void *context;
    void (*get)(const void *context, int index, fmpz *vector);
} pd_vector_source;

/* For vectors that span their space. Zeros are in no summand. Very rarely a split is missed, but
 * one that is found is exact. The result belongs to the arena. */
pd_status pd_find_summands(pd_arena *arena, const pd_runner *runner, const pd_vector_source *source,
                           pd_summands **summands, pd_error *error);
