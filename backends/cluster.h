/* A search across processes. Each worker of another rank has a seat in rank 0's ledger, and trades
 * its outcome for new jobs in one round trip. */
#pragma once

#include "backends/ledger.h"

typedef struct {
    const pd_cluster *cluster;
    pd_ledger *ledger;
    PD_ARRAY(struct pd_remote) remotes;
    pd_words waiting; /* remotes that have asked and not been answered */
    int ranks_gone;
    bool broken;
    pd_outcome outcome;
    pd_bytes reply;
} pd_coordinator;

void pd_coordinator_clear(pd_coordinator *coordinator);
/* Answers what has come, with the ledger locked. Returns whether anything had. */
bool pd_coordinate(pd_coordinator *coordinator);
bool pd_coordinator_finished(const pd_coordinator *coordinator);

typedef struct {
    int channel; /* positive, and different for each worker of a rank */
    size_t appetite;
    bool expendable;
} pd_caller;

/* Reports the outcome, or else the failure, and waits for new jobs in its place. Returns the
 * seconds to spend on them, or 0 at the end. */
double pd_trade(const pd_cluster *cluster, pd_caller caller, pd_status status,
                const pd_error *failure, pd_outcome *outcome);
/* Tells rank 0 that this rank's workers have all ended. */
bool pd_take_leave(const pd_cluster *cluster);
