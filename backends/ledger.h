/* The shared account of one search: what is done, what is queued, and who holds the rest.
 * The caller of every function here holds the lock. */
#pragma once

#include "backends/policy.h"
#include "core/search/search.h"

#include <pthread.h>

/* What the ledger of one rank of a cluster has besides. Such a ledger stays open without jobs. */
typedef struct {
    pd_supply terms;
    pd_bytes unreported; /* in place of a commit; the workers wait while it is full */
    bool expendable;     /* the failure is that of its last device, and the other ranks go on */
} pd_uplink;

enum { PD_MOST_UNREPORTED = 1 << 24 };

typedef struct {
    const pd_search *search;
    pd_tally *tally;
    pthread_mutex_t lock;
    pthread_cond_t work, events; /* for workers, and for the thread that watches */
    PD_ARRAY(pd_words) holdings; /* for each seat, the jobs that it was given */
    size_t workers, busy;        /* those that have not retired, and those that hold jobs */
    pd_status status;            /* the first failure; once set, no more work is given out */
    pd_error error;
    bool paused;
    const pd_listener *notes;
    pd_uplink *uplink; /* NULL outside a cluster, and for the pool */
} pd_ledger;

pd_ledger pd_ledger_new(const pd_search *search, pd_tally *tally, const pd_listener *notes);
void pd_ledger_clear(pd_ledger *ledger);
/* Lets go of the lock until an event, or for this long. */
void pd_ledger_wait(pd_ledger *ledger, double seconds);

void pd_ledger_fail(pd_ledger *ledger, pd_status status, const pd_error *error);
/* Returns `fits`, and fails if that is false. */
bool pd_ledger_check_memory(pd_ledger *ledger, bool fits);
/* The seat of a new worker, or -1 after a failure. */
int pd_ledger_seat(pd_ledger *ledger);
/* The jobs in the queue. */
size_t pd_ledger_queued(const pd_ledger *ledger);
/* Whether no worker will get anything more. */
bool pd_ledger_closed(const pd_ledger *ledger);
/* Moves jobs from the queue to the seat, and appends them to `jobs`. */
bool pd_ledger_hand_out(pd_ledger *ledger, int seat, size_t count, pd_words *jobs);
/* Hands out a worker's turn. Returns the seconds to spend, or 0 for none. */
double pd_ledger_grant(pd_ledger *ledger, int seat, size_t appetite, pd_words *jobs);
/* Replaces the seat's jobs by the outcome. The last `kept` words of its jobs stay with the seat. */
void pd_ledger_settle(pd_ledger *ledger, int seat, const pd_outcome *outcome, size_t kept);
/* Appends the jobs of every seat. */
bool pd_ledger_list_held(pd_ledger *ledger, pd_words *jobs);
/* Takes the jobs of a failed worker back, as if it had never had them. */
void pd_ledger_retire(pd_ledger *ledger, int seat, bool expendable, pd_status status,
                      const pd_error *error);
/* Saves the state, with every job that is out counted as still to do. */
void pd_ledger_save(pd_ledger *ledger);
