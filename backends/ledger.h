/* The shared account of one search: what is done, what is queued, and who holds the rest.
 * The caller of every function here holds the lock. */
#pragma once

#include "backends/policy.h"
#include "core/search/search.h"

#include <pthread.h>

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
} pd_ledger;

void pd_ledger_fail(pd_ledger *ledger, pd_status status, const pd_error *error);
/* The seat of a new worker, or -1 after a failure. */
int pd_ledger_seat(pd_ledger *ledger);
/* Whether no worker will get anything more. */
bool pd_ledger_closed(const pd_ledger *ledger);
/* Moves jobs to the seat and copies them to `jobs`. Returns the seconds to spend, or 0 for none. */
double pd_ledger_grant(pd_ledger *ledger, int seat, size_t appetite, double latency,
                       pd_words *jobs);
/* Replaces the seat's jobs by the outcome. */
void pd_ledger_settle(pd_ledger *ledger, int seat, const pd_outcome *outcome);
/* Takes the jobs of a failed worker back, as if it had never had them. */
void pd_ledger_retire(pd_ledger *ledger, int seat, bool expendable, pd_status status,
                      const pd_error *error);
/* Saves the state, with every job that is out counted as still to do. */
void pd_ledger_save(pd_ledger *ledger);
