/* Gives out the turns of a race. */
#include "core/volume/race.h"

#include "core/base/machine.h"

#include <math.h>

#define SHORTEST_TURN 2e4
#define WORTH_THREADS 3e6
#define BETWEEN_CHECKS 3e7

/* Sets *budget to what should leave the leader about level with the next. */
static pd_racer *find_leader(const pd_racers *racers, double *budget) {
    pd_racer *leader = racers->items[0];
    double least = INFINITY, next = INFINITY, cells = 0;
    for (size_t k = 0; k < racers->count; k++)
        cells = fmax(cells, racers->items[k]->cells);

    for (size_t k = 0; k < racers->count; k++) {
        double outlook = racers->items[k]->outlook(racers->items[k], cells);
        next = fmin(next, fmax(least, outlook));
        if (outlook < least) {
            least = outlook;
            leader = racers->items[k];
        }
    }
    /* Short turns near a tie, and longer ones with a clear lead, but the outlook must be able to
     * change. */
    double growth = fmax(0.25, fmin(3, next / least - 1));
    *budget = fmax(SHORTEST_TURN, growth * leader->spent);
    return leader;
}

static void take_best_bound(const pd_racers *racers, pd_volume_result *result) {
    result->has_lower_bound = true;
    for (size_t k = 0; k < racers->count; k++) {
        pd_volume_result own = PD_NO_VOLUME;
        racers->items[k]->conclude(racers->items[k], &own);
        if (k == 0 || fmpq_cmp(&own.volume, &result->volume) > 0) {
            fmpq_swap(&own.volume, &result->volume);
            fmpz_swap(&own.cells, &result->cells);
            result->method = racers->items[k]->method;
        }
        pd_volume_result_clear(&own);
    }
}

pd_status pd_race(const pd_racers *racers, const pd_volume_task *task, pd_volume_result *result,
                  pd_error *error) {
    const pd_runner *runner = task->backend->runner;
    result->setup_ended = pd_seconds();
    result->has_cells = true;
    for (;;) {
        double budget;
        pd_racer *leader = find_leader(racers, &budget);
        pd_status status = leader->advance(leader, budget, error);
        if (status == PD_OK && leader->is_done) {
            result->method = leader->method;
            leader->conclude(leader, result);
            return PD_OK;
        }

        if (status == PD_OK && leader->spent > WORTH_THREADS)
            status = pd_check_stop(runner, error);
        if (status == PD_INCOMPLETE)
            take_best_bound(racers, result);
        PD_TRY(status);
    }
}

pd_status pd_run_slice(const pd_runner *runner, pd_sliced_search *sliced, double budget,
                       double step_cost, pd_error *error) {
    pd_search *search = &sliced->search;
    pd_tally *tally = &sliced->outcome->tally;
    uint64_t steps = 1 + (uint64_t)fmin(budget / step_cost, 0x1p60);
    uint64_t end = tally->steps + steps;
    if (runner->threads > 1 && fmax(budget, step_cost) >= WORTH_THREADS) {
        search->step_limit = end;
        search->most_steps = 1 + steps / 4 / (uint64_t)runner->threads;
        return runner->run(runner, search, tally, error);
    }

    if (!sliced->own_worker)
        PD_TRY(
            search->create_worker(search->context, 0, sliced->arena, &sliced->own_worker, error));
    uint64_t between_checks = 1 + (uint64_t)(BETWEEN_CHECKS / step_cost);
    for (;;) {
        PD_TRY(sliced->own_worker->run(sliced->own_worker,
                                       FLINT_MIN(end, tally->steps + between_checks),
                                       sliced->outcome, error));
        if (!tally->jobs.count || tally->steps >= end)
            return PD_OK;
        double done = (double)tally->steps;
        PD_TRY(runner->check(runner, search->unit, done,
                             search->expect ? search->expect(search->context, done) : 0, error));
    }
}
