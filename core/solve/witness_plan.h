/* Prepares the witness set of one component: its degree, its cells and its slice. */
#pragma once

#include "core/binomial/binomial.h"
#include "core/solve/witness.h"
#include "core/triangulation/backend.h"

typedef struct {
    const pd_binomials *binomials; /* consistent, and with both transforms */
    const char *component;         /* its number in decimal, or NULL for the first */
    bool streamed;                 /* the points will not be kept in memory */
    uint64_t seed;
    pd_backend *backend;
} pd_witness_task;

/* Sets all of the set but its destination, and the component's number. */
pd_status pd_plan_witness_set(pd_arena *arena, const pd_witness_task *task, fmpz_t component,
                              pd_witness_set *set, pd_error *error);
