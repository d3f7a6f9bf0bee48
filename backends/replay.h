/* Replays a recorded tree of jobs through the real policy, on more workers than there are. */
#pragma once

#include "core/search/search.h"

typedef struct {
    int32_t cells, first_child, children;
} pd_recorded_job;

typedef PD_ARRAY(pd_recorded_job) pd_job_tree;

/* Runs the search with a fixed budget for each job, and notes which jobs each one leaves. */
pd_status pd_record_jobs(const pd_runner *runner, const pd_search *search, const int32_t *root,
                         uint64_t budget, pd_job_tree *tree, pd_tally *tally, pd_error *error);

typedef struct {
    size_t workers;
    double per_cell;                    /* seconds of a worker */
    double per_message, per_listed_job; /* seconds of the coordinator */
    double latency;                     /* one way */
} pd_machine_model;

typedef struct {
    double seconds, work, coordinator_busy;
} pd_replayed;

pd_status pd_replay(const pd_job_tree *tree, const pd_machine_model *model, pd_replayed *result,
                    pd_error *error);
