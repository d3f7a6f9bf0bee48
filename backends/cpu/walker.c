/* Picks the instruction set, and moves subtrees between the tiers. */
#include "backends/cpu/walker.h"

#include "backends/cpu/tier.h"
#include "core/base/machine.h"

#include <math.h>

enum { TIERS = 7 };

#define TIER_LIST(isa)                                                                             \
    {                                                                                              \
        &PD_TIER_NAME(isa, 8), &PD_TIER_NAME(isa, 32), &PD_TIER_NAME(isa, 50),                     \
            &PD_TIER_NAME(isa, 64), &PD_TIER_NAME(isa, 128), &PD_TIER_NAME(isa, 256),              \
            &PD_TIER_NAME(isa, 0)                                                                  \
    }

static const pd_tier *const tiers[PD_VECTORS_AVX512 + 1][TIERS] = {
    [PD_VECTORS_PORTABLE] = TIER_LIST(portable),
#ifdef PD_X86_VECTORS
    [PD_VECTORS_AVX2] = TIER_LIST(avx2),
    [PD_VECTORS_AVX512] = TIER_LIST(avx512),
#endif
};

static int best_vectors(void) {
#ifdef PD_X86_VECTORS
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
        __builtin_cpu_supports("bmi2"))
        return __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
                       __builtin_cpu_supports("avx512vl")
                   ? PD_VECTORS_AVX512
                   : PD_VECTORS_AVX2;
#endif
    return PD_VECTORS_PORTABLE;
}

pd_status pd_choose_vectors(int *vectors, pd_error *error) {
    if (*vectors > best_vectors())
        return PD_FAIL(error, PD_FAILED, "this processor, or this build, has no %s",
                       *vectors == PD_VECTORS_AVX2 ? "AVX2" : "AVX-512");
    if (*vectors == PD_VECTORS_AUTO)
        *vectors = best_vectors();
    return PD_OK;
}

typedef struct {
    const pd_tier *const *tiers;
    bool created[TIERS];
    void *states[TIERS]; /* NULL where even the first cell does not fit */
    double least_cost;   /* the seconds of its best turn in the trial */
} instruction_set;

/* Whether AVX-512 beats AVX2 depends on the processor and on the shape. So at first they take
 * turns. AVX-512 can lower the clock for a few milliseconds after it, so AVX2 begins, and a turn is
 * longer than that. */
enum { TURNS = 7, CELLS_IN_A_TURN = 25000 };

typedef struct {
    pd_worker worker;
    pd_arena *arena;
    const pd_configuration *configuration;
    instruction_set sets[2], *set;
    bool recording;
    int32_t *cell;
    int floor;                    /* the first tier to try */
    uint64_t misses, floor_steps; /* since the floor was last judged */

    int turns_left;
    uint64_t turn_steps;
    double turn_seconds;
} cpu_walker;

/* A miss costs as much as dozens of cells, so a tier that misses often is given up. */
static void judge_floor(cpu_walker *self) {
    enum { WINDOW = 64, CELLS_PER_MISS = 150 };
    if (self->set->states[self->floor] && ++self->misses < WINDOW)
        return;
    self->floor +=
        !self->set->states[self->floor] || self->floor_steps < (uint64_t)WINDOW * CELLS_PER_MISS;
    self->misses = self->floor_steps = 0;
}

static pd_status walk_job(cpu_walker *self, uint64_t budget, pd_outcome *outcome, pd_error *error) {
    enum { EXCURSION = 16 }; /* cells, before a wider tier hands its subtree back */
    uint64_t before = outcome->tally.steps;
    for (int tier = self->floor; tier < TIERS; tier++) {
        if (!self->set->created[tier])
            self->set->states[tier] =
                self->set->tiers[tier]->create(self->arena, self->configuration, self->recording);
        self->set->created[tier] = true;
        PD_ARENA_OK(self->arena, error);
        uint64_t limit = tier == self->floor ? budget : FLINT_MIN(budget, before + EXCURSION);
        pd_walk_end end =
            self->set->states[tier]
                ? self->set->tiers[tier]->walk(self->set->states[tier], self->cell, limit, outcome)
                : PD_TOO_NARROW;
        self->floor_steps += tier == self->floor ? outcome->tally.steps - before : 0;
        if (end != PD_TOO_NARROW)
            return end == PD_WALKED ? PD_OK : PD_NO_MEMORY(error);
        if (tier == self->floor && tier + 1 < TIERS)
            judge_floor(self);
    }
    return PD_FAIL(error, PD_FAILED, "a job names points that are not a cell");
}

static void end_turn(cpu_walker *self) {
    instruction_set *other = self->sets + (self->set == self->sets);
    self->set->least_cost = fmin(self->set->least_cost, self->turn_seconds);
    self->turn_steps = 0;
    self->turn_seconds = 0;
    if (--self->turns_left > 0 || other->least_cost < self->set->least_cost)
        self->set = other;
}

static pd_status walk_in_trial(cpu_walker *self, uint64_t budget, pd_outcome *outcome,
                               pd_error *error) {
    uint64_t before = outcome->tally.steps;
    double start = pd_seconds();
    PD_TRY(walk_job(self, FLINT_MIN(budget, before + CELLS_IN_A_TURN - self->turn_steps), outcome,
                    error));
    self->turn_seconds += pd_seconds() - start;
    self->turn_steps += outcome->tally.steps - before;
    if (self->turn_steps >= CELLS_IN_A_TURN)
        end_turn(self);
    return PD_OK;
}

static pd_status run(pd_worker *worker, uint64_t budget, pd_outcome *outcome, pd_error *error) {
    cpu_walker *self = (cpu_walker *)worker;
    while (pd_next_job(outcome, budget, self->configuration->root.size, self->cell))
        PD_TRY(self->turns_left ? walk_in_trial(self, budget, outcome, error)
                                : walk_job(self, budget, outcome, error));
    return PD_OK;
}

pd_status pd_create_cpu_walker(pd_arena *arena, const pd_configuration *configuration,
                               pd_cpu_tuning tuning, bool recording, pd_worker **worker,
                               pd_error *error) {
    cpu_walker *self = PD_NEW(arena, cpu_walker, 1);
    int32_t *cell = PD_NEW(arena, int32_t, configuration->root.size);
    PD_ARENA_OK(arena, error);
    bool has_trial = tuning.may_narrow && tuning.vectors == PD_VECTORS_AVX512;
    *self = (cpu_walker){.worker = {.run = run},
                         .arena = arena,
                         .configuration = configuration,
                         .sets = {{tiers[tuning.vectors], .least_cost = INFINITY},
                                  {tiers[PD_VECTORS_AVX2], .least_cost = INFINITY}},
                         .set = self->sets + has_trial,
                         .turns_left = has_trial ? TURNS : 0,
                         .recording = recording,
                         .cell = cell,
                         .floor = tuning.first_tier};
    *worker = &self->worker;
    return PD_OK;
}
