/* The start systems of a square system, and the way from each start to the linear stage. */
#pragma once

#include "core/mixed/mixed.h"
#include "core/numeric/scaling.h"
#include "core/numeric/start.h"
#include "core/numeric/tracker.h"
#include "core/solve/solutions.h"

typedef enum { PD_POLYHEDRAL_START, PD_TOTAL_DEGREE_START, PD_BINOMIAL_START } pd_start_kind;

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

typedef struct {
    pd_tracker tracker;
    pd_start start;
    double *powers;
    size_t cell; /* the one that `start` is set to, plus 1 */
    bool tied;
} pd_starter;

void pd_starter_init(pd_arena *arena, const pd_starts *starts, pd_starter *starter);
/* Brings the tracker to s = 0 of the linear stage, on this path. */
bool pd_begin_path(const pd_starts *starts, pd_starter *starter, size_t path);
