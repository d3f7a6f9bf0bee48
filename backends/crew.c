#include "backends/crew.h"

#include "core/base/machine.h"

#include <signal.h>

typedef struct pd_shift {
    pd_crew *crew;
    int seat; /* also the worker's index */
    pthread_t thread;
} shift;

/* Hands in the last outcome or failure, and waits for the next jobs. Returns their seconds. */
static double exchange(const shift *self, const pd_worker *worker, pd_status status,
                       const pd_error *error, pd_outcome *outcome) {
    pd_ledger *ledger = self->crew->ledger;
    size_t appetite = worker ? worker->appetite : 1;
    double seconds = 0;
    pthread_mutex_lock(&ledger->lock);
    if (status != PD_OK)
        pd_ledger_retire(ledger, self->seat, worker && worker->expendable, status, error);
    else if (ledger->holdings.items[self->seat].count)
        pd_ledger_settle(ledger, self->seat, outcome, 0);
    pd_outcome_reset(outcome);
    while (status == PD_OK &&
           (seconds = pd_ledger_grant(ledger, self->seat, appetite, &outcome->tally.jobs)) == 0 &&
           !pd_ledger_closed(ledger)) {
        if (ledger->uplink)
            pthread_cond_signal(&ledger->events); /* the rank may have to report */
        pthread_cond_wait(&ledger->work, &ledger->lock);
    }
    pthread_mutex_unlock(&ledger->lock);
    return seconds;
}

static void *work(void *argument) {
    const shift *self = argument;
    pd_ledger *ledger = self->crew->ledger;
    const pd_search *search = ledger->search;
    pd_arena arena = {0};
    pd_outcome outcome = {0};
    pd_pace pace = {0};
    pd_worker *worker = NULL;
    pd_error error;
    pd_status status = search->hire(search->context, self->seat, &arena, &worker, &error);
    for (double seconds; (seconds = exchange(self, worker, status, &error, &outcome)) > 0;) {
        uint64_t budget = pd_pace_budget(&pace, seconds);
        double start = pd_seconds();
        status =
            worker->run(worker, search->most_steps ? FLINT_MIN(budget, search->most_steps) : budget,
                        &outcome, &error);
        if (status == PD_OK && search->encode)
            status = search->encode(search->sink, &outcome, &error);
        pd_pace_update(&pace, outcome.tally.steps, pd_seconds() - start);
    }
    pd_outcome_clear(&outcome);
    pd_arena_clear(&arena);
    flint_cleanup();
    pthread_mutex_lock(&ledger->lock);
    self->crew->running--;
    pthread_cond_signal(&ledger->events);
    pthread_mutex_unlock(&ledger->lock);
    return NULL;
}

bool pd_start_thread(pd_ledger *ledger, pthread_t *thread, void *(*body)(void *), void *argument) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int problem = pthread_create(thread, NULL, body, argument);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pd_error error;
    if (problem)
        pd_ledger_fail(ledger,
                       PD_FAIL(&error, PD_FAILED, "cannot start a thread: %s", strerror(problem)),
                       &error);
    return !problem;
}

void pd_crew_start(pd_crew *crew, pd_ledger *ledger, int count) {
    *crew = (pd_crew){ledger, calloc((size_t)count, sizeof(shift)), 0, 0};
    pd_ledger_check_memory(ledger, crew->shifts != NULL);
    for (; crew->shifts && crew->started < count; crew->running = ++crew->started) {
        shift *next = crew->shifts + crew->started;
        *next = (shift){.crew = crew, .seat = pd_ledger_seat(ledger)};
        if (next->seat < 0 || !pd_start_thread(ledger, &next->thread, work, next))
            return;
    }
}

void pd_crew_join(pd_crew *crew) {
    for (int k = 0; k < crew->started; k++)
        pthread_join(crew->shifts[k].thread, NULL);
    free(crew->shifts);
}
