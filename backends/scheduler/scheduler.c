/* Starts a search's threads, and watches them. */
#include "backends/scheduler/scheduler.h"

#include "backends/scheduler/thread_pool.h"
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

void pd_watch(const pd_scheduler *scheduler, pd_job_queue *queue, pd_workforce workforce) {
    const double tick = 0.02;
    const double guess_after = 2;
    const pd_search *search = queue->search;
    const double start = pd_seconds();
    const double steps_before = (double)queue->tally->steps;
    double reported = start;
    double saved = start;
    pd_progress progress = {.unit = search->unit, .expected = search->expected};
    bool guessed = !search->guess || !scheduler->progress;

    while (!workforce.is_finished(workforce.context)) {
        double rest = workforce.attend ? workforce.attend(workforce.context) : tick;
        if (rest > 0)
            pd_queue_wait(queue, search->save ? fmin(rest, search->save_every) : rest);
        if (pd_queue_closed(queue))
            continue;

        double now = pd_seconds();
        if (search->save && now - saved >= search->save_every) {
            pd_queue_save(queue);
            saved = pd_seconds();
        }
        if (search->pause_after > 0 && now - start > search->pause_after &&
            now > search->pause_not_before)
            pd_queue_pause(queue);
        if (now - reported < tick || pd_queue_closed(queue))
            continue;

        reported = now;
        progress.done = (double)queue->tally->steps;
        progress.seconds = now - scheduler->started;
        progress.rate = (progress.done - steps_before) / (now - start);
        pthread_mutex_unlock(&queue->lock);
        if (!guessed && now - start > guess_after) {
            progress.expected = search->guess(search->context);
            guessed = true;
        }
        if (search->expect)
            progress.expected = search->expect(search->context, progress.done);
        pd_error error;
        pd_status status = report(scheduler, &progress, &error);
        pthread_mutex_lock(&queue->lock);
        pd_queue_fail(queue, status, &error);
    }

    if (search->save)
        pd_queue_save(queue);
}

static bool threads_have_ended(void *context) {
    const pd_thread_pool *pool = context;
    return pool->running == 0;
}

static pd_status run(const pd_runner *runner, const pd_search *search, pd_tally *tally,
                     pd_error *error) {
    const pd_scheduler *scheduler = (const pd_scheduler *)runner;
    if (search->shared && scheduler->cluster)
        return scheduler->run_shared(scheduler, search, tally, error);

    pd_job_queue queue = pd_queue_new(search, tally, &scheduler->notes);
    pd_thread_pool pool;
    pthread_mutex_lock(&queue.lock);
    pd_thread_pool_start(&pool, &queue, pd_worker_count(runner, search));
    pd_watch(scheduler, &queue, (pd_workforce){&pool, threads_have_ended});
    pthread_mutex_unlock(&queue.lock);

    pd_thread_pool_join(&pool);
    return pd_queue_end(&queue, error);
}

static pd_status check(const pd_runner *runner, const char *unit, double done, double expected,
                       pd_error *error) {
    const pd_scheduler *scheduler = (const pd_scheduler *)runner;
    const double short_setup = 0.4;
    double seconds = pd_seconds() - scheduler->started;
    /* A short set-up may finish, so that even a very short run leaves a checkpoint. That of a
     * cluster must, since the other ranks wait for rank 0 in the search. */
    if (done == 0 && (seconds < short_setup || runner->in_cluster))
        return PD_OK;
    return report(scheduler, &(pd_progress){unit, done, expected, done / seconds, seconds}, error);
}

pd_scheduler pd_scheduler_new(int threads) {
    return (pd_scheduler){.runner = {.run = run, .check = check, .threads = threads},
                          .started = pd_seconds()};
}
