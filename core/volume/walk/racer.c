/* The walk knows its rate soon, and its size from samples or from a rival's cells. */
#include "core/volume/walk/racer.h"

#include "core/triangulation/estimate.h"
#include "core/volume/walk/plan.h"

#include <math.h>

typedef struct {
    pd_volume_racer base;
    pd_planned_walk plan;
    pd_tally tally;
    pd_size_forecast forecast;
} walk_racer;

static void clear_racer(void *racer) {
    pd_tally_clear(&((walk_racer *)racer)->tally);
}

static pd_status run(pd_racer *racer, pd_error *error) {
    walk_racer *self = (walk_racer *)racer;
    const pd_volume_task *task = pd_task_of(&self->base);
    PD_TRY(pd_plan_walk(pd_race_of(&self->base)->arena, task, false, &self->plan, error));
    PD_TRY(task->backend->open_devices(task->backend, false, error));
    PD_TRY(pd_push_first_cell(self->plan.configuration, &self->tally.jobs, error));
    pd_begin_forecast(racer, self->plan.configuration, &self->forecast);

    bool have_joined;
    PD_TRY(task->backend->await_gpus(task->backend, &self->plan.search, &self->tally, &have_joined,
                                     error));
    if (have_joined)
        pd_forget_rate(racer, &self->forecast, (double)self->tally.steps);
    return task->backend->run_walk(task->backend, &self->plan.search, &self->tally, error);
}

static pd_status reconsider(pd_racer *racer, pd_error *error) {
    return pd_reconsider_forecast(racer, &((walk_racer *)racer)->forecast, error);
}

static double expect_cells(const pd_volume_racer *racer) {
    const walk_racer *self = (const walk_racer *)racer;
    return fmax(self->forecast.cells, 2 * (double)self->tally.steps);
}

static double outlook(const pd_racer *racer) {
    const walk_racer *self = (const walk_racer *)racer;
    if (!self->tally.steps) {
        /* The more points it has to keep, the longer is the walk that follows the search. */
        pd_inner_search search = self->plan.configuration ? self->plan.configuration->inner_search
                                                          : (pd_inner_search){0};
        return racer->spent *
               (search.share_done > 0 ? (1 + 7 * search.share_kept) / search.share_done : 3);
    }
    return pd_seconds_to_walk(racer, &self->forecast, (double)self->tally.steps,
                              pd_expected_cells(pd_race_of(&self->base)));
}

static void conclude(pd_volume_racer *racer, pd_volume_result *result) {
    const walk_racer *self = (walk_racer *)racer;
    if (self->tally.cells)
        pd_report_walk(&self->plan, &self->tally, result);
}

pd_status pd_enter_walk(pd_volume_race *race, pd_error *error) {
    walk_racer *self = PD_OWNED(race->arena, walk_racer, 1, clear_racer);
    PD_ARENA_OK(race->arena, error);
    self->base =
        (pd_volume_racer){{run, outlook, reconsider}, &pd_walk_method, expect_cells, conclude};
    pd_enter_race(&race->race, &self->base.racer);
    return PD_OK;
}
