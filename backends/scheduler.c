#include "backends/scheduler.h"

#include "backends/coordinator.h"
#include "backends/crew.h"
#include "backends/rank.h"
#include "core/base/machine.h"

#include <math.h>

static pd_status report(const pd_scheduler *scheduler, const pd_progress *progress,
                        pd_error *error) {
    if (scheduler->progress && scheduler->progress(scheduler->progress_context, progress))
        return PD_FAIL(error, PD_INCOMPLETE, "interrupted");
    if (scheduler->time_limit > 0 && pd_seconds() - scheduler->started >= scheduler->time_limit)
        return PD_FAIL(error, PD_INCOMPLETE, "stopped at the time limit of %g s",
                       scheduler->time_limit);
    return PD_OK;
}

/* The caller's thread reports progress and saves, for a crew or else for the coordinator of a
 * cluster, which it also runs. It holds the lock. */
static void watch(const pd_scheduler *scheduler, pd_ledger *ledger, const pd_crew *crew,
                  pd_coordinator *coordinator) {
    const double tick = 0.02, guess_after = 2;
    const pd_search *search = ledger->search;
    double start = pd_seconds(), reported = start, saved = start,
           steps_before = (double)ledger->tally->steps;
    pd_progress progress = {.unit = search->unit, .expected = search->expected};
    bool guessed = !search->guess || !scheduler->progress;
    while (crew ? crew->running > 0 : !pd_coordinator_finished(coordinator)) {
        double rest = crew ? tick : pd_coordinate(coordinator);
        if (rest > 0)
            pd_ledger_wait(ledger, search->save ? fmin(rest, search->save_every) : rest);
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
    if (search->save)
        pd_ledger_save(ledger);
}

static pd_status run(const pd_runner *runner, const pd_search *search, pd_tally *tally,
                     pd_error *error) {
    const pd_scheduler *scheduler = (const pd_scheduler *)runner;
    const pd_cluster *cluster = search->shared ? scheduler->cluster : NULL;
    int workers = search->workers ? search->workers : runner->threads;
    if (cluster && cluster->rank > 0)
        return pd_work_as_rank(cluster, search, workers, NULL, error);
    pd_ledger ledger = pd_ledger_new(search, tally, &scheduler->notes);
    pd_crew crew = {0};
    pd_coordinator coordinator = {0};
    pthread_mutex_lock(&ledger.lock);
    if (cluster)
        pd_coordinator_start(&coordinator, cluster, &ledger, workers);
    else
        pd_crew_start(&crew, &ledger, workers);
    watch(scheduler, &ledger, cluster ? NULL : &crew, &coordinator);
    pthread_mutex_unlock(&ledger.lock);
    pd_crew_join(&crew);
    pd_coordinator_join(&coordinator);
    if (ledger.status == PD_INCOMPLETE && (ledger.paused || (!tally->jobs.count && !ledger.busy)))
        ledger.status = PD_OK; /* a stop that comes as the last jobs end changes nothing */
    pd_ledger_clear(&ledger);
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
