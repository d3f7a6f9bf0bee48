#include "backends/replay.h"

#include "backends/policy.h"

#include <math.h>
#include <stdatomic.h>

typedef struct {
    const pd_search *inner;
    uint64_t budget;
    atomic_int numbered;
    pd_job_tree *tree;
} recording;

typedef struct {
    pd_worker worker, *inner;
    recording *shared;
    pd_outcome *part;
    int32_t *job; /* the inner job, and then its number */
} recorder;

static pd_status record(pd_worker *worker, uint64_t budget, pd_outcome *outcome, pd_error *error) {
    recorder *self = (recorder *)worker;
    int width = self->shared->inner->job_width;
    while (pd_next_job(outcome, budget, width + 1, self->job)) {
        const pd_words *left = &self->part->tally.jobs;
        pd_outcome_reset(self->part);
        PD_ALLOCATED(PD_APPEND(&self->part->tally.jobs, self->job, width), error);
        PD_TRY(self->inner->run(self->inner, self->shared->budget, self->part, error));
        pd_tally_add(&outcome->tally, &self->part->tally);
        int32_t children = (int32_t)left->count / width,
                first = atomic_fetch_add(&self->shared->numbered, children);
        int32_t note[] = {self->job[width], (int32_t)self->part->tally.cells, first, children};
        PD_ALLOCATED(PD_APPEND(&outcome->found, note, 4), error);
        for (int32_t k = 0; k < children; k++)
            PD_ALLOCATED(
                PD_APPEND(&outcome->tally.jobs, left->items + (size_t)k * (size_t)width, width) &&
                    PD_PUSH(&outcome->tally.jobs, first + k),
                error);
    }
    return PD_OK;
}

static pd_status hire(void *context, int index, pd_arena *arena, pd_worker **worker,
                      pd_error *error) {
    recording *shared = context;
    recorder *self = PD_NEW(arena, recorder, 1);
    PD_ARENA_OK(arena, error);
    *self = (recorder){{.run = record},
                       NULL,
                       shared,
                       PD_OWNED(arena, pd_outcome, 1, pd_outcome_clear),
                       PD_NEW(arena, int32_t, shared->inner->job_width + 1)};
    PD_ARENA_OK(arena, error);
    *worker = &self->worker;
    return shared->inner->hire(shared->inner->context, index, arena, &self->inner, error);
}

static pd_status keep_notes(void *sink, const pd_outcome *outcome, pd_error *error) {
    pd_job_tree *tree = ((recording *)sink)->tree;
    for (size_t at = 0; at < outcome->found.count; at += 4) {
        const int32_t *note = outcome->found.items + at;
        while (tree->count <= (size_t)note[0])
            PD_ALLOCATED(PD_PUSH(tree, (pd_recorded_job){0}), error);
        tree->items[note[0]] = (pd_recorded_job){note[1], note[2], note[3]};
    }
    return PD_OK;
}

pd_status pd_record_jobs(const pd_runner *runner, const pd_search *search, const int32_t *root,
                         uint64_t budget, pd_job_tree *tree, pd_tally *tally, pd_error *error) {
    recording shared = {search, budget, 1, tree};
    PD_ALLOCATED(PD_APPEND(&tally->jobs, root, search->job_width) && PD_PUSH(&tally->jobs, 0),
                 error);
    return runner->run(runner,
                       &(pd_search){.unit = search->unit,
                                    .job_width = search->job_width + 1,
                                    .context = &shared,
                                    .hire = hire,
                                    .sink = &shared,
                                    .commit = keep_notes},
                       tally, error);
}

typedef struct {
    double time; /* at which its report reaches the coordinator */
    size_t worker;
} arrival;

static void push_arrival(arrival *heap, size_t *count, arrival fresh) {
    size_t at = (*count)++;
    for (; at && heap[(at - 1) / 2].time > fresh.time; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = fresh;
}

static arrival pop_arrival(arrival *heap, size_t *count) {
    arrival first = heap[0], last = heap[--*count];
    size_t at = 0;
    for (size_t child = 1; child < *count; at = child, child = 2 * at + 1) {
        child += child + 1 < *count && heap[child + 1].time < heap[child].time;
        if (heap[child].time >= last.time)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return first;
}

/* Spends a grant as a worker would. Returns the seconds, or -1 without memory. */
static double work_off(const pd_job_tree *tree, const pd_machine_model *model, double seconds,
                       pd_words *jobs) {
    double spent = 0;
    while (jobs->count && spent < seconds) {
        const pd_recorded_job *job = tree->items + jobs->items[--jobs->count];
        spent += job->cells * model->per_cell;
        for (int32_t k = 0; k < job->children; k++)
            if (!PD_PUSH(jobs, job->first_child + k))
                return -1;
    }
    return spent;
}

static pd_status replay(pd_arena *arena, const pd_job_tree *tree, const pd_machine_model *model,
                        pd_replayed *result, pd_error *error) {
    pd_words *queue = PD_NEW_ARRAY(arena, pd_words),
             *held = PD_OWNED(arena, pd_words, model->workers, pd_array_clear);
    arrival *heap = PD_NEW(arena, arrival, model->workers);
    size_t *idle = PD_NEW(arena, size_t, model->workers), idle_count = 0, busy = 0;
    PD_ARENA_OK(arena, error);
    PD_ALLOCATED(PD_PUSH(queue, 0), error);
    for (; idle_count < model->workers; idle_count++)
        idle[idle_count] = idle_count;
    *result = (pd_replayed){0};
    while (queue->count || busy) {
        bool granting = queue->count && idle_count;
        arrival next = granting ? (arrival){0, idle[--idle_count]} : pop_arrival(heap, &busy);
        pd_words *jobs = held + next.worker;
        pd_grant grant =
            granting ? pd_plan_grant(queue->count, model->workers, busy, 1, 2 * model->latency)
                     : (pd_grant){jobs->count, 0};
        double service = model->per_message + (double)grant.jobs * model->per_listed_job;
        result->seconds = fmax(result->seconds, next.time) + service;
        result->coordinator_busy += service;
        pd_words *from = granting ? queue : jobs, *to = granting ? jobs : queue;
        from->count -= grant.jobs;
        PD_ALLOCATED(PD_APPEND(to, from->items + from->count, grant.jobs), error);
        double spent = granting ? work_off(tree, model, grant.seconds, jobs) : 0;
        PD_ALLOCATED(spent >= 0, error);
        if (granting)
            push_arrival(heap, &busy,
                         (arrival){result->seconds + spent + 2 * model->latency, next.worker});
        else
            idle[idle_count++] = next.worker;
    }
    for (size_t k = 0; k < tree->count; k++)
        result->work += tree->items[k].cells * model->per_cell;
    return PD_OK;
}

pd_status pd_replay(const pd_job_tree *tree, const pd_machine_model *model, pd_replayed *result,
                    pd_error *error) {
    PD_RETURN_WITH_ARENA(arena, replay(&arena, tree, model, result, error));
}
