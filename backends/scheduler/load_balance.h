/* Who gets how much, and when. The scheduler and its simulation both ask here.
 *
 * The workers of a rank share its queue, and keep what they split off. Rank 0 also holds a pool for
 * the ranks that run dry. While the pool is low, the others give up their oldest jobs, which are
 * the largest. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    size_t jobs;
    double seconds;
} pd_grant;

/* Rank 0's answer to a report. */
typedef struct {
    size_t jobs;
    double seconds; /* until the next report; 0 ends the search */
    bool wanted;    /* that report is to bring jobs for the pool */
} pd_supply;

/* One worker's turn. `queued` must be positive. `terms` is NULL outside a cluster. */
pd_grant pd_plan_grant(size_t queued, size_t workers, size_t batch_size, const pd_supply *terms);

typedef struct {
    size_t jobs, busy_ranks, workers;
    double elapsed; /* seconds of this run */
} pd_pool_state;

/* For a rank of this many workers. It gets jobs only if it is hungry. */
pd_supply pd_plan_supply(pd_pool_state pool, size_t workers, bool hungry);

typedef struct {
    size_t queued, workers, busy;
    bool refused; /* it was hungry at its last report, and got nothing */
} pd_rank_state;

bool pd_is_hungry(pd_rank_state rank);
/* Whether it reports before its time. */
bool pd_cannot_wait(pd_rank_state rank);
/* How many jobs from the bottom of its queue go to the pool. */
size_t pd_spare_jobs(pd_rank_state rank, const pd_supply *terms);
