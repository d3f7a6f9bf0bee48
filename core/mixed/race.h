/* The tree search and the tropical homotopy, in a race. */
#pragma once

#include "core/mixed/mixed.h"
#include "core/search/race.h"

typedef struct {
    pd_racer racer;
    pd_arena *arena;
    const char *name;
    pd_mixed_method *plan;
    const pd_mixed_problem *problem;
    pd_search search;
    pd_tally tally;
    /* Optional: gets the cells, with the racer as its sink, and may keep them in these. */
    pd_status (*commit)(void *racer, const pd_outcome *outcome, pd_error *error);
    pd_words cells;
    pd_integers volumes;
} pd_mixed_racer;

/* The homotopy gains nothing from repeated supports, and the tree little unless they are few. */
static inline bool pd_tree_looks_faster(const pd_mixed_problem *merged) {
    return merged->count == 1 || 4 * merged->count <= merged->dimension;
}

/* The tree works on the first problem, and the homotopy on the second. Sets *best to the winner, or
 * after a stop to the one that has found most; it belongs to the arena. */
pd_status pd_race_mixed_methods(pd_arena *arena, const pd_runner *runner,
                                const pd_mixed_problem *merged, const pd_mixed_problem *plain,
                                pd_status (*commit)(void *, const pd_outcome *, pd_error *),
                                pd_mixed_racer **best, pd_error *error);
