#include "backends/scheduler.h"

#include "backends/cluster.h"
#include "core/base/machine.h"

#include <math.h>
#include <signal.h>

typedef struct {
    pd_ledger *ledger;
    const pd_cluster *upstream; /* set on every rank but 0 */
    int index, seat;
    pthread_t thread;
    int *running; /* under the ledger's lock */
} shift;

/* Hands in the last outcome or failure, and waits for the next jobs. Returns their seconds. */
static double exchange(const shift *self, const pd_worker *worker, pd_status status,
                       const pd_error *error, pd_outcome *outcome) {
    pd_caller caller = {self->index + 1, worker ? worker->appetite : 1,
                        worker && worker->expendable};
    if (self->upstream)
        return pd_trade(self->upstream, caller, status, error, outcome);
    pd_ledger *ledger = self->ledger;
    double seconds = 0;
    pthread_mutex_lock(&ledger->lock);
    if (status != PD_OK)
        pd_ledger_retire(ledger, self->seat, caller.expendable, status, error);
    else if (ledger->holdings.items[self->seat].count)
        pd_ledger_settle(ledger, self->seat, outcome);
    pd_outcome_reset(outcome);
    while (status == PD_OK &&
           (seconds = pd_ledger_grant(ledger, self->seat, caller.appetite, 0,
                                      &outcome->tally.jobs)) == 0 &&
           !pd_ledger_closed(ledger))
        pthread_cond_wait(&ledger->work, &ledger->lock);
    pthread_mutex_unlock(&ledger->lock);
    return seconds;
}

static void *work(void *argument) {
    const shift *self = argument;
    const pd_search *search = self->ledger->search;
    pd_arena arena = {0};
    pd_outcome outcome = {0};
    pd_pace pace = {0};
    pd_worker *worker = NULL;
    pd_error error;
    pd_status status = search->hire(search->context, self->index, &arena, &worker, &error);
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
    pthread_mutex_lock(&self->ledger->lock);
    --*self->running;
    pthread_cond_signal(&self->ledger->events);
    pthread_mutex_unlock(&self->ledger->lock);
    return NULL;
}

static pd_status report(const pd_scheduler *scheduler, const pd_progress *progress,
                        pd_error *error) {
    if (scheduler->progress && scheduler->progress(scheduler->progress_context, progress))
        return PD_FAIL(error, PD_INCOMPLETE, "interrupted");
    if (scheduler->time_limit > 0 && pd_seconds() - scheduler->started >= scheduler->time_limit)
        return PD_FAIL(error, PD_INCOMPLETE, "stopped at the time limit of %g s",
                       scheduler->time_limit);
    return PD_OK;
}

static void wait_for_event(pd_ledger *ledger, double seconds) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += (long)(seconds * 1e9);
    until.tv_sec += until.tv_nsec / 1000000000;
    until.tv_nsec %= 1000000000;
    pthread_cond_timedwait(&ledger->events, &ledger->lock, &until);
}

/* The caller's thread reports progress, saves, and serves the other ranks. It holds the lock. */
static void watch(const pd_scheduler *scheduler, pd_ledger *ledger, pd_coordinator *coordinator,
                  const int *running) {
    const double tick = 0.02, guess_after = 2;
    const pd_search *search = ledger->search;
    double start = pd_seconds(), reported = start, saved = start,
           steps_before = (double)ledger->tally->steps;
    pd_progress progress = {.unit = search->unit, .expected = search->expected};
    bool guessed = !search->guess || !scheduler->progress;
    while (*running || !pd_coordinator_finished(coordinator)) {
        if (!coordinator->cluster || !pd_coordinate(coordinator))
            wait_for_event(ledger, coordinator->cluster
                                       ? 2e-4
                                       : fmin(tick, search->save ? search->save_every : tick));
        double now = pd_seconds();
        if (search->save && now - saved >= search->save_every && !pd_ledger_closed(ledger)) {
            pd_ledger_save(ledger);
            saved = pd_seconds();
        }
        if (search->pause_after > 0 && now - start > search->pause_after &&
            !pd_ledger_closed(ledger)) {
            ledger->paused = true;
            pd_ledger_fail(ledger, PD_INCOMPLETE, &(pd_error){"paused"});
        }
        if (now - reported < tick || pd_ledger_closed(ledger))
            continue;
        reported = now;
        progress.done = (double)ledger->tally->steps;
        progress.seconds = now - scheduler->started;
        progress.rate = (progress.done - steps_before) / (now - start);
        pthread_mutex_unlock(&ledger->lock);
        if (!guessed && now - start > guess_after) {
            progress.expected = search->guess(search->context);
            guessed = true;
        }
        pd_error error;
        pd_status status = report(scheduler, &progress, &error);
        pthread_mutex_lock(&ledger->lock);
        pd_ledger_fail(ledger, status, &error);
    }
}

/* Returns how many have started. They block all signals, which are the caller's to handle. */
static int start_threads(pd_ledger *ledger, const pd_cluster *upstream, shift *shifts, int count,
                         int *running) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    for (; *running < count; ++*running) {
        shift *self = shifts + *running;
        *self = (shift){.ledger = ledger,
                        .upstream = upstream,
                        .index = *running,
                        .seat = pd_ledger_seat(ledger),
                        .running = running};
        int problem = self->seat < 0 ? 0 : pthread_create(&self->thread, NULL, work, self);
        pd_error error;
        if (problem)
            pd_ledger_fail(
                ledger, PD_FAIL(&error, PD_FAILED, "cannot start a thread: %s", strerror(problem)),
                &error);
        if (ledger->status != PD_OK)
            break;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return *running;
}

static pd_status run(const pd_runner *runner, const pd_search *search, pd_tally *tally,
                     pd_error *error) {
    const pd_scheduler *scheduler = (const pd_scheduler *)runner;
    const pd_cluster *cluster = search->shared ? scheduler->cluster : NULL,
                     *upstream = cluster && cluster->rank > 0 ? cluster : NULL;
    int count = search->workers ? search->workers : runner->threads, running = 0;
    shift *shifts = calloc((size_t)count, sizeof *shifts);
    PD_ALLOCATED(shifts, error);
    pd_ledger ledger = {.search = search,
                        .tally = tally,
                        .notes = &scheduler->notes,
                        .lock = PTHREAD_MUTEX_INITIALIZER,
                        .work = PTHREAD_COND_INITIALIZER,
                        .events = PTHREAD_COND_INITIALIZER};
    pd_coordinator coordinator = {.cluster = upstream ? NULL : cluster, .ledger = &ledger};
    pthread_mutex_lock(&ledger.lock);
    int started = start_threads(&ledger, upstream, shifts, count, &running);
    if (!upstream)
        watch(scheduler, &ledger, &coordinator, &running);
    if (!upstream && search->save)
        pd_ledger_save(&ledger);
    pthread_mutex_unlock(&ledger.lock);
    for (int k = 0; k < started; k++)
        pthread_join(shifts[k].thread, NULL);
    if (upstream && !pd_take_leave(upstream))
        ledger.status = PD_FAIL(&ledger.error, PD_FAILED, "cannot reach rank 0");
    if (ledger.status == PD_INCOMPLETE && (ledger.paused || (!tally->jobs.count && !ledger.busy)))
        ledger.status = PD_OK; /* a stop that comes as the last jobs end changes nothing */
    for (size_t seat = 0; seat < ledger.holdings.count; seat++)
        pd_array_clear(ledger.holdings.items + seat);
    pd_array_clear(&ledger.holdings);
    pd_coordinator_clear(&coordinator);
    free(shifts);
    return ledger.status == PD_OK ? PD_OK
                                  : PD_FAIL(error, ledger.status, "%s", ledger.error.message);
}

static pd_status check(const pd_runner *runner, const char *unit, double done, double expected,
                       pd_error *error) {
    const pd_scheduler *scheduler = (const pd_scheduler *)runner;
    double seconds = pd_seconds() - scheduler->started;
    return report(scheduler, &(pd_progress){unit, done, expected, done / seconds, seconds}, error);
}

pd_scheduler pd_scheduler_new(int threads) {
    return (pd_scheduler){.runner = {run, check, threads > 0 ? threads : pd_cores()},
                          .started = pd_seconds()};
}
