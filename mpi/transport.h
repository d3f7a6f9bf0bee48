/* Carries the scheduler's messages over MPI. */
#pragma once

#include "core/base/array.h"

#include <pthread.h>

typedef struct {
    pthread_mutex_t lock; /* MPI need not be safe for two threads at once */
    PD_ARRAY(struct parcel) under_way;
} transport;

/* Starts MPI. False if that has no support for threads. */
bool open_transport(transport *self, int *count, char ***arguments, pd_cluster *cluster);
/* Ends MPI. Rank 0 first dismisses the others, and they wait for that. A failure that rank 0 does
 * not share, such as an input missing on one node, aborts the job with its message. */
void close_transport(transport *self, const pd_cluster *cluster, pd_status status,
                     const pd_error *error);
