/* Tracks the paths of each cell as the walk finds it. */
#include "core/solve/witness.h"

#include "core/base/intern_table.h"
#include "core/base/vector.h"
#include "core/numeric/start.h"
#include "core/numeric/tracker.h"

enum { MOST_CARE = 3, CELLS_AT_ONCE = 4 };
static const double GRID = 1e8, BLUR = 1e-10, WORST_RESIDUAL = 2e-11;

/* What a worker reports of one path; the point and its entry follow it. */
typedef struct {
    uint64_t path;             /* a hash of its cell and its number */
    double marks[2], residual; /* two projections that tell points apart; NaN for a lost path */
    size_t entry_size;
} arrival;

typedef struct {
    pd_witness_set *set;
    size_t n,
        width; /* a job is a cell, and then a range of its paths, or -1 and 0 for its subtree */
    int care;
    pd_intern_table *seen, *suspects, *next_suspects;
    PD_ARRAY(uint64_t) paths; /* the one that led to each point */
    pd_complex *point;
} gatherer;

typedef struct {
    pd_worker worker;
    const gatherer *shared;
    pd_worker *walker;
    pd_outcome *cells;
    pd_bytes *entry;
    pd_tracker tracker;
    pd_unlimited unlimited;
    pd_start start;
    double *powers;
    int32_t *job, *members, *ends;
    pd_complex *matrix, *ratios, *monomials, *point;
} follower;

pd_status pd_choose_slice(pd_arena *arena, uint64_t seed, pd_witness_set *set, pd_error *error) {
    const fmpz_mat_struct *points = set->configuration->points;
    pd_supports supports = {(int)pd_column_count(points), (int)pd_column_count(points),
                            PD_NEW(arena, fmpz_mat_struct *, pd_column_count(points))};
    set->slice = PD_NEW(arena, pd_complex, pd_column_count(points) * pd_row_count(points));
    PD_ARENA_OK(arena, error);

    for (int i = 0; i < supports.count; i++)
        supports.matrices[i] = (fmpz_mat_struct *)points;
    PD_TRY(pd_compile_homotopy(arena, &supports, &set->homotopy, error));
    set->homotopy.unmixed = true;

    pd_random random = {pd_mix(seed)};
    for (int term = 0; term < set->homotopy.terms; term++) { /* at x0, every term has size 1 */
        slong point = term % pd_row_count(points);
        set->homotopy.start[term] = set->homotopy.target[term] = pd_random_phase(&random);
        set->slice[term] =
            set->homotopy.start[term] * (point ? pd_exp(-set->origin[point - 1]) : 1);
    }
    return PD_OK;
}

/* The cell's d + 1 monomials must be a null vector of their columns of the slice. */
static bool prepare_cell(follower *self) {
    const pd_witness_set *set = self->shared->set;
    const pd_configuration *configuration = set->configuration;
    int d = set->homotopy.n;
    int count = (int)pd_row_count(configuration->points);
    for (int k = 0; k < d; k++) {
        self->ends[2 * (size_t)k] = self->members[0];
        self->ends[2 * k + 1] = self->members[k + 1];
        self->ratios[k] = -set->homotopy.start[k * count + self->members[0]];
        for (int column = 0; column < d; column++)
            self->matrix[k * d + column] =
                set->homotopy.start[k * count + self->members[column + 1]];
    }

    pd_start_set_cell(&self->start, configuration->points, configuration->lifting, self->ends);
    bool untied = pd_start_powers(&self->start, configuration->points, configuration->lifting, 0,
                                  count, self->members[0], self->powers) == d + 1;
    pd_normalize_powers(self->powers, count);
    return untied && pd_solve_dense(d, self->matrix, self->ratios);
}

/* Long doubles keep the digits of the phases when the exponents are large. */
static void find_point(follower *self, arrival *report) {
    const pd_witness_set *set = self->shared->set;
    const fmpz_mat_struct *points = set->configuration->points;
    pd_random random = {0};
    for (slong j = 0; j < pd_row_count(points); j++) {
        long double size = 0;
        long double angle = 0;
        for (slong k = 0; k < pd_column_count(points); k++) {
            size += (long double)*fmpz_mat_entry(points, j, k) * creal(self->tracker.z[k]);
            angle += (long double)*fmpz_mat_entry(points, j, k) * cimag(self->tracker.z[k]);
        }
        pd_complex monomial = self->monomials[j] = pd_exp(
            pd_make_complex((double)size, (double)remainderl(angle, 6.283185307179586476925L)));
        if (j)
            self->point[j - 1] = monomial * pd_exp(set->origin[j - 1]);
        pd_complex mark = pd_random_phase(&random) * monomial / (1 + cabs(monomial));
        report->marks[0] += creal(mark);
        report->marks[1] += cimag(mark);
    }

    for (slong i = 0; i < pd_column_count(points); i++) {
        pd_complex sum = 0;
        double size = 0;
        for (slong j = 0; j < pd_row_count(points); j++) {
            sum += set->homotopy.start[i * pd_row_count(points) + j] * self->monomials[j];
            size += pd_size_of(self->monomials[j]);
        }
        report->residual = fmax(report->residual, 2 * cabs(sum) / size);
    }
}

static bool follow(follower *self, int32_t number) {
    pd_tracker *tracker = &self->tracker;
    int d = self->shared->set->homotopy.n;
    double end;
    for (int k = 0; k < d; k++)
        tracker->z[k] = clog(self->ratios[k]);
    return !d || (pd_start_solution(&self->start, number, tracker->z) &&
                  pd_start_polyhedral(tracker, self->powers, &end) && pd_track(tracker, end) &&
                  pd_tracker_start(tracker, NULL, INFINITY));
}

static pd_solution solution_at(pd_complex *point, const arrival *report) {
    return (pd_solution){.point = point, .multiplicity = 1, .residual = report->residual};
}

static void put_arrival(follower *self, arrival *report, pd_bytes *bytes) {
    const pd_listing *listing = self->shared->set->listing;
    pd_solution solution = solution_at(self->point, report);
    self->entry->count = 0;
    if (listing)
        pd_listing_entry(self->entry, listing, &solution);
    report->entry_size = self->entry->count;
    pd_put(bytes, report, sizeof *report);
    pd_put(bytes, self->point, self->shared->n * sizeof(pd_complex));
    pd_put(bytes, self->entry->items, self->entry->count);
    bytes->failed |= self->entry->failed;
}

static void run_paths(follower *self, uint64_t budget, pd_outcome *outcome) {
    const gatherer *shared = self->shared;
    const pd_configuration *configuration = shared->set->configuration;
    int32_t *range = self->job + shared->width - 2;
    pd_cell_points(configuration, self->job, self->members);

    uint64_t cell = pd_hash(0, self->members,
                            (size_t)(pd_column_count(configuration->points) + 1) * sizeof(int32_t));
    for (bool prepared = false, usable = false;
         range[0] < range[1] && pd_has_budget(outcome, budget); range[0]++) {
        arrival report = {.path = pd_mix(cell + (uint64_t)range[0])};
        outcome->tally.steps++;
        if (shared->care && pd_intern_find(shared->suspects, &report.path, sizeof report.path) < 0)
            continue;
        if (!prepared)
            usable = !pd_column_count(configuration->points) || prepare_cell(self);
        prepared = true;
        if (usable && follow(self, range[0]))
            find_point(self, &report);
        else
            report.residual = NAN;
        put_arrival(self, &report, &outcome->bytes);
    }
}

static bool push_job(pd_words *jobs, const int32_t *cell, size_t size, int32_t first, int32_t end) {
    return first == end ||
           (PD_APPEND(jobs, cell, size) && PD_PUSH(jobs, first) && PD_PUSH(jobs, end));
}

static pd_status walk_on(follower *self, pd_words *jobs, pd_error *error) {
    size_t size = self->shared->width - 2;
    pd_outcome *cells = self->cells;
    pd_outcome_reset(cells);
    PD_ALLOCATED(PD_APPEND(&cells->tally.jobs, self->job, size), error);
    PD_TRY(self->walker->run(self->walker, CELLS_AT_ONCE, cells, error));
    for (size_t at = 0; at < cells->tally.jobs.count; at += size)
        PD_ALLOCATED(push_job(jobs, cells->tally.jobs.items + at, size, -1, 0), error);

    for (size_t k = 0; k < cells->volumes.count; k++)
        PD_ALLOCATED(
            push_job(jobs, cells->found.items + k * size, size, 0,
                     (int32_t)(cells->volumes.items[k] * *self->shared->set->configuration->index)),
            error);
    return PD_OK;
}

static pd_status run(pd_worker *worker, uint64_t budget, pd_outcome *outcome, pd_error *error) {
    follower *self = (follower *)worker;
    size_t size = self->shared->width - 2;
    while (pd_next_job(outcome, budget, (int)size + 2, self->job)) {
        const int32_t *range = self->job + size;
        if (range[0] < 0) {
            PD_TRY(walk_on(self, &outcome->tally.jobs, error));
            continue;
        }
        run_paths(self, budget, outcome);
        int32_t middle = range[0] + (range[1] - range[0]) / 2;
        PD_ALLOCATED(!outcome->bytes.failed &&
                         push_job(&outcome->tally.jobs, self->job, size, middle, range[1]) &&
                         push_job(&outcome->tally.jobs, self->job, size, range[0], middle),
                     error);
    }
    return PD_OK;
}

static pd_status create_worker(void *context, int index, pd_arena *arena, pd_worker **worker,
                               pd_error *error) {
    const gatherer *shared = context;
    const pd_witness_set *set = shared->set;
    int d = set->homotopy.n;
    follower *self = PD_NEW(arena, follower, 1);
    PD_ARENA_OK(arena, error);

    *self = (follower){.worker = {.run = run},
                       .shared = shared,
                       .cells = PD_OWNED(arena, pd_outcome, 1, pd_outcome_clear),
                       .entry = PD_NEW_ARRAY(arena, pd_bytes),
                       .powers = PD_NEW(arena, double, set->homotopy.terms + 1),
                       .job = PD_NEW(arena, int32_t, shared->width),
                       .members = PD_NEW(arena, int32_t, d + 1),
                       .ends = PD_NEW(arena, int32_t, 2 * d),
                       .matrix = PD_NEW(arena, pd_complex, d * d),
                       .ratios = PD_NEW(arena, pd_complex, d),
                       .monomials = PD_NEW(arena, pd_complex, shared->n + 1),
                       .point = PD_NEW(arena, pd_complex, shared->n)};
    pd_tracker_init(arena, &set->homotopy, &self->tracker);
    pd_start_init(arena, d, &self->start);
    self->tracker.care = shared->care;
    if (shared->care > 0) {
        pd_unlimited_init(arena, &set->homotopy, &self->unlimited);
        self->tracker.unlimited = &self->unlimited;
    }
    *worker = &self->worker;
    return set->walk->create_worker(set->walk->context, index, arena, &self->walker, error);
}

/* The number of the known point with these marks, or -1. Looks across a grid line if one is near.
 */
static int find_seen(const gatherer *self, const double *marks) {
    int known = -1;
    for (int corner = 0; known < 0 && corner < 4; corner++) {
        int64_t key[] = {llrint((marks[0] + (corner & 1 ? BLUR : -BLUR)) * GRID),
                         llrint((marks[1] + (corner & 2 ? BLUR : -BLUR)) * GRID)};
        known = pd_intern_find(self->seen, key, sizeof key);
    }
    return known;
}

static pd_status accept(gatherer *self, const arrival *report, const pd_bytes *entry,
                        pd_error *error) {
    bool lost = !(report->residual <= WORST_RESIDUAL) || !isfinite(report->marks[0]);
    int known = lost ? -1 : find_seen(self, report->marks);
    self->set->tracked++;
    if (lost || (known >= 0 && self->paths.items[known] != report->path)) {
        PD_ALLOCATED(pd_intern_add(self->next_suspects, &report->path, sizeof report->path) >= 0 &&
                         (lost || pd_intern_add(self->next_suspects, self->paths.items + known,
                                                sizeof report->path) >= 0),
                     error);
    }

    if (lost || known >= 0)
        return PD_OK;
    int64_t key[] = {llrint(report->marks[0] * GRID), llrint(report->marks[1] * GRID)};
    PD_ALLOCATED(pd_intern_add(self->seen, key, sizeof key) >= 0 &&
                     PD_PUSH(&self->paths, report->path),
                 error);
    self->set->found++;
    pd_solution solution = solution_at(self->point, report);
    return self->set->deliver(self->set->context, &solution, entry, error);
}

static pd_status gather(void *sink, const pd_outcome *outcome, pd_error *error) {
    gatherer *self = sink;
    size_t point_bytes = self->n * sizeof(pd_complex);
    for (size_t at = 0; at < outcome->bytes.count;) {
        char *data = outcome->bytes.items + at;
        arrival report;
        memcpy(&report, data, sizeof report);
        memcpy(self->point, data + sizeof report, point_bytes);
        pd_bytes entry = {.items = data + sizeof report + point_bytes, .count = report.entry_size};
        PD_TRY(accept(self, &report, &entry, error));
        at += sizeof report + point_bytes + entry.count;
    }
    return PD_OK;
}

/* Walking costs little beside tracking, so a later pass walks again and tracks only the suspects.
 */
static pd_status make_passes(pd_arena *arena, const pd_runner *runner, gatherer *self,
                             pd_error *error) {
    const pd_dictionary *root = &self->set->configuration->root;
    pd_intern_table *tables = PD_OWNED(arena, pd_intern_table, 3, pd_intern_clear);
    pd_tally *tally = PD_OWNED(arena, pd_tally, 1, pd_tally_clear);
    self->point = PD_NEW(arena, pd_complex, self->n);
    PD_ARENA_OK(arena, error);

    self->seen = tables;
    pd_search search = {.unit = "paths",
                        .job_width = (int)self->width,
                        .most_steps = 4096,
                        .expected = (double)self->set->degree,
                        .context = self,
                        .create_worker = create_worker,
                        .sink = self,
                        .commit = gather};

    for (; self->care <= MOST_CARE && self->set->found < self->set->degree; self->care++) {
        self->suspects = tables + 1 + self->care % 2;
        self->next_suspects = tables + 2 - self->care % 2;
        pd_intern_reset(self->next_suspects);
        tally->steps = 0;
        PD_ALLOCATED(push_job(&tally->jobs, root->basis, (size_t)root->size, -1, 0), error);
        PD_TRY(runner->run(runner, &search, tally, error));
    }
    return PD_OK;
}

pd_status pd_find_witnesses(const pd_runner *runner, pd_witness_set *set, pd_error *error) {
    gatherer self = {.set = set,
                     .n = (size_t)pd_row_count(set->configuration->points) - 1,
                     .width = (size_t)set->configuration->root.size + 2};
    pd_arena arena = {0};
    pd_status status = make_passes(&arena, runner, &self, error);
    pd_arena_clear(&arena);
    pd_array_clear(&self.paths);
    return status;
}
