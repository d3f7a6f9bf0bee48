/* Turns seconds into budgets of steps, by the pace so far. */
#include "core/search/slices.h"

#include "core/base/machine.h"

#include <math.h>

/* In seconds. */
#define LONGEST_SLICE 5e-2
#define WORTH_THREADS 2e-3

pd_slices pd_slices_of(const pd_search *search, pd_tally *tally, int workers, double longest_step) {
    assert(!search->shared && !search->save);
    return (pd_slices){
        .search = search,
        .tally = tally,
        .workers = workers,
        .pace = {.steps_per_second = 1 / fmax(longest_step, 1e-6), .last_steps = 32}};
}

void pd_slices_clear(pd_slices *slices) {
    pd_outcome_clear(&slices->outcome);
    pd_arena_clear(&slices->arena);
}

static uint64_t steps_allowed(const pd_slices *self) {
    uint64_t limit = self->search->step_limit ? self->search->step_limit : UINT64_MAX;
    return limit - FLINT_MIN(limit, self->tally->steps);
}

static double seconds_allowed(const pd_slices *self) {
    return self->search->pause_after > 0 ? self->search->pause_after - self->seconds : INFINITY;
}

bool pd_slices_have_ended(const pd_slices *slices) {
    return !slices->tally->jobs.count || !steps_allowed(slices) || seconds_allowed(slices) <= 0;
}

static void swap_jobs(pd_slices *self) {
    pd_words jobs = self->tally->jobs;
    self->tally->jobs = self->outcome.tally.jobs;
    self->outcome.tally.jobs = jobs;
}

pd_status pd_run_slice_here(pd_slices *slices, double seconds, pd_error *error) {
    const pd_search *search = slices->search;
    pd_outcome *outcome = &slices->outcome;
    if (!slices->worker)
        PD_TRY(search->create_worker(search->context, 0, &slices->arena, &slices->worker, error));
    seconds = fmin(seconds, slices->workers > 1 ? WORTH_THREADS / 2 : LONGEST_SLICE);
    seconds = fmax(seconds, fmin(4 * slices->single_step, 4 * LONGEST_SLICE));
    uint64_t budget = FLINT_MIN(pd_pace_budget(&slices->pace, seconds), steps_allowed(slices));

    double start = pd_seconds();
    pd_outcome_reset(outcome);
    swap_jobs(slices);
    pd_status status = slices->worker->run(slices->worker, budget, outcome, error);
    swap_jobs(slices);
    PD_TRY(status);
    if (search->encode)
        PD_TRY(search->encode(search->sink, outcome, error));
    if (search->commit)
        PD_TRY(search->commit(search->sink, outcome, error));
    pd_tally_add(slices->tally, &outcome->tally);

    double taken = pd_seconds() - start;
    slices->seconds += taken;
    slices->single_step = budget == 1 ? taken : slices->single_step;
    pd_pace_update(&slices->pace, outcome->tally.steps, taken);
    return PD_OK;
}

bool pd_plan_slice_on_threads(pd_slices *slices, double turn, double left, pd_search *part) {
    bool is_young = slices->worker ? slices->seconds < WORTH_THREADS / 4 : !slices->tally->steps;
    if (slices->workers == 1 || turn < WORTH_THREADS || is_young)
        return false;
    *part = *slices->search;
    left = fmin(left, seconds_allowed(slices));
    part->pause_after = isfinite(left) ? left : 0;

    /* A pause by the clock is coarse, so that a short slice also needs a limit on its steps. */
    if (left < 4 * LONGEST_SLICE) {
        double each = 1 + slices->pace.steps_per_second * left;
        part->step_limit = slices->tally->steps +
                           FLINT_MIN(steps_allowed(slices), (uint64_t)(each * slices->workers));
        part->most_steps = 1 + (uint64_t)(each / 4);
    }
    slices->slice_began = pd_seconds();
    slices->steps_before = slices->tally->steps;
    return true;
}

void pd_end_slice_on_threads(pd_slices *slices) {
    double taken = pd_seconds() - slices->slice_began;
    slices->seconds += taken;
    pd_pace_update(&slices->pace, slices->tally->steps - slices->steps_before,
                   taken * slices->workers);
}
