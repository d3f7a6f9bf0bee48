/* The threads of one process, which work off a ledger until it closes. */
#pragma once

#include "backends/ledger.h"

typedef struct {
    pd_ledger *ledger;
    struct pd_shift *shifts;
    int started, running; /* under the ledger's lock; a thread that ends is an event */
} pd_crew;

/* With the lock held. A failure goes to the ledger. */
void pd_crew_start(pd_crew *crew, pd_ledger *ledger, int count);
/* Without the lock. All zero is a crew too. */
void pd_crew_join(pd_crew *crew);

/* The thread blocks all signals, which are the caller's to handle. A failure goes to the ledger. */
bool pd_start_thread(pd_ledger *ledger, pthread_t *thread, void *(*body)(void *), void *argument);
