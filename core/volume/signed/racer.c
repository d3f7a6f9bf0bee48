/* Lawrence's formula, over the cells that the walk finds in the dual.
 *
 * If L clears the slacks of all vertices, and the normals generate a lattice of index I, then
 * I L^d times the volume is a whole number. A short probe guesses L, and a pass over all cells
 * adds modulo enough primes for that. It also finds the true L, and if that needs more primes, a
 * second pass adds those. Where L is very long, one pass adds fractions instead, or balls
 * if a precision will do. */
#include "core/volume/signed/racer.h"

#include "core/triangulation/estimate.h"
#include "core/volume/signed/dual.h"
#include "core/volume/signed/terms.h"

#include <math.h>

enum { PROBE_CELLS = 400 };

typedef struct {
    pd_volume_racer base;
    const pd_volume_task *task;
    const fmpz_mat_struct *inequalities;
    fmpq factor; /* from their volume to that of the polytope */
    pd_random random;
    pd_dual_sizes sizes;
    pd_configuration *configuration;
    pd_size_forecast forecast;
    pd_search walk;
    pd_tally tally; /* of this pass */
    pd_term_plan plan;
    pd_terms *terms;       /* for each thread */
    atomic_bool is_spoilt; /* the lifting or the vector has to be drawn again */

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
    pd_tally_clear(&self->tally);
}

typedef struct {
    pd_worker worker, *walker;
    pd_terms *terms;
    atomic_bool *is_spoilt;
} observed_walker;

static pd_status run_observed(pd_worker *worker, uint64_t budget, pd_outcome *outcome,
                              pd_error *error) {
    observed_walker *self = (observed_walker *)worker;
    outcome->observer = &self->terms->observer;
    PD_TRY(self->walker->run(self->walker, budget, outcome, error));
    if (self->terms->is_outside || self->terms->has_pole)
        *self->is_spoilt = true;
    if (*self->is_spoilt)
        outcome->tally.jobs.count = 0;
    return PD_OK;
}

static pd_status create_worker(void *context, int index, pd_arena *arena, pd_worker **worker,
                               pd_error *error) {
    signed_racer *racer = context;
    observed_walker *self = PD_NEW(arena, observed_walker, 1);
    PD_ARENA_OK(arena, error);
    *self = (observed_walker){.worker = {.run = run_observed},
                              .terms = racer->terms + index,
                              .is_spoilt = &racer->is_spoilt};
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

static pd_status run_pass(signed_racer *self, pd_error *error) {
    pd_search search = {.unit = "cells",
                        .job_width = self->configuration->root.size,
                        .step_limit = is_probing(self) ? PROBE_CELLS : 0,
                        .context = self,
                        .create_worker = create_worker,
                        .expect = expect_cells};
    pd_tally_zero(&self->tally);
    self->tally.jobs.count = 0;
    self->is_spoilt = false;
    for (int thread = 0; thread < thread_count(self); thread++)
        pd_begin_terms(self->terms + thread, &self->plan);
    PD_TRY(pd_push_first_cell(self->configuration, &self->tally.jobs, error));
    pd_begin_forecast(&self->base.racer, self->configuration, &self->forecast);
    const pd_runner *runner = self->task->backend->runner;
    return runner->run(runner, &search, &self->tally, error);
}

static pd_status set_up(signed_racer *self, pd_error *error) {
    pd_backend *backend = self->task->backend;
    pd_arena *arena = pd_race_of(&self->base)->arena;
    pd_configuration *configuration = self->configuration = PD_NEW(arena, pd_configuration, 1);
    PD_ARENA_OK(arena, error);
    PD_TRY(pd_configure_dual(arena, backend->runner, self->inequalities, &self->random,
                             &self->sizes, configuration, error));
    PD_TRY(backend->plan_walk(backend, arena, configuration, false, &self->walk, error));

    self->plan.dimension = configuration->root.size;
    self->plan.rows = configuration->root.rows;
    self->plan.offsets = configuration->observed.heights;
    self->plan.primes = 0;
    self->plan.in_fractions = false;
    fmpz_zero(&self->residue);
    fmpz_one(&self->product);
    return PD_OK;
}

/* The polytope lies in a box of slacks, whose normals have a determinant of at least I. */
static double bits_needed(const signed_racer *self) {
    double dimension = self->plan.dimension;
    return dimension * (fmpz_dlog(&self->denominator) / M_LN2 + (double)self->slack_bits +
                        log2(dimension)) +
           3;
}

static void plan_pass(signed_racer *self) {
    /* A prime costs a fiftieth of a second pass, so the vertices that are still unseen get room. */
    double margin = self->tally.jobs.count ? 1.5 : 1;
    double primes = ceil((margin * bits_needed(self) + 1 - (double)fmpz_bits(&self->product)) /
                         PD_MODULUS_BITS);
    self->plan.in_fractions = primes > PD_MOST_PRIMES;
    if (self->plan.in_fractions && self->tally.jobs.count)
        pd_offer_digits(pd_race_of(&self->base), bits_needed(self));
    pd_plan_primes(&self->plan, self->plan.in_fractions ? 0 : (int)primes);
}

static pd_status draw_again(signed_racer *self, pd_error *error) {
    bool is_outside = false, has_pole = false;
    for (const pd_terms *terms = self->terms; terms < self->terms + thread_count(self); terms++) {
        is_outside |= terms->is_outside;
        has_pole |= terms->has_pole;
    }
    self->sizes.offset_bits *= is_outside ? 2 : 1;
    self->sizes.weight_bits += has_pole ? 6 : 0;
    return set_up(self, error);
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

/* False if the terms cancelled too many bits. */
static bool add_fractions(signed_racer *self) {
    for (int thread = 1; thread < thread_count(self); thread++)
        pd_merge_fraction_sums(&self->terms->fractions, &self->terms[thread].fractions);
    slong proven = pd_value_of_fraction_sum(&self->terms->fractions, &self->volume);
    if (proven >= self->task->precision)
        return true;
    self->plan.precision = pd_next_precision(self->plan.precision, proven, self->task->precision);
    return false;
}

/* Sets the volume, or else plans another pass and returns false. */
static bool end_pass(signed_racer *self) {
    for (pd_terms *terms = self->terms; terms < self->terms + thread_count(self); terms++) {
        fmpz_lcm(&self->denominator, &self->denominator, &terms->denominator);
        self->slack_bits = FLINT_MAX(self->slack_bits, terms->slack_bits);
    }
    if (self->plan.in_fractions)
        return add_fractions(self);
    if (!add_residues(self)) {
        self->plan.primes = 0;
        self->plan.in_fractions = true;
        return false;
    }
    if ((double)fmpz_bits(&self->product) - 1 < bits_needed(self)) {
        plan_pass(self);
        return false;
    }
    recover_volume(self);
    return true;
}

static pd_status run(pd_racer *racer, pd_error *error) {
    signed_racer *self = (signed_racer *)racer;
    PD_TRY(pd_find_inequalities(self->task->polytope, &self->inequalities, &self->factor, error));
    PD_TRY(set_up(self, error));
    for (;;) {
        PD_TRY(run_pass(self, error));
        if (self->is_spoilt)
            PD_TRY(draw_again(self, error));
        else if (end_pass(self))
            break;
    }
    assert(fmpq_sgn(&self->volume) > 0);
    return PD_OK;
}

static pd_status reconsider(pd_racer *racer, pd_error *error) {
    signed_racer *self = (signed_racer *)racer;
    PD_TRY(pd_reconsider_forecast(racer, &self->forecast, error));
    pd_race_of(&self->base)->dual_cells = self->forecast.cells;
    return PD_OK;
}

/* The cells of the rivals are those of the polytope, and say nothing of its dual. */
static double outlook(const pd_racer *racer) {
    const double in_set_up = 10; /* a long one is the sign of many inequalities */
    const signed_racer *self = (const signed_racer *)racer;
    if (!self->tally.steps)
        return in_set_up * racer->spent;
    return pd_seconds_to_walk(racer, &self->forecast, (double)self->tally.steps, 0);
}

/* The terms cancel, so a part of their sum bounds nothing. */
static void conclude(pd_volume_racer *racer, pd_volume_result *result) {
    const signed_racer *self = (signed_racer *)racer;
    if (!pd_has_won(&racer->racer))
        return;
    fmpq_mul(&result->volume, &self->volume, &self->factor);
    fmpz_set_ui(&result->cells, self->tally.cells);
}

pd_status pd_enter_signed(pd_volume_race *race, pd_error *error) {
    signed_racer *self = PD_OWNED(race->arena, signed_racer, 1, clear_racer);
    pd_terms *terms = PD_OWNED(race->arena, pd_terms, race->race.runner.threads, pd_terms_clear);
    PD_ARENA_OK(race->arena, error);
    self->base = (pd_volume_racer){{run, outlook, reconsider}, &pd_signed_method, NULL, conclude};
    self->task = race->task;
    self->random = (pd_random){race->task->seed};
    self->terms = terms;
    self->plan.precision = race->task->precision ? race->task->precision + PD_CANCELLED_BITS : 0;
    fmpz_one(&self->denominator);
    fmpq_init(&self->volume);
    pd_enter_race(&race->race, &self->base.racer);
    return PD_OK;
}
