/* Several ways to one result take turns, each keeping its work, until one is done.
 *
 * A racer is ordinary code that uses the race's runner. Whenever it checks for a stop or runs a
 * search, its turn may end, and it then waits inside that call. So only one racer runs at a time,
 * and they may share what they like, as long as it is sound at those calls. A loser finds its next
 * check to say stop.
 *
 * Each is charged the processor time that it took. The turn goes to the racer that expects to need
 * least, but each gets a fixed part of the time whatever any of them expects. The race therefore
 * takes at most a fixed multiple of the time of the fastest.
 *
 * The first racer runs on the caller's thread, and any other gets a thread at its first turn. So a
 * race that ends in its first turn costs next to nothing. */
#pragma once

#include "core/search/search.h"

#include <pthread.h>

enum { PD_MOST_RACERS = 8, PD_LEAST_SHARE = 24 /* a racer's part is one in this many */ };

typedef struct pd_race pd_race;
typedef struct pd_racer pd_racer;

struct pd_racer {
    /* The whole work. With PD_OK the racer has won, and with anything else it drops out. */
    pd_status (*run)(pd_racer *racer, pd_error *error);
    /* The seconds that it expects still to need. One that cannot tell says a multiple of what it
     * has spent, and so runs until it has had a part of what the best forecast needs. */
    double (*outlook)(const pd_racer *racer);
    /* Optional: called as a turn ends within a search, for a better forecast. */
    pd_status (*reconsider)(pd_racer *racer, pd_error *error);
    double spent; /* seconds, up to the end of its last turn */
    bool is_out;  /* it gets no more turns; a rival that is sure to be faster may set this */

    /* The race's own. */
    pd_race *race;
    pthread_t thread;
    bool has_thread, has_returned, has_failed;
    pd_status status;
    pd_error error;
};

struct pd_race {
    pd_runner runner; /* for the racers */
    pd_racer *racers[PD_MOST_RACERS];
    int count;
    double head_start; /* the seconds of the first turn */
    double ends_at;    /* by pd_seconds, with PD_INCOMPLETE if nobody has won */
    pd_racer *winner;

    const pd_runner *outer;
    pthread_mutex_t lock;
    pthread_cond_t change;
    pd_racer *holder; /* of the turn */
    struct pd_errand *errand;
    double turn_seconds, turn_ends, next_report;
    double charged_at, processor_charged_at;
    bool has_coarse_clock;
    pd_status end; /* once it is not PD_OK, every check fails with this and the message */
    pd_error end_message;
    bool was_stopped; /* from outside */
};

void pd_begin_race(pd_race *race, const pd_runner *outer);
/* Before the race, or by a racer. The racer's three calls must be set, and all else be zero. */
void pd_enter_race(pd_race *race, pd_racer *racer);
/* Returns once every racer has. If all drop out, the failure is that of the first. One that cannot
 * get its threads ends the race. */
pd_status pd_run_race(pd_race *race, pd_error *error);
/* For the racer that has the turn: its seconds up to now. */
double pd_own_time(pd_racer *racer);

/* For the racer that has the turn: runs a search with the outer runner, which ends no turn. */
pd_status pd_run_outside_race(pd_race *race, const pd_search *search, pd_tally *tally,
                              pd_error *error);

static inline double pd_time_of_race(const pd_race *race) {
    double total = 0;
    for (int k = 0; k < race->count; k++)
        total += race->racers[k]->spent;
    return total;
}

/* For a racer that is now sure to be the fastest. */
void pd_send_off_rivals(pd_racer *racer);

static inline bool pd_has_won(const pd_racer *racer) {
    return racer->race->winner == racer;
}

/* What a racer returns that has nothing to add, but has not failed either. */
static inline pd_status pd_leave_race(pd_racer *racer) {
    racer->is_out = true;
    return PD_INCOMPLETE;
}
