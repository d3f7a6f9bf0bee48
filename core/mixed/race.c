/* Both add up the same volume, depth first, so the one that finds it at the higher rate leads. */
#include "core/mixed/race.h"

#include "core/base/vector.h"

#include <math.h>

static void clear_racer(void *racer) {
    pd_mixed_racer *self = racer;
    pd_tally_clear(&self->tally);
    pd_array_clear(&self->cells);
    pd_integers_clear(&self->volumes);
}

static pd_status run(pd_racer *racer, pd_error *error) {
    pd_mixed_racer *self = (pd_mixed_racer *)racer;
    const pd_runner *runner = &racer->race->runner;
    PD_TRY(self->plan(self->arena, runner, self->problem, &self->search, &self->tally, error));
    self->search.sink = self;
    self->search.commit = self->commit;
    return runner->run(runner, &self->search, &self->tally, error);
}

static double found_by(const pd_racer *racer) {
    return pd_to_bounded_double(pd_constant_of(&((const pd_mixed_racer *)racer)->tally.sum));
}

static double outlook(const pd_racer *racer) {
    const double without_a_cell = 2;
    pd_racer *const *both = racer->race->racers;
    double own = found_by(racer), most = fmax(found_by(both[0]), found_by(both[1]));
    bool is_favourite = most == 0 && racer == both[0];
    return racer->spent * (own > 0 ? most / own : is_favourite ? 1 : without_a_cell);
}

pd_status pd_race_mixed_methods(pd_arena *arena, const pd_runner *runner,
                                const pd_mixed_problem *merged, const pd_mixed_problem *plain,
                                pd_status (*commit)(void *, const pd_outcome *, pd_error *),
                                pd_mixed_racer **best, pd_error *error) {
    pd_mixed_racer *both = *best = PD_OWNED(arena, pd_mixed_racer, 2, clear_racer);
    PD_ARENA_OK(arena, error);
    bool tree_is_first = pd_tree_looks_faster(merged);
    both[!tree_is_first] =
        (pd_mixed_racer){{run, outlook}, arena, "tree", pd_mixed_tree, merged, .commit = commit};
    both[tree_is_first] = (pd_mixed_racer){{run, outlook},    arena, "homotopy",
                                           pd_mixed_homotopy, plain, .commit = commit};

    pd_race race;
    pd_begin_race(&race, runner);
    pd_enter_race(&race, &both[0].racer);
    pd_enter_race(&race, &both[1].racer);
    pd_status status = pd_run_race(&race, error);
    *best += race.winner ? race.winner == &both[1].racer
                         : found_by(&both[1].racer) > found_by(&both[0].racer);
    return status;
}
