/* Runs the race, and takes the winner's volume or the best bound. */
#include "core/volume/race.h"

#include "core/base/machine.h"

#include <math.h>

double pd_expected_cells(const pd_volume_race *race) {
    double cells = 0;
    for (int k = 0; k < race->race.count; k++) {
        const pd_volume_racer *racer = (const pd_volume_racer *)race->race.racers[k];
        cells = fmax(cells, racer->expect_cells ? racer->expect_cells(racer) : 0);
    }
    return cells;
}

void pd_offer_digits(pd_volume_race *race, double bits) {
    if (bits < PD_HUGE_BITS || race->task->precision || race->has_offered_digits)
        return;
    race->has_offered_digits = true;
    pd_tell(
        race->task->backend->notes,
        "the exact volume is likely a fraction of more than 10,000 digits, which can take long; "
        "`--digits 15` proves the first 15 far sooner");
}

static void conclude(pd_racer *racer, pd_volume_result *result) {
    pd_volume_racer *self = (pd_volume_racer *)racer;
    result->method = self->method;
    if (self->conclude)
        self->conclude(self, result);
}

static void take_best_bound(const pd_race *race, pd_volume_result *result) {
    result->has_lower_bound = true;
    for (int k = 0; k < race->count; k++) {
        pd_volume_result own = PD_NO_VOLUME;
        conclude(race->racers[k], &own);
        if (k == 0 || fmpq_cmp(&own.volume, &result->volume) > 0) {
            fmpq_swap(&own.volume, &result->volume);
            fmpz_swap(&own.cells, &result->cells);
            result->method = own.method;
        }
        pd_volume_result_clear(&own);
    }
}

pd_status pd_race_for_volume(pd_arena *arena, const pd_volume_task *task, pd_race_entry *enter,
                             pd_volume_result *result, pd_error *error) {
    const pd_runner *polytopes_own = task->polytope->runner;
    pd_volume_race self = {.arena = arena, .task = task};
    pd_begin_race(&self.race, task->backend->runner);
    self.race.ends_at = task->race_ends_at > 0 ? task->race_ends_at : INFINITY;
    PD_TRY(enter(&self, error));
    result->setup_ended = pd_seconds();
    result->has_cells = true;

    task->backend->runner = task->polytope->runner = &self.race.runner;
    pd_status status = pd_run_race(&self.race, error);
    task->backend->runner = self.race.outer;
    task->polytope->runner = polytopes_own;
    if (status == PD_OK)
        conclude(self.race.winner, result);
    if (status == PD_INCOMPLETE)
        take_best_bound(&self.race, result);
    result->is_out_of_time = status == PD_INCOMPLETE && !self.race.was_stopped;
    return status;
}
