/* The walk expects to need as much again as it has spent, unless a sample or a rival shows more
 * cells. */
#include "core/volume/walk/racer.h"

#include "core/base/vector.h"
#include "core/triangulation/estimate.h"
#include "core/volume/walk/plan.h"

#include <math.h>

typedef struct {
    pd_racer racer;
    const pd_volume_task *task;
    pd_planned_walk plan;
    pd_sliced_search walk;
    bool is_set_up;
    double setup_cost, cell_cost;
    pd_size_forecast forecast;
} walk_racer;

/* The search for inner points, and the pivots to the first cell. */
static double cost_of_setup(const pd_polytope *polytope) {
    double count = (double)pd_point_count(polytope), size = polytope->dimension + 1;
    double bits = polytope->moved.bits;
    double minor_bits = bits <= 2 ? bits : bits * size / 2;
    double search = count < 8 * size ? 0 : 2 * count * count * size * size;
    return search + 4 * count * size * size * pd_product_cost(minor_bits);
}

static double outlook(const pd_racer *racer, double cells) {
    const walk_racer *self = (const walk_racer *)racer;
    if (!self->is_set_up)
        return 4 * self->setup_cost;
    double walked = racer->spent - self->setup_cost;
    return fmax(racer->spent, fmax(cells, self->forecast.cells) * self->cell_cost - walked);
}

static pd_status set_up(walk_racer *self, pd_error *error) {
    const pd_volume_task *task = self->task;
    pd_backend *backend = task->backend;
    PD_TRY(pd_plan_walk(self->walk.arena, task, false, &self->plan, error));
    self->walk.search = self->plan.search;
    PD_TRY(backend->open_devices(backend, false, error));
    self->forecast.configuration = self->plan.configuration;
    self->cell_cost = backend->cell_cost(self->plan.configuration, 0);
    self->racer.spent = self->setup_cost;
    self->is_set_up = true;
    return pd_push_first_cell(self->plan.configuration, &self->walk.outcome->tally.jobs, error);
}

static pd_status advance(pd_racer *racer, double budget, pd_error *error) {
    const double worth_a_gpu = 2e9;
    walk_racer *self = (walk_racer *)racer;
    pd_backend *backend = self->task->backend;
    if (!self->is_set_up)
        return set_up(self, error);

    if (pd_forecast_is_due(&self->forecast, racer->spent - self->setup_cost))
        return pd_renew_forecast(backend->runner, &self->forecast, error);

    pd_search *search = &self->walk.search;
    pd_tally *tally = &self->walk.outcome->tally;
    if (budget < worth_a_gpu) {
        PD_TRY(pd_run_slice(backend->runner, &self->walk, budget, self->cell_cost, error));
    } else {
        search->step_limit = tally->steps + 1 + (uint64_t)fmin(budget / self->cell_cost, 0x1p62);
        search->most_steps = 0;
        PD_TRY(backend->run_walk(backend, search, tally, error));
    }
    racer->spent += fmax(budget, self->cell_cost);
    racer->is_done = !tally->jobs.count;

    double volume_bits =
        (double)fmpz_bits(pd_constant_of(&tally->sum)) - log2((double)tally->cells + 1);
    self->cell_cost = backend->cell_cost(self->plan.configuration, volume_bits);
    return PD_OK;
}

static void conclude(pd_racer *racer, pd_volume_result *result) {
    const walk_racer *self = (walk_racer *)racer;
    if (self->is_set_up)
        pd_report_walk(&self->plan, &self->walk.outcome->tally, result);
}

pd_status pd_enter_walk(pd_arena *arena, const pd_volume_task *task, pd_racers *racers,
                        pd_error *error) {
    walk_racer *self = PD_NEW(arena, walk_racer, 1);
    pd_outcome *outcome = PD_OWNED(arena, pd_outcome, 1, pd_outcome_clear);
    PD_ARENA_OK(arena, error);
    *self = (walk_racer){.racer = {.method = &pd_walk_method,
                                   .outlook = outlook,
                                   .advance = advance,
                                   .conclude = conclude},
                         .task = task,
                         .walk = {.arena = arena, .outcome = outcome},
                         .setup_cost = cost_of_setup(task->polytope)};
    PD_ALLOCATED(PD_PUSH(racers, &self->racer), error);
    return PD_OK;
}
