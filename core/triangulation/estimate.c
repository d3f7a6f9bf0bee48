/* Probes of the walk's own tree miss the few deep branches that hold most of it. These follow every
 * step away from q instead: a cell is reached across each facet where q is negative, so dividing by
 * the number of those counts it once, and the estimate is unbiased. A population of probes is
 * redrawn by weight at each step, which keeps the variance small. */
#include "core/triangulation/estimate.h"

#include "core/base/random.h"
#include "core/base/vector.h"

#include <math.h>

enum { ROUNDS = 8, WEIGHT_BITS = 40, MOST_POPULATION_BYTES = 16 << 20 };

typedef struct {
    pd_dictionary cell;
    fmpz *q;
    double weight;
    double promise; /* favours cells with many ways on; what they count is divided by it again */
    int copies;
} probe;

typedef struct {
    const pd_runner *runner;
    const pd_configuration *configuration;
    pd_random random;
    pd_ties ties;
    probe *probes;
    int *exits;
    fmpz *row, *scalars;
    double steps, cells;
    double *forecast; /* optional: is kept at least at the cells so far, up to the most */
    double most_believed;
} sampler;

void pd_estimate_clear(void *estimate) {
    pd_estimate *self = estimate;
    fmpz_clear(&self->volume);
    fmpz_clear(&self->standard_error);
}

static bool has_neighbour(const pd_dictionary *cell, int column) {
    int row = 0;
    while (row < cell->rows && pd_sign(pd_column(cell, column) + row) >= 0)
        row++;
    return row < cell->rows;
}

static void step(sampler *self, probe *walker) {
    pd_dictionary *cell = &walker->cell;
    int exits = 0, entrances = 0;
    for (int k = 0; k < cell->size; k++)
        if (pd_sign(walker->q + k) > 0 && has_neighbour(cell, k))
            self->exits[exits++] = k;
    walker->weight = exits;
    if (!exits)
        return;

    int column = self->exits[pd_random_below(&self->random, (uint64_t)exits)];
    int row = pd_entering_row(cell, &self->ties, column);
    pd_dictionary_view(cell).get_row(cell, row, self->row);
    fmpz_neg(self->scalars, self->row + column);
    fmpz_set(self->scalars + 1, walker->q + column);
    pd_combine(walker->q, self->scalars, walker->q, self->scalars + 1, self->row, cell->determinant,
               cell->size);
    fmpz_neg(walker->q + column, self->scalars + 1);
    pd_dictionary_pivot(cell, column, row);
    for (int k = 0; k < cell->size; k++)
        entrances += pd_sign(walker->q + k) < 0;

    double promise = pow((1.0 + cell->size - entrances) / (1 + cell->size), 3);
    walker->weight *= promise / walker->promise / entrances;
    walker->promise = promise;
    self->steps++;
}

static void redraw(sampler *self, int count, double mean) {
    double offset = pd_random_real(&self->random);
    for (probe *each = self->probes; each < self->probes + count; each++) {
        offset += each->weight / mean;
        offset -= each->copies = (int)offset;
    }

    for (probe *source = self->probes, *free_place = self->probes; source < self->probes + count;
         source++)
        for (; source->copies > 1; source->copies--) {
            while (free_place < self->probes + count && free_place->copies)
                free_place++;
            if (free_place == self->probes + count)
                return;
            pd_dictionary_copy(&free_place->cell, &source->cell);
            pd_copy(free_place->q, source->q, source->cell.size);
            free_place->promise = source->promise;
            free_place->copies = 1;
        }
}

/* Sets `sum` to one estimate, times 2^WEIGHT_BITS. */
static pd_status run_round(sampler *self, int count, fmpz_t sum, pd_error *error) {
    const pd_dictionary *root = &self->configuration->root;
    for (probe *each = self->probes; each < self->probes + count; each++) {
        pd_dictionary_copy(&each->cell, root);
        each->promise = 1;
        for (int k = 0; k < root->size; k++)
            fmpz_mul_si(each->q + k, root->determinant,
                        self->configuration->labels.weight[root->basis[k]]);
    }

    fmpz_mul_2exp(sum, root->determinant, WEIGHT_BITS);
    self->cells += 1;
    for (double level = 1;
         level > 0 && level < 1e250;) { /* the cells that the population stands for */
        double mean = 0;
        for (probe *each = self->probes; each < self->probes + count; each++) {
            step(self, each);
            mean += each->weight / count;
            double cells = level * each->weight / each->promise / count;
            self->cells += cells;
            fmpz_set_d(self->scalars, ldexp(cells, WEIGHT_BITS));
            fmpz_addmul(sum, self->scalars, each->cell.determinant);
        }
        if (self->forecast)
            *self->forecast = fmax(*self->forecast, fmin(self->most_believed, self->cells));
        level *= mean;
        if (mean > 0)
            redraw(self, count, mean);
        PD_TRY(pd_check_stop(self->runner, error));
    }
    return PD_OK;
}

static double area_of(const pd_dictionary *root) {
    return (root->size + 1.0) * root->rows + 50;
}

static double cost_of_step(const pd_dictionary *root) {
    double bits = (double)pd_entry_bits(root);
    return area_of(root) * (bits <= 22 ? 5 : 60 + bits / 2);
}

/* As many probes as this many steps allow, on paths of the given length. */
static int population_for(const pd_dictionary *root, double steps, double path) {
    return (int)fmax(2, fmin(MOST_POPULATION_BYTES / (8 * area_of(root)), steps / path));
}

static pd_status populate(pd_arena *arena, sampler *self, int count, pd_error *error) {
    const pd_dictionary *root = &self->configuration->root;
    self->probes = PD_NEW(arena, probe, count);
    self->exits = PD_NEW(arena, int, root->size);
    self->row = pd_arena_integers(arena, (size_t)root->size + 1);
    self->scalars = pd_arena_integers(arena, 3);
    pd_ties_init(arena, &self->ties, &self->configuration->labels, root->size);
    for (int k = 0; !arena->failed && k < count; k++) {
        pd_dictionary_init(arena, &self->probes[k].cell, root->size, root->rows);
        self->probes[k].q = pd_arena_integers(arena, (size_t)root->size);
    }
    PD_ARENA_OK(arena, error);
    return PD_OK;
}

/* A population that is too small gives far too little, and its rounds may well agree on that. So it
 * must also have a size that grows with the length and the branching of the paths, for both of
 * which the logarithm of the cells stands. The constants are fitted; docs/degree.md has how
 * well. */
static bool is_supported(int probes, double cells, double variance_of_logarithms) {
    return probes >= fmax(60, 0.55 * pow(log(cells), 2)) && variance_of_logarithms <= 1.2;
}

static pd_status sample(pd_arena *arena, sampler *self, double effort, pd_estimate *estimate,
                        pd_error *error) {
    const pd_dictionary *root = &self->configuration->root;
    double steps = effort * 1e9 / cost_of_step(root);
    int most = population_for(root, steps / ROUNDS, 1 + root->size);
    PD_TRY(populate(arena, self, most, error));

    fmpz *one = self->scalars + 2;
    fmpz *sum = &estimate->volume;
    fmpz *squares = &estimate->standard_error;
    int pilots = FLINT_MAX(2, most / 32);
    PD_TRY(run_round(self, pilots, one, error)); /* to find how long a path is */

    int count = (int)fmax(2, fmin(most, steps / ROUNDS / (1 + self->steps / pilots)));
    double logarithms = 0, squared_logarithms = 0;
    self->cells = 0;
    for (int round = 0; round < ROUNDS; round++) {
        PD_TRY(run_round(self, count, one, error));
        logarithms += fmpz_dlog(one);
        squared_logarithms += pow(fmpz_dlog(one), 2);
        fmpz_mul(one, one, self->configuration->index);
        fmpz_add(sum, sum, one);
        fmpz_addmul(squares, one, one);
    }

    estimate->cells = self->cells / ROUNDS;
    estimate->is_supported =
        is_supported(count, estimate->cells,
                     (squared_logarithms - logarithms * logarithms / ROUNDS) / (ROUNDS - 1));
    fmpz_mul_ui(squares, squares, ROUNDS);
    fmpz_submul(squares, sum, sum);
    fmpz_fdiv_q_ui(squares, squares, (ulong)ROUNDS * ROUNDS * (ROUNDS - 1));
    fmpz_sqrt(squares, squares);
    fmpz_cdiv_q_2exp(squares, squares, WEIGHT_BITS);
    fmpz_add_ui(sum, sum, (ulong)ROUNDS << (WEIGHT_BITS - 1));
    fmpz_fdiv_q_ui(sum, sum, (ulong)ROUNDS << WEIGHT_BITS);
    return PD_OK;
}

pd_status pd_estimate_volume(const pd_runner *runner, const pd_configuration *configuration,
                             uint64_t seed, double effort, pd_estimate *estimate, pd_error *error) {
    sampler self = {.runner = runner, .configuration = configuration, .random = {~seed}};
    PD_RETURN_WITH_ARENA(arena, sample(&arena, &self, effort, estimate, error));
}

double pd_guess_cells(const pd_configuration *configuration) {
    const double most_work = 2e5;
    const double effort = 0.5;
    const pd_dictionary *root = &configuration->root;
    if ((double)root->size * root->size * root->rows >= most_work)
        return 0;

    pd_estimate estimate = {0};
    bool sampled = pd_estimate_volume(NULL, configuration, 1, effort, &estimate, NULL) == PD_OK;
    pd_estimate_clear(&estimate);
    return sampled && estimate.is_supported ? estimate.cells : 0;
}

static pd_status sample_once(pd_arena *arena, sampler *self, pd_size_forecast *forecast,
                             pd_error *error) {
    PD_TRY(populate(arena, self, forecast->probes, error));
    fmpz *volume = self->scalars + 2;
    double older = forecast->cells;
    /* One sample in some ten is far too high, so a leap counts once the next confirms it. */
    self->most_believed =
        forecast->last_sample > 0 ? fmax(4 * older, forecast->last_sample) : INFINITY;
    PD_TRY(run_round(self, forecast->probes, volume, error));
    forecast->cells = fmax(older / 4, fmin(self->most_believed, self->cells));
    forecast->last_sample = self->cells;
    return PD_OK;
}

static pd_status renew_forecast(const pd_runner *runner, pd_size_forecast *forecast,
                                pd_error *error) {
    sampler self = {.runner = runner,
                    .configuration = forecast->configuration,
                    .random = {(uint64_t)forecast->probes},
                    .forecast = &forecast->cells};
    PD_RETURN_WITH_ARENA(arena, sample_once(&arena, &self, forecast, error));
}

void pd_begin_forecast(pd_racer *racer, const pd_configuration *configuration,
                       pd_size_forecast *forecast) {
    forecast->configuration = configuration;
    forecast->other_seconds = pd_own_time(racer);
}

void pd_forget_rate(pd_racer *racer, pd_size_forecast *forecast, double done) {
    forecast->unrated_cells = done;
    forecast->other_seconds = pd_own_time(racer);
}

/* A probe makes about as many pivots as the set-up did, so the first sample is in proportion to
 * that.
 */
pd_status pd_reconsider_forecast(pd_racer *racer, pd_size_forecast *forecast, pd_error *error) {
    enum { FEWEST_PROBES = 3, GROWTH = 3, MOST_PROBES = 2500 };
    const double free_seconds = 1e-3;
    int probes = FLINT_MAX(FEWEST_PROBES, GROWTH * forecast->probes);
    double before = pd_own_time(racer), walked = before - forecast->other_seconds;
    double affordable =
        fmin(walked, free_seconds) + pd_time_of_race(racer->race) / (12 + sqrt(probes));
    bool is_due = forecast->probes ? GROWTH * forecast->last_seconds <= affordable
                                   : walked >= forecast->other_seconds / 2;
    if (!is_due || probes > MOST_PROBES ||
        population_for(&forecast->configuration->root, probes, 1) < probes)
        return PD_OK;

    forecast->probes = probes;
    forecast->sampling_since = before;
    PD_TRY(renew_forecast(&racer->race->runner, forecast, error));
    forecast->sampling_since = 0;
    forecast->last_seconds = pd_own_time(racer) - before;
    forecast->other_seconds += forecast->last_seconds;
    return PD_OK;
}

double pd_seconds_to_walk(const pd_racer *racer, const pd_size_forecast *forecast, double done,
                          double cells) {
    enum { CELLS_FOR_A_RATE = 32 }; /* the time of the first is mostly that of starting */
    double now = forecast->sampling_since > 0 ? forecast->sampling_since : racer->spent;
    double rate =
        fmax(1, done - forecast->unrated_cells) / fmax(1e-9, now - forecast->other_seconds);
    double seconds = (fmax(fmax(cells, forecast->cells), 2 * done) - done) / rate;
    if (done - forecast->unrated_cells < CELLS_FOR_A_RATE)
        return fmin(fmax(seconds, 4 * racer->spent), 8 * racer->spent);
    return forecast->last_seconds > 0 ? seconds : fmax(seconds, 4 * racer->spent);
}
