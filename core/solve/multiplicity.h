/* The local structure of a system at a point that the user gave. */
#pragma once

#include "core/dual/local.h"
#include "core/search/search.h"
#include "core/solve/ideal.h"

typedef struct {
    pd_locus locus;
    const pd_gaussian *point;
    pd_ranker *ranker;
    bool inexact; /* the coefficients are known only to the ranker's tolerance */
    uint64_t seed;
    const pd_runner *runner;
    const pd_listener *notes;
} pd_multiplicity_task;

/* Fails unless the point is an isolated solution, or near just one. *is_exact is false if floating
 * point decided. */
pd_status pd_multiplicity_at(pd_arena *arena, const pd_multiplicity_task *task,
                             pd_local_structure *local, bool *is_exact, pd_error *error);
