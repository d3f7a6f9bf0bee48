/* Turns seconds into steps, by the pace so far. */
#include "core/search/slices.h"

#include "core/base/machine.h"
#include "core/search/pace.h"

#include <math.h>

/* In seconds. */
#define BETWEEN_PAUSES 5e-5
#define WORTH_THREADS 2e-3
#define COARSE_CLOCK 0.2 /* below this, the scheduler's pause needs a limit on the steps too */

/* A worker returns after this many pauses, so that what it has found is committed. */
enum { PAUSES_IN_A_SLICE = 2000 };

typedef struct {
    pd_pauses pauses;
    pd_race *race;
    const pd_search *search;
    pd_tally *tally;
    int workers;
    double seconds; /* of its own so far */
    pd_pace pace;   /* of one worker */

    pd_arena arena;
    pd_worker *worker; /* of the racer's thread */
    pd_outcome outcome;
    uint64_t counted; /* of the outcome's steps, those that the tally has */
    double resumed;   /* by pd_seconds */
    int pauses_left;
    pd_status status;
    pd_error *error;
} slicer;

static uint64_t steps_allowed(const slicer *self) {
    uint64_t limit = self->search->step_limit ? self->search->step_limit : UINT64_MAX / 2;
    return limit - FLINT_MIN(limit, self->tally->steps);
}

static double seconds_allowed(const slicer *self) {
    const pd_search *search = self->search;
    if (search->pause_after <= 0)
        return INFINITY;
    double seconds = search->pause_after - self->seconds;
    return search->pause_not_before > 0 ? fmax(seconds, search->pause_not_before - pd_seconds())
                                        : seconds;
}

/* A search that comes with steps has run before. */
static bool threads_would_pay(const slicer *self) {
    if (self->search->shortest_run > 0)
        return true;
    bool is_young = self->worker ? self->seconds < WORTH_THREADS / 4 : !self->tally->steps;
    return self->workers > 1 && !is_young && self->race->turn_seconds >= WORTH_THREADS;
}

static void count_time(slicer *self, uint64_t steps, int workers) {
    double seconds = pd_seconds() - self->resumed;
    self->seconds += seconds;
    pd_pace_update(&self->pace, steps, seconds * workers);
}

static pd_status let_others_run(slicer *self) {
    pd_race *race = self->race;
    const pd_search *search = self->search;
    pd_racer *racer = race->holder;
    if (racer->reconsider && isfinite(race->turn_seconds) && pd_seconds() >= race->turn_ends)
        PD_TRY(racer->reconsider(racer, self->error));
    double done = (double)self->tally->steps;
    return race->runner.check(
        &race->runner, search->unit, done,
        search->expect ? search->expect(search->context, done) : search->expected, self->error);
}

/* Moves the counts into the tally, where the racer's outlook sees them. The worker goes on counting
 * its steps. */
static void take_counts(slicer *self) {
    pd_tally *own = &self->outcome.tally;
    uint64_t steps = own->steps;
    own->steps -= self->counted;
    count_time(self, own->steps, 1);
    pd_tally_add(self->tally, own);
    pd_tally_zero(own);
    own->steps = self->counted = steps;
}

static void resume(slicer *self) {
    /* A pause costs microseconds, so an older search takes fewer. */
    double seconds = BETWEEN_PAUSES + fmin(self->seconds / 128, 10 * BETWEEN_PAUSES);
    self->pauses.next = self->counted + pd_pace_budget(&self->pace, seconds);
    self->resumed = pd_seconds();
}

static bool may_go_on(pd_pauses *pauses) {
    slicer *self = (slicer *)pauses;
    if (!self->pauses_left)
        return false;
    take_counts(self);
    self->status = let_others_run(self);
    bool must_end = self->status != PD_OK || threads_would_pay(self) || seconds_allowed(self) <= 0;
    self->pauses_left = must_end ? 0 : self->pauses_left - 1;
    resume(self);
    pauses->next = self->pauses_left ? pauses->next : 0;
    return self->pauses_left;
}

static void swap_jobs(slicer *self) {
    pd_words jobs = self->tally->jobs;
    self->tally->jobs = self->outcome.tally.jobs;
    self->outcome.tally.jobs = jobs;
}

static pd_status run_here(slicer *self) {
    const pd_search *search = self->search;
    pd_outcome *outcome = &self->outcome;
    if (!self->worker)
        PD_TRY(search->create_worker(search->context, 0, &self->arena, &self->worker, self->error));
    pd_outcome_reset(outcome);
    outcome->pauses = &self->pauses;
    self->counted = 0;
    self->pauses_left = PAUSES_IN_A_SLICE;
    resume(self);

    swap_jobs(self);
    pd_status status = self->worker->run(self->worker, steps_allowed(self), outcome, self->error);
    swap_jobs(self);
    take_counts(self);
    PD_TRY(status);
    if (search->encode)
        PD_TRY(search->encode(search->sink, outcome, self->error));
    if (search->commit)
        PD_TRY(search->commit(search->sink, outcome, self->error));
    return self->status;
}

static pd_status run_on_threads(slicer *self) {
    pd_search part = *self->search;
    double turn = fmax(WORTH_THREADS, self->race->turn_ends - pd_seconds());
    /* The time that is allowed may have run out just now, and 0 would mean no pause at all. */
    double left = fmax(fmax(BETWEEN_PAUSES, part.shortest_run), fmin(turn, seconds_allowed(self)));
    uint64_t before = self->tally->steps;
    part.pause_after = isfinite(left) ? left : 0;
    part.pause_not_before = 0;
    if (left < COARSE_CLOCK) {
        double each = 1 + self->pace.steps_per_second * left;
        part.step_limit = before + FLINT_MIN(steps_allowed(self), (uint64_t)(each * self->workers));
        part.most_steps = 1 + (uint64_t)(each / 4);
    }
    self->resumed = pd_seconds();
    PD_TRY(pd_run_outside_race(self->race, &part, self->tally, self->error));
    count_time(self, self->tally->steps - before, self->workers);
    return self->tally->jobs.count ? let_others_run(self) : PD_OK;
}

pd_status pd_run_in_turns(const pd_runner *runner, const pd_search *search, pd_tally *tally,
                          pd_error *error) {
    assert(!search->shared && !search->save);
    slicer self = {.pauses = {.may_go_on = may_go_on, .runner = runner},
                   .race = (pd_race *)runner,
                   .search = search,
                   .tally = tally,
                   .workers = pd_worker_count(runner, search),
                   .error = error};
    pd_status status = self.race->end == PD_OK ? PD_OK : pd_check_stop(runner, error);
    while (status == PD_OK && tally->jobs.count && steps_allowed(&self) &&
           seconds_allowed(&self) > 0)
        status = threads_would_pay(&self) ? run_on_threads(&self) : run_here(&self);
    pd_outcome_clear(&self.outcome);
    pd_arena_clear(&self.arena);
    return status;
}
