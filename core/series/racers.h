/* The two ways to the terms of a series. */
#pragma once

#include "core/search/race.h"
#include "core/series/methods.h"

#define PD_NOT_COMPRESSED                                                                          \
    "`--method descent` needs a compressed polytope with all degrees 1: each facet must have "     \
    "every vertex at the lattice distance 0 or 1; take `--method walk`"

typedef struct {
    pd_racer racer;
    pd_arena *arena;
    const pd_series_task *task;
    const char *name;
    /* What the winner has found. */
    pd_series_terms *terms;
    fmpz *cells;
    const pd_suspects *suspects; /* NULL if there are none */
} pd_series_racer;

/* Each is NULL without memory. The caller gives it the task, and room for the terms and the cells.
 */
pd_series_racer *pd_new_series_walk(pd_arena *arena);
/* The cone must have its polytope. It fails with PD_BAD_INPUT if that is not compressed. */
pd_series_racer *pd_new_series_descent(pd_arena *arena);
