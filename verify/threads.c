/* Starts the threads, and polls until they have ended. */
#include "verify/threads.h"

#include <pthread.h>
#include <stdlib.h>
#include <time.h>

typedef struct {
    pthread_t thread;
    void (*work)(void *item);
    void *item;
    atomic_size_t *running;
} task;

static void *run_task(void *argument) {
    task *self = argument;
    self->work(self->item);
    --*self->running;
    return NULL;
}

static void give_up(vf_verdict *verdict, vf_outcome outcome) {
    vf_reject(verdict, outcome == VF_FAILED ? "cannot start a thread" : "stopped");
    verdict->outcome = outcome;
}

bool vf_run_threads(vf_reader *reader, vf_progress *progress, void (*work)(void *item), void *items,
                    size_t count, size_t size) {
    const vf_request *request = reader->request;
    task *tasks = calloc(count, sizeof *tasks);
    if (!tasks)
        return vf_no_memory(reader->verdict);
    vf_outcome outcome = VF_VERIFIED;
    atomic_size_t running = 0;
    size_t started = 0;
    for (; started < count; started++) {
        tasks[started] = (task){.work = work, (char *)items + started * size, &running};
        running++;
        if (pthread_create(&tasks[started].thread, NULL, run_task, tasks + started) != 0) {
            running--;
            progress->stop = true;
            outcome = VF_FAILED;
            break;
        }
    }

    for (long pause = 50000; atomic_load(&running); pause += pause < 4000000 ? pause / 8 : 0) {
        nanosleep(&(struct timespec){0, pause}, NULL);
        if (request->progress &&
            request->progress(request->context, progress->unit, (double)progress->checked)) {
            outcome = VF_STOPPED;
            progress->stop = true;
        }
    }
    while (started)
        pthread_join(tasks[--started].thread, NULL);
    free(tasks);
    if (outcome != VF_VERIFIED)
        give_up(reader->verdict, outcome);
    return outcome == VF_VERIFIED;
}
