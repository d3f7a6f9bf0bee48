/* The walk on a task's polytope: its set-up, and what its sums mean. */
#pragma once

#include "core/volume/method.h"

typedef struct {
    pd_polytope *whole; /* the polytope, or the multiple of it that is walked */
    pd_configuration *configuration;
    pd_search search;
} pd_planned_walk;

/* The polytope must not be empty. With `recording`, the workers list the cells that they find. */
pd_status pd_plan_walk(pd_arena *arena, const pd_volume_task *task, bool recording,
                       pd_planned_walk *plan, pd_error *error);
/* Sets the volume and the counts of cells. */
void pd_report_walk(const pd_planned_walk *plan, const pd_tally *tally, pd_volume_result *result);
