/* The start systems of a square system, and the way from each start to the linear stage. */
#pragma once

#include "core/mixed/mixed.h"
#include "core/numeric/scaling.h"
#include "core/numeric/start.h"
#include "core/numeric/tracker.h"
#include "core/solve/solutions.h"

typedef enum { PD_POLYHEDRAL_START, PD_TOTAL_DEGREE_START, PD_BINOMIAL_START } pd_start_kind;

static inline const char *pd_name_of_start(pd_start_kind kind) {
    return (const char *[]){"polyhedral", "total-degree", "binomial"}[kind];
}

typedef struct {
    pd_start_kind kind;
    pd_homotopy homotopy;
    pd_mixed_problem lifted; /* its points are the homotopy's terms */
    pd_words *cells;         /* two terms of each equation; the other starts have one such cell */
    pd_integers *volumes;
    size_t *first_path, paths;
} pd_starts;

/* For the binomial start, every equation must have two terms. */
pd_status pd_plan_starts(pd_arena *arena, const pd_runner *runner, const pd_system *system,
                         const pd_scaling *scaling, pd_start_kind kind, bool torus, uint64_t seed,
                         pd_starts *starts, pd_error *error);

enum { PD_MOST_PATHS_TOGETHER = 32 };

/* One thread's means to follow a batch of paths. */
typedef struct {
    pd_tracker *trackers;
    double *powers; /* for each tracker, those of all terms */
    pd_lanes lanes;
    pd_start start;
} pd_starter;

void pd_starter_init(pd_arena *arena, const pd_starts *starts, size_t batch, pd_starter *starter);
/* Takes tracker k along path k, up to `s` of the linear stage. Tells which have reached that stage.
 */
void pd_begin_paths(const pd_starts *starts, pd_starter *starter, const size_t *paths, size_t count,
                    double s, bool *have_begun);
/* Whether the total-degree start has no more paths than the polyhedral one outside the torus, by a
 * sufficient test. */
bool pd_is_dense(const pd_system *system);
