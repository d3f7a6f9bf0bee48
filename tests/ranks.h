/* A cluster whose ranks are threads, so that the sanitizers see all of it. */
#pragma once

#include "tests/support.h"

typedef struct {
    uint64_t seed;
    double longest_delay; /* each message takes a random time up to this */
    int fails_after;      /* messages, if positive */
    int repeats;          /* of the call, without a pause; each must end as the first did */
    size_t size_limit;    /* if positive, a larger message takes the network down */
} network;

/* Like `attempt`, with the options of each rank separated by "|", and its input too if they
 * differ. Gives what rank 0 got. */
pd_status attempt_on_ranks(network net, pd_computation *computation, const char *input,
                           const char *options, const pd_value **result);
