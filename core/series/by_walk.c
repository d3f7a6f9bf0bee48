/* Walks the cells of the cone, with a counter on each thread. */
#include "core/base/machine.h"
#include "core/base/vector.h"
#include "core/series/cells.h"
#include "core/series/racers.h"
#include "core/triangulation/estimate.h"

typedef struct {
    pd_series_racer base;
    pd_configuration configuration;
    pd_search walk;
    pd_cell_counter **counters; /* for each thread */
    pd_tally tally;
    pd_size_forecast forecast;
} walk_racer;

static void clear_racer(void *racer) {
    pd_tally_clear(&((walk_racer *)racer)->tally);
}

typedef struct {
    pd_worker worker, *walker;
    pd_cell_counter *counter;
} counting_walker;

static pd_status run_counting(pd_worker *worker, uint64_t budget, pd_outcome *outcome,
                              pd_error *error) {
    const counting_walker *self = (counting_walker *)worker;
    pd_cell_counter *counter = self->counter;
    counter->outcome = outcome;
    outcome->observer = &counter->observer;
    PD_TRY(self->walker->run(self->walker, budget, outcome, error));
    return counter->status == PD_OK ? PD_OK
                                    : PD_FAIL(error, counter->status, "%s", counter->error.message);
}

static pd_status create_worker(void *context, int index, pd_arena *arena, pd_worker **worker,
                               pd_error *error) {
    const walk_racer *racer = context;
    counting_walker *self = PD_NEW(arena, counting_walker, 1);
    PD_ARENA_OK(arena, error);
    *self = (counting_walker){.worker = {.run = run_counting}, .counter = racer->counters[index]};
    *worker = &self->worker;
    return racer->walk.create_worker(racer->walk.context, index, arena, &self->walker, error);
}

static double expect_cells(void *context, double steps) {
    (void)steps;
    return ((const walk_racer *)context)->forecast.cells;
}

/* The boxes hold as many points as the cells have volume. */
static pd_status announce_large_boxes(const walk_racer *self, const pd_runner *runner,
                                      pd_error *error) {
    const double large_cell = 1e4, many_points = 2e9, points_a_second = 4e8;
    const pd_configuration *configuration = &self->configuration;
    if (pd_to_bounded_double(configuration->root.determinant) *
            pd_to_bounded_double(configuration->index) <
        large_cell)
        return PD_OK;
    pd_estimate estimate = {0};
    pd_status status = pd_estimate_volume(runner, configuration, 1, 1e-3, &estimate, error);
    double points = pd_to_bounded_double(&estimate.volume);
    pd_estimate_clear(&estimate);
    if (status == PD_OK && points > many_points)
        pd_tell(self->base.task->backend->notes,
                "the cells' boxes hold about %.1g lattice points, which take roughly %.1g seconds "
                "on one thread",
                points, points / points_a_second);
    return status;
}

static pd_status set_up(walk_racer *self, const pd_runner *runner, pd_error *error) {
    const pd_series_task *task = self->base.task;
    pd_arena *arena = self->base.arena;
    PD_TRY(pd_configure_cone(arena, runner, task->cone->generators, task->seed,
                             &self->configuration, error));
    PD_TRY(task->backend->plan_walk(task->backend, arena, &self->configuration, false, &self->walk,
                                    error));
    PD_TRY(announce_large_boxes(self, runner, error));

    const double always_allowed = 1 << 24;
    double bytes = always_allowed + (double)pd_memory_limit(task->memory) / runner->threads;
    self->counters = PD_NEW(arena, pd_cell_counter *, runner->threads);
    for (int thread = 0; !arena->failed && thread < runner->threads; thread++)
        self->counters[thread] = pd_new_cell_counter(arena, task->cone, &self->configuration,
                                                     task->judges_normality, bytes);
    PD_ARENA_OK(arena, error);
    return pd_push_first_cell(&self->configuration, &self->tally.jobs, error);
}

static pd_status run(pd_racer *racer, pd_error *error) {
    walk_racer *self = (walk_racer *)racer;
    const pd_runner *runner = &racer->race->runner;
    PD_TRY(set_up(self, runner, error));
    pd_search search = {.unit = "cells",
                        .job_width = self->walk.job_width,
                        .context = self,
                        .create_worker = create_worker,
                        .expect = expect_cells};
    pd_begin_forecast(racer, &self->configuration, &self->forecast);
    PD_TRY(runner->run(runner, &search, &self->tally, error));

    for (int thread = 1; thread < runner->threads; thread++)
        PD_TRY(pd_merge_cell_counters(*self->counters, self->counters[thread], error));
    fmpz_set_ui(self->base.cells, self->tally.cells);
    self->base.suspects = (*self->counters)->suspects;
    return pd_terms_of_cells(*self->counters, self->base.terms, error);
}

static pd_status reconsider(pd_racer *racer, pd_error *error) {
    return pd_reconsider_forecast(racer, &((walk_racer *)racer)->forecast, error);
}

static double outlook(const pd_racer *racer) {
    const walk_racer *self = (const walk_racer *)racer;
    return self->tally.steps
               ? pd_seconds_to_walk(racer, &self->forecast, (double)self->tally.steps, 0)
               : 3 * racer->spent;
}

pd_series_racer *pd_new_series_walk(pd_arena *arena) {
    walk_racer *self = PD_OWNED(arena, walk_racer, 1, clear_racer);
    if (!self)
        return NULL;
    self->base = (pd_series_racer){{run, outlook, reconsider}, arena, .name = "walk"};
    return &self->base;
}
