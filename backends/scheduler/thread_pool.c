/* The life of a worker thread: take jobs, run them, hand in the outcome. */
#include "backends/scheduler/thread_pool.h"

#include "core/base/machine.h"
#include "core/base/thread.h"
#include "core/search/pace.h"

typedef struct pd_pool_thread {
    pd_thread_pool *pool;
    int holder; /* also the worker's index */
    pthread_t thread;
} pool_thread;

/* Hands in the last outcome or failure, and waits for the next jobs. Returns their seconds. */
static double exchange(const pool_thread *self, const pd_worker *worker, pd_status status,
                       const pd_error *error, pd_outcome *outcome) {
    pd_job_queue *queue = self->pool->queue;
    size_t batch_size = worker ? worker->batch_size : 1;
    double seconds = 0;
    pthread_mutex_lock(&queue->lock);
    if (status != PD_OK)
        pd_queue_retire(queue, self->holder, worker && worker->expendable, status, error);
    else if (queue->holdings.items[self->holder].count)
        pd_queue_settle(queue, self->holder, outcome, 0);

    pd_outcome_reset(outcome);
    while (status == PD_OK &&
           (seconds = pd_queue_grant(queue, self->holder, batch_size, &outcome->tally.jobs)) == 0 &&
           !pd_queue_closed(queue)) {
        if (queue->uplink)
            pthread_cond_signal(&queue->events); /* the rank may have to report */
        pthread_cond_wait(&queue->work, &queue->lock);
    }
    pthread_mutex_unlock(&queue->lock);
    return seconds;
}

static void *work(void *argument) {
    const pool_thread *self = argument;
    pd_job_queue *queue = self->pool->queue;
    const pd_search *search = queue->search;
    pd_arena arena = {0};
    pd_outcome outcome = {.halt = &queue->halt};
    pd_pace pace = {0};
    pd_worker *worker = NULL;
    pd_error error;
    pd_status status =
        search->create_worker(search->context, self->holder, &arena, &worker, &error);

    for (double seconds; (seconds = exchange(self, worker, status, &error, &outcome)) > 0;) {
        uint64_t budget = pd_pace_budget(&pace, seconds);
        double start = pd_seconds();
        if (search->most_steps)
            budget = FLINT_MIN(budget, search->most_steps);
        status = worker->run(worker, budget, &outcome, &error);
        if (status == PD_OK && search->encode)
            status = search->encode(search->sink, &outcome, &error);
        pd_pace_update(&pace, outcome.tally.steps, pd_seconds() - start);
    }

    pd_outcome_clear(&outcome);
    pd_arena_clear(&arena);
    flint_cleanup();
    pthread_mutex_lock(&queue->lock);
    self->pool->running--;
    pthread_cond_signal(&queue->events);
    pthread_mutex_unlock(&queue->lock);
    return NULL;
}

bool pd_start_thread(pd_job_queue *queue, pthread_t *thread, void *(*body)(void *),
                     void *argument) {
    pd_error error;
    pd_status status = pd_start_quiet_thread(thread, body, argument, &error);
    if (status != PD_OK)
        pd_queue_fail(queue, status, &error);
    return status == PD_OK;
}

void pd_thread_pool_start(pd_thread_pool *pool, pd_job_queue *queue, int count) {
    *pool = (pd_thread_pool){queue, calloc((size_t)count, sizeof(pool_thread)), 0, 0};
    pd_queue_check_memory(queue, pool->threads != NULL);
    for (; pool->threads && pool->started < count; pool->running = ++pool->started) {
        pool_thread *next = pool->threads + pool->started;
        *next = (pool_thread){.pool = pool, .holder = pd_queue_add_holder(queue)};
        if (next->holder < 0 || !pd_start_thread(queue, &next->thread, work, next))
            return;
    }
}

void pd_thread_pool_join(pd_thread_pool *pool) {
    for (int k = 0; k < pool->started; k++)
        pthread_join(pool->threads[k].thread, NULL);
    free(pool->threads);
}
