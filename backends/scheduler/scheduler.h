/* The one scheduler: runs any search on threads, reports its progress, and saves it. */
#pragma once

#include "backends/scheduler/job_queue.h"

typedef struct pd_scheduler pd_scheduler;
struct pd_scheduler {
    pd_runner runner;
    double started;    /* by pd_seconds */
    double time_limit; /* seconds from then, or 0 */
    pd_progress_callback progress;
    void *progress_context;
    pd_listener notes;

    /* Both are NULL for one process. */
    const pd_cluster *cluster;
    pd_status (*run_shared)(const pd_scheduler *scheduler, const pd_search *search, pd_tally *tally,
                            pd_error *error);
};

pd_scheduler pd_scheduler_new(int threads);

/* Whoever works off a job queue: a pool of threads, or the ranks of a cluster. */
typedef struct {
    void *context;
    bool (*is_finished)(void *context);
    /* Does what is due, and returns the seconds to rest. May be NULL. */
    double (*attend)(void *context);
} pd_workforce;

/* Reports progress and saves, on the caller's thread, until the work ends. Needs the queue's lock.
 */
void pd_watch(const pd_scheduler *scheduler, pd_job_queue *queue, pd_workforce workforce);
