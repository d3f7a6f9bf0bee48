/* `signed`: Lawrence's formula, over the cells that the walk finds in the dual.
 *
 * If L clears the slacks of all vertices, and the normals generate a lattice of index I, then
 * I L^d times the volume is a whole number. A short probe guesses L, and a pass over all cells
 * adds modulo enough primes for that. It also finds the true L, and if that needs more primes, a
 * second pass adds those. Where L is very long, one pass adds fractions instead. */
#include "core/triangulation/estimate.h"
#include "core/volume/race.h"
#include "core/volume/signed/dual.h"
#include "core/volume/signed/terms.h"

#include <math.h>

extern const pd_volume_method pd_signed_method;

enum { PROBE_CELLS = 400 };

typedef struct {
    pd_racer racer;
    const pd_volume_task *task;
    const fmpz_mat_struct *inequalities;
    fmpq factor; /* from their volume to that of the polytope */
    pd_random random;
    pd_dual_sizes sizes;
    pd_configuration *configuration; /* NULL until it is set up */
    pd_size_forecast forecast;
    pd_search walk;
    pd_sliced_search pass;
    pd_term_plan plan;
    pd_terms *terms; /* for each thread */
    double cell_cost, walked;

    fmpz denominator; /* L, so far */
    slong slack_bits;
    fmpz residue, product; /* the volume, modulo the primes so far */
    fmpq volume;
} signed_racer;

static void clear_racer(void *racer) {
    signed_racer *self = racer;
    fmpz_clear(&self->denominator);
    fmpz_clear(&self->residue);
    fmpz_clear(&self->product);
    fmpq_clear(&self->volume);
    fmpq_clear(&self->factor);
}

typedef struct {
    pd_worker worker, *walker;
    pd_terms *terms;
} observed_walker;

static pd_status run_observed(pd_worker *worker, uint64_t budget, pd_outcome *outcome,
                              pd_error *error) {
    observed_walker *self = (observed_walker *)worker;
    outcome->observer = &self->terms->observer;
    return self->walker->run(self->walker, budget, outcome, error);
}

static pd_status create_worker(void *context, int index, pd_arena *arena, pd_worker **worker,
                               pd_error *error) {
    const signed_racer *racer = context;
    observed_walker *self = PD_NEW(arena, observed_walker, 1);
    PD_ARENA_OK(arena, error);
    *self = (observed_walker){.worker = {.run = run_observed}, .terms = racer->terms + index};
    *worker = &self->worker;
    return racer->walk.create_worker(racer->walk.context, index, arena, &self->walker, error);
}

static double expect_cells(void *context, double steps) {
    (void)steps;
    return ((const signed_racer *)context)->forecast.cells;
}

static int thread_count(const signed_racer *self) {
    return self->task->backend->runner->threads;
}

static bool is_probing(const signed_racer *self) {
    return !self->plan.primes && !self->plan.in_fractions;
}

static pd_status begin_pass(signed_racer *self, pd_error *error) {
    pd_tally *tally = &self->pass.outcome->tally;
    pd_tally_zero(tally);
    tally->jobs.count = 0;
    for (int thread = 0; thread < thread_count(self); thread++)
        pd_begin_terms(self->terms + thread, &self->plan);

    double dimension = self->plan.dimension;
    self->cell_cost =
        self->task->backend->cell_cost(self->configuration, 0) + 30 * dimension +
        (self->plan.in_fractions ? 1e4 * dimension : self->plan.primes * (20 + dimension));
    return pd_push_first_cell(self->configuration, &tally->jobs, error);
}

static pd_status set_up(signed_racer *self, pd_error *error) {
    pd_backend *backend = self->task->backend;
    pd_arena *arena = self->pass.arena;
    pd_configuration *configuration = PD_NEW(arena, pd_configuration, 1);
    PD_ARENA_OK(arena, error);
    PD_TRY(pd_configure_dual(arena, backend->runner, self->inequalities, &self->random,
                             &self->sizes, configuration, error));
    PD_TRY(backend->plan_walk(backend, arena, configuration, false, &self->walk, error));
    self->forecast.configuration = self->configuration = configuration;
    self->pass.own_worker = NULL;
    self->pass.search = (pd_search){.unit = "cells",
                                    .job_width = configuration->root.size,
                                    .context = self,
                                    .create_worker = create_worker,
                                    .expect = expect_cells};

    self->plan.dimension = configuration->root.size;
    self->plan.rows = configuration->root.rows;
    self->plan.offsets = configuration->observed.heights;
    self->plan.primes = 0;
    self->plan.in_fractions = false;
    fmpz_zero(&self->residue);
    fmpz_one(&self->product);
    return begin_pass(self, error);
}

/* The polytope lies in a box of slacks, whose normals have a determinant of at least I. */
static double bits_needed(const signed_racer *self) {
    double dimension = self->plan.dimension;
    return dimension * (fmpz_dlog(&self->denominator) / M_LN2 + (double)self->slack_bits +
                        log2(dimension)) +
           3;
}

static pd_status plan_pass(signed_racer *self, pd_error *error) {
    const pd_tally *tally = &self->pass.outcome->tally;
    /* A prime costs a fiftieth of a second pass, so the vertices that are still unseen get room. */
    double margin = tally->jobs.count ? 1.5 : 1;
    double primes = ceil((margin * bits_needed(self) + 1 - (double)fmpz_bits(&self->product)) /
                         PD_MODULUS_BITS);
    self->plan.in_fractions = primes > PD_MOST_PRIMES;
    pd_plan_primes(&self->plan, self->plan.in_fractions ? 0 : (int)primes);
    return begin_pass(self, error);
}

/* Takes in what the workers saw. False if the lifting or the vector has to be drawn again. */
static bool gather(signed_racer *self) {
    bool is_outside = false, has_pole = false;
    for (const pd_terms *terms = self->terms; terms < self->terms + thread_count(self); terms++) {
        is_outside |= terms->is_outside;
        has_pole |= terms->has_pole;
    }
    self->sizes.offset_bits *= is_outside ? 2 : 1;
    self->sizes.weight_bits += has_pole ? 6 : 0;
    return !is_outside && !has_pole;
}

static bool add_residues(signed_racer *self) {
    for (int prime = 0; prime < self->plan.primes; prime++) {
        uint64_t residue;
        if (!pd_residue_of_terms(self->terms, thread_count(self), prime, &residue))
            return false;
        pd_mod_lift(&self->residue, &self->product, residue, self->plan.moduli[prime]);
    }
    return true;
}

static void recover_volume(signed_racer *self) {
    fmpz_t numerator = {0}, denominator = {0};
    fmpz_pow_ui(denominator, &self->denominator, (ulong)self->plan.dimension);
    fmpz_mul(denominator, denominator, self->configuration->index);
    fmpz_mul(numerator, denominator, &self->residue);
    fmpz_mod(numerator, numerator, &self->product);
    assert((double)fmpz_bits(numerator) < bits_needed(self));
    fmpq_set_fmpz_frac(&self->volume, numerator, denominator);
    fmpz_clear(numerator);
    fmpz_clear(denominator);
}

static pd_status end_pass(signed_racer *self, pd_error *error) {
    for (pd_terms *terms = self->terms; terms < self->terms + thread_count(self); terms++) {
        fmpz_lcm(&self->denominator, &self->denominator, &terms->denominator);
        self->slack_bits = FLINT_MAX(self->slack_bits, terms->slack_bits);
        if (self->plan.in_fractions)
            pd_add_fraction_sum(&self->volume, &terms->fractions);
    }
    if (!add_residues(self)) {
        self->plan.primes = 0;
        self->plan.in_fractions = true;
        return begin_pass(self, error);
    }

    if (!self->plan.in_fractions && (double)fmpz_bits(&self->product) - 1 < bits_needed(self))
        return plan_pass(self, error);
    if (!self->plan.in_fractions)
        recover_volume(self);
    assert(fmpq_sgn(&self->volume) > 0);
    self->racer.is_done = true;
    return PD_OK;
}

static double cost_of_setup(const signed_racer *self) {
    const fmpz_mat_struct *rows = self->inequalities;
    double width = (double)pd_column_count(rows);
    return 10 * (double)pd_row_count(rows) * width * width;
}

static double outlook(const pd_racer *racer, double cells) {
    (void)cells; /* those are of the polytope, and not of its dual */
    const signed_racer *self = (const signed_racer *)racer;
    if (!self->configuration)
        return cost_of_setup(self);
    double done = (double)self->pass.outcome->tally.cells;
    return fmax(done, self->forecast.cells - done) * self->cell_cost;
}

static pd_status advance(pd_racer *racer, double budget, pd_error *error) {
    signed_racer *self = (signed_racer *)racer;
    const pd_runner *runner = self->task->backend->runner;
    const pd_tally *tally = &self->pass.outcome->tally;
    if (!self->configuration) {
        racer->spent = cost_of_setup(self);
        return set_up(self, error);
    }
    if (pd_forecast_is_due(&self->forecast, self->walked))
        return pd_renew_forecast(runner, &self->forecast, error);

    /* Turns stay short while a better forecast may still show that it has lost. */
    budget =
        fmin(budget, is_probing(self) ? PROBE_CELLS * self->cell_cost : self->walked / 2 + 1e6);
    PD_TRY(pd_run_slice(runner, &self->pass, budget, self->cell_cost, error));
    racer->spent += budget;
    self->walked += budget;
    if (!gather(self))
        return set_up(self, error);
    bool goes_on = tally->jobs.count && !(is_probing(self) && tally->cells >= PROBE_CELLS);
    return goes_on ? PD_OK : end_pass(self, error);
}

/* The terms cancel, so a part of their sum bounds nothing. */
static void conclude(pd_racer *racer, pd_volume_result *result) {
    const signed_racer *self = (signed_racer *)racer;
    if (!racer->is_done)
        return;
    fmpq_mul(&result->volume, &self->volume, &self->factor);
    fmpz_set_ui(&result->cells, self->pass.outcome->tally.cells);
}

static pd_status enter(pd_arena *arena, const pd_volume_task *task, pd_racers *racers,
                       pd_error *error) {
    signed_racer *self = PD_OWNED(arena, signed_racer, 1, clear_racer);
    pd_terms *terms = PD_OWNED(arena, pd_terms, task->backend->runner->threads, pd_terms_clear);
    pd_outcome *outcome = PD_OWNED(arena, pd_outcome, 1, pd_outcome_clear);
    PD_ARENA_OK(arena, error);
    self->racer = (pd_racer){
        .method = &pd_signed_method, .outlook = outlook, .advance = advance, .conclude = conclude};
    self->task = task;
    self->random = (pd_random){task->seed};
    self->pass = (pd_sliced_search){.arena = arena, .outcome = outcome};
    self->terms = terms;
    fmpz_one(&self->denominator);
    fmpq_init(&self->volume);
    PD_TRY(pd_find_inequalities(task->polytope, &self->inequalities, &self->factor, error));
    PD_ALLOCATED(PD_PUSH(racers, &self->racer), error);
    return PD_OK;
}

static pd_status run(pd_arena *arena, const pd_volume_task *task, pd_volume_result *result,
                     pd_error *error) {
    pd_racers *racers = PD_NEW_ARRAY(arena, pd_racers);
    PD_ARENA_OK(arena, error);
    result->has_cells = result->has_lower_bound = true;
    if (task->polytope->dimension <= 0) {
        fmpz_set_ui(&result->cells, task->polytope->dimension == 0);
        fmpq_set_ui(&result->volume, task->polytope->dimension == 0, 1);
        return PD_OK;
    }
    PD_TRY(enter(arena, task, racers, error));
    return pd_race(racers, task, result, error);
}

const pd_volume_method pd_signed_method = {.name = "signed",
                                           .abilities = PD_ANY_POLYTOPE | PD_TAKES_INEQUALITIES,
                                           .run = run,
                                           .enter = enter};
