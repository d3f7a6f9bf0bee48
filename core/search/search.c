/* Tallies and outcomes, and a loop as a search. */
#include "core/search/search.h"

void pd_tally_clear(void *tally) {
    pd_tally *self = tally;
    pd_sum_clear(&self->sum);
    free(self->jobs.items);
    *self = (pd_tally){0};
}

void pd_tally_add(pd_tally *total, const pd_tally *part) {
    pd_sum_merge(&total->sum, &part->sum);
    total->cells += part->cells;
    total->steps += part->steps;
    total->host_cells += part->host_cells;
}

void pd_tally_zero(pd_tally *tally) {
    pd_sum_zero(&tally->sum);
    tally->cells = tally->steps = tally->host_cells = 0;
}

void pd_outcome_clear(void *outcome) {
    pd_outcome *self = outcome;
    pd_tally_clear(&self->tally);
    pd_array_clear(&self->found);
    pd_integers_clear(&self->volumes);
    pd_array_clear(&self->bytes);
}

void pd_outcome_reset(pd_outcome *outcome) {
    pd_tally_zero(&outcome->tally);
    outcome->tally.jobs.count = outcome->found.count = outcome->bytes.count = 0;
    while (outcome->volumes.count)
        fmpz_clear(outcome->volumes.items + --outcome->volumes.count);
}

bool pd_outcome_record(pd_outcome *outcome, const int32_t *cell, int size, const fmpz_t volume) {
    return PD_APPEND(&outcome->found, cell, size) && pd_integers_push(&outcome->volumes, volume);
}

bool pd_next_job(pd_outcome *outcome, uint64_t budget, int width, int32_t *job) {
    pd_words *jobs = &outcome->tally.jobs;
    if (!jobs->count || !pd_has_budget(outcome, budget))
        return false;
    assert(jobs->count % (size_t)width == 0);
    jobs->count -= (size_t)width;
    memcpy(job, jobs->items + jobs->count, (size_t)width * sizeof *job);
    return true;
}

bool pd_push_range(pd_words *jobs, int32_t first, int32_t end) {
    while (first < end) {
        int32_t range[] = {first + (end - first) / 2, end};
        if (!PD_APPEND(jobs, range, 2))
            return false;
        end = range[0];
    }
    return true;
}

typedef struct {
    pd_worker worker;
    const pd_loop *loop;
    void *local;
} loop_worker;

static pd_status run_range(pd_worker *worker, uint64_t budget, pd_outcome *outcome,
                           pd_error *error) {
    loop_worker *self = (loop_worker *)worker;
    if (self->loop->show_halt)
        self->loop->show_halt(self->local, outcome->halt);
    for (int32_t range[2]; pd_next_job(outcome, budget, 2, range);) {
        for (; range[0] < range[1] && pd_has_budget(outcome, budget);
             range[0]++, outcome->tally.steps++)
            PD_TRY(self->loop->body(self->loop->context, self->local, (size_t)range[0], error));
        PD_ALLOCATED(pd_push_range(&outcome->tally.jobs, range[0], range[1]), error);
    }
    return PD_OK;
}

static pd_status create_loop_worker(void *context, int index, pd_arena *arena, pd_worker **worker,
                                    pd_error *error) {
    (void)index;
    const pd_loop *loop = context;
    loop_worker *self = PD_NEW(arena, loop_worker, 1);
    void *local = PD_NEW(arena, char, loop->local_size);
    PD_ARENA_OK(arena, error);
    *self = (loop_worker){{.run = run_range}, loop, local};
    *worker = &self->worker;
    return loop->prepare ? loop->prepare(loop->context, arena, local, error) : PD_OK;
}

pd_status pd_run_loop(const pd_runner *runner, const pd_loop *loop, pd_error *error) {
    if (loop->count > INT32_MAX)
        return PD_FAIL(error, PD_FAILED, "%zu %s are more than one run can hold", loop->count,
                       loop->unit);
    pd_search search = {.unit = loop->unit,
                        .job_width = 2,
                        .workers = FLINT_MIN(runner->threads, FLINT_MAX(1, (int)loop->count)),
                        .expected = (double)loop->count,
                        .context = (void *)loop,
                        .create_worker = create_loop_worker};
    pd_tally tally = {0};
    pd_status status = pd_push_range(&tally.jobs, 0, (int32_t)loop->count)
                           ? runner->run(runner, &search, &tally, error)
                           : PD_NO_MEMORY(error);
    pd_tally_clear(&tally);
    return status;
}
