/* Single random probes miss the few deep branches that hold most of these trees. A probe here keeps
 * a population on each level and weights it for those it drops, which is still unbiased. */
#include "core/search/estimate.h"

#include "core/base/random.h"

#include <math.h>

enum { PROBES = 24, WEIGHT_BITS = 40 };

typedef struct {
    pd_worker *worker;
    const int32_t *root;
    size_t width;
    pd_random random;
    pd_words *level, *next;
    pd_outcome *outcome;
    fmpz *scaled;
    double visits, cells;
} sampler;

void pd_estimate_clear(void *estimate) {
    pd_estimate *self = estimate;
    fmpz_clear(&self->sum);
    fmpz_clear(&self->standard_error);
}

/* Sets `sum` to one estimate, times 2^WEIGHT_BITS. */
static pd_status probe(sampler *self, size_t population, fmpz_t sum, pd_error *error) {
    pd_tally *tally = &self->outcome->tally;
    fmpz_zero(sum);
    self->next->count = 0;
    PD_ALLOCATED(PD_APPEND(self->next, self->root, self->width), error);
    for (double weight = 1; self->next->count;) {
        pd_words level = *self->next;
        *self->next = (pd_words){self->level->items, 0, self->level->capacity};
        *self->level = level;
        size_t count = level.count / self->width, kept = FLINT_MIN(count, population);
        double stride = (double)count / (double)kept, offset = pd_random_real(&self->random);
        weight *= stride;
        fmpz_set_d(self->scaled, ldexp(weight, WEIGHT_BITS));
        for (size_t k = 0; k < kept; k++) {
            size_t chosen = FLINT_MIN(count - 1, (size_t)(((double)k + offset) * stride));
            pd_outcome_reset(self->outcome);
            PD_ALLOCATED(PD_APPEND(&tally->jobs, level.items + chosen * self->width, self->width), error);
            PD_TRY(self->worker->run(self->worker, 1, self->outcome, error));
            PD_ALLOCATED(PD_APPEND(self->next, tally->jobs.items, tally->jobs.count), error);
            fmpz_addmul(sum, self->scaled, &tally->sum);
        }
        self->visits += (double)kept;
        self->cells += weight * (double)kept;
    }
    return PD_OK;
}

static pd_status sample(pd_arena *arena, sampler self, double visits, pd_estimate *estimate, pd_error *error) {
    self.level = PD_NEW_ARRAY(arena, pd_words);
    self.next = PD_NEW_ARRAY(arena, pd_words);
    self.outcome = PD_OWNED(arena, pd_outcome, 1, pd_outcome_clear);
    self.scaled = pd_arena_integers(arena, 2);
    PD_ARENA_OK(arena, error);
    fmpz *one = self.scaled + 1, *sum = &estimate->sum, *squares = &estimate->standard_error;
    size_t population = 4;
    do { /* find the population that the visits pay for */
        population *= 2;
        self.visits = 0;
        PD_TRY(probe(&self, population, one, error));
    } while (self.visits * PROBES * 1.5 < visits && (double)population < visits);
    self.cells = 0;
    for (int k = 0; k < PROBES; k++) {
        PD_TRY(probe(&self, population, one, error));
        fmpz_add(sum, sum, one);
        fmpz_addmul(squares, one, one);
    }
    estimate->cells = self.cells / PROBES;
    fmpz_mul_ui(squares, squares, PROBES);
    fmpz_submul(squares, sum, sum);
    fmpz_fdiv_q_ui(squares, squares, (ulong)PROBES * PROBES * (PROBES - 1));
    fmpz_sqrt(squares, squares);
    fmpz_fdiv_q_ui(sum, sum, PROBES);
    return PD_OK;
}

pd_status pd_estimate_tree(pd_worker *worker, const int32_t *root, int width, uint64_t seed, double visits, pd_estimate *estimate, pd_error *error) {
    sampler self = {.worker = worker, .root = root, .width = (size_t)width, .random = {seed}};
    pd_arena arena = {0};
    pd_status status = sample(&arena, self, visits, estimate, error);
    pd_arena_clear(&arena);
    fmpz_fdiv_q_2exp(&estimate->sum, &estimate->sum, WEIGHT_BITS);
    fmpz_cdiv_q_2exp(&estimate->standard_error, &estimate->standard_error, WEIGHT_BITS);
    return status;
}
