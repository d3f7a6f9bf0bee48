/* Plans the polyhedral, total-degree and binomial starts. */
#include "core/solve/starts.h"

#include "core/base/vector.h"
#include "core/mixed/race.h"

enum { LIFTING_RANGE = 1 << 30 };

static pd_status keep_cells(void *sink, const pd_outcome *outcome, pd_error *error) {
    pd_mixed_racer *racer = sink;
    PD_ALLOCATED(PD_APPEND(&racer->cells, outcome->found.items, outcome->found.count), error);
    for (size_t k = 0; k < outcome->volumes.count; k++)
        PD_ALLOCATED(pd_integers_push(&racer->volumes, outcome->volumes.items + k), error);
    return pd_check_room_for_points(&(fmpz){(slong)racer->volumes.count}, racer->problem->dimension,
                                    "", error);
}

typedef struct {
    const int32_t *terms;
    size_t size;
    fmpz volume;
} found_cell;

static int compare_cells(const void *left, const void *right) {
    const found_cell *a = left;
    const found_cell *b = right;
    return memcmp(a->terms, b->terms, a->size);
}

/* Both methods find the same cells, but in any order, and the paths must not depend on that. */
static pd_status sort_cells(pd_arena *arena, pd_starts *self, pd_error *error) {
    size_t width = 2 * (size_t)self->homotopy.n;
    size_t count = self->volumes->count;
    found_cell *order = PD_NEW(arena, found_cell, count);
    pd_words *sorted = PD_NEW_ARRAY(arena, pd_words);
    PD_ARENA_OK(arena, error);

    PD_ALLOCATED(PD_RESERVE(sorted, count * width), error);
    for (size_t k = 0; k < count; k++)
        order[k] = (found_cell){self->cells->items + k * width, width * sizeof(int32_t),
                                self->volumes->items[k]};
    qsort(order, count, sizeof *order, compare_cells);

    for (size_t k = 0; k < count; k++) {
        (void)PD_APPEND(sorted, order[k].terms, width);
        self->volumes->items[k] = order[k].volume;
    }
    self->cells = sorted;
    return PD_OK;
}

static pd_status find_cells(pd_arena *arena, const pd_runner *runner, pd_starts *self,
                            pd_random *random, pd_error *error) {
    for (int term = 0; term < self->homotopy.terms; term++)
        self->homotopy.start[term] = pd_random_phase(random);
    pd_mixed_racer *winner;
    PD_TRY(pd_race_mixed_methods(arena, runner, &self->lifted, &self->lifted, keep_cells, &winner,
                                 error));
    self->cells = &winner->cells;
    self->volumes = &winner->volumes;
    return sort_cells(arena, self, error);
}

/* Clears negative exponents, and in the torus common factors too; then adds 1 and x^degree. */
static fmpz_mat_struct *widen_support(pd_arena *arena, const fmpz_mat_t support, int variable,
                                      bool torus) {
    fmpz_mat_struct *widened =
        pd_arena_matrix(arena, pd_row_count(support) + 2, pd_column_count(support));
    for (slong v = 0; widened && v < pd_column_count(support); v++) {
        slong least = torus ? *fmpz_mat_entry(support, 0, v) : 0;
        for (slong t = 0; t < pd_row_count(support); t++)
            least = FLINT_MIN(least, *fmpz_mat_entry(support, t, v));
        for (slong t = 0; t < pd_row_count(support); t++)
            *fmpz_mat_entry(widened, t, v) = *fmpz_mat_entry(support, t, v) - least;
    }

    for (slong t = 0; widened && t < pd_row_count(support); t++) {
        fmpz degree = 0;
        fmpz *highest = fmpz_mat_entry(widened, pd_row_count(support) + 1, variable);
        _fmpz_vec_sum(&degree, pd_row_at(widened, t), pd_column_count(support));
        *highest = FLINT_MAX(*highest, degree);
    }
    return widened;
}

/* The total-degree start is x^degree = 1. The binomial start is the homotopy (13) of Chen and Li:
 * each right side sets out from 1 or -1, whichever is on its side of the imaginary axis. */
static pd_status make_one_cell(pd_arena *arena, pd_starts *self, pd_random *random,
                               pd_error *error) {
    pd_homotopy *homotopy = &self->homotopy;
    for (int i = 0; i < homotopy->n; i++) {
        int32_t last = homotopy->first_term[i + 1] - 1;
        const pd_complex *target = homotopy->target + last - 1;
        homotopy->start[last - 1] =
            self->kind == PD_BINOMIAL_START ? *target : pd_random_phase(random);
        homotopy->start[last] =
            homotopy->start[last - 1] *
            (self->kind == PD_BINOMIAL_START && creal(target[1] * conj(*target)) > 0 ? 1 : -1);
        PD_ALLOCATED(PD_PUSH(self->cells, last - 1) && PD_PUSH(self->cells, last), error);
    }

    pd_start start;
    pd_start_init(arena, homotopy->n, &start);
    PD_ARENA_OK(arena, error);

    pd_start_set_cell(&start, self->lifted.points, NULL, self->cells->items);
    fmpz_mat_det(start.scalars, start.edges);
    fmpz_abs(start.scalars, start.scalars);
    return pd_integers_push(self->volumes, start.scalars) ? PD_OK : PD_NO_MEMORY(error);
}

static pd_status number_paths(pd_arena *arena, pd_starts *self, pd_error *error) {
    fmpz *total = pd_arena_integers(arena, 1);
    self->first_path = PD_NEW(arena, size_t, self->volumes->count + 1);
    PD_ARENA_OK(arena, error);
    _fmpz_vec_sum(total, self->volumes->items, (slong)self->volumes->count);
    PD_TRY(pd_check_room_for_points(total, self->homotopy.n, "", error));
    for (size_t cell = 0; cell < self->volumes->count; cell++)
        self->first_path[cell + 1] = self->paths += (size_t)self->volumes->items[cell];
    return PD_OK;
}

pd_status pd_plan_starts(pd_arena *arena, const pd_runner *runner, const pd_system *system,
                         const pd_scaling *scaling, pd_start_kind kind, bool torus, uint64_t seed,
                         pd_starts *starts, pd_error *error) {
    *starts = (pd_starts){.kind = kind,
                          .cells = PD_NEW_ARRAY(arena, pd_words),
                          .volumes = PD_OWNED(arena, pd_integers, 1, pd_integers_clear)};
    pd_supports supports;
    /* With a constant term in every equation, no root of the start system has a zero coordinate. */
    PD_TRY(pd_supports_of(arena, system, kind == PD_POLYHEDRAL_START && !torus, &supports, error));
    for (int i = 0; kind == PD_TOTAL_DEGREE_START && i < supports.count; i++)
        supports.matrices[i] = widen_support(arena, supports.matrices[i], i, torus);
    PD_ARENA_OK(arena, error);
    pd_random random = {pd_mix(seed)};
    PD_TRY(
        pd_mixed_problem_of(arena, &supports, false, seed, LIFTING_RANGE, &starts->lifted, error));
    PD_TRY(pd_compile_homotopy(arena, &supports, &starts->homotopy, error));
    for (int i = 0; i < supports.count; i++)
        for (size_t t = 0; t < pd_polynomial_at(system, i)->count; t++) {
            size_t term = (size_t)starts->homotopy.first_term[i] + t;
            const pd_term *own = pd_polynomial_at(system, i)->items + t;
            starts->homotopy.target[term] =
                pd_scaled_coefficient(scaling, i, own, starts->homotopy.target_rest + term);
            starts->homotopy.exact_target[term] = (struct pd_exact_coefficient){
                &own->coefficient, pd_coefficient_shift(scaling, i, own)};
        }
    PD_TRY(kind == PD_POLYHEDRAL_START ? find_cells(arena, runner, starts, &random, error)
                                       : make_one_cell(arena, starts, &random, error));
    return number_paths(arena, starts, error);
}

void pd_starter_init(pd_arena *arena, const pd_starts *starts, size_t batch, pd_starter *starter) {
    *starter = (pd_starter){.trackers = PD_NEW(arena, pd_tracker, batch),
                            .powers = PD_NEW(arena, double, batch *(size_t)starts->homotopy.terms)};
    for (size_t k = 0; starter->trackers && k < batch; k++)
        pd_tracker_init(arena, &starts->homotopy, starter->trackers + k);
    pd_lanes_init(arena, &starts->homotopy, &starter->lanes);
    pd_start_init(arena, starts->homotopy.n, &starter->start);
}

static size_t cell_of_path(const pd_starts *starts, size_t path) {
    size_t low = 0;
    size_t high = starts->volumes->count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (starts->first_path[middle] <= path)
            low = middle;
        else
            high = middle;
    }
    return low;
}

/* False if the lifting has a tie there. */
static bool enter_cell(const pd_starts *starts, pd_start *start, const int32_t *ends,
                       double *powers) {
    const pd_mixed_problem *lifted = &starts->lifted;
    bool is_tied = false;
    pd_start_set_cell(start, lifted->points, lifted->lifting, ends);
    for (size_t i = 0; starts->kind == PD_POLYHEDRAL_START && i < (size_t)starts->homotopy.n; i++)
        is_tied |= pd_start_powers(start, lifted->points, lifted->lifting, lifted->first[i],
                                   lifted->first[i + 1], ends[2 * i], powers) != 2;
    pd_normalize_powers(powers, starts->homotopy.terms);
    return !is_tied;
}

/* Sets each tracker on its start solution, and for the polyhedral start the end of that stage. */
static void place_trackers(const pd_starts *starts, pd_starter *starter, const size_t *paths,
                           size_t count, double *stage_ends, bool *are_alive) {
    size_t n = (size_t)starts->homotopy.n, last_cell = SIZE_MAX;
    double *powers = NULL;
    bool is_usable = false;
    for (size_t k = 0; k < count; k++) {
        size_t cell = cell_of_path(starts, paths[k]);
        const int32_t *ends = starts->cells->items + 2 * n * cell;
        if (cell != last_cell) {
            powers = starter->powers + k * (size_t)starts->homotopy.terms;
            is_usable = enter_cell(starts, &starter->start, ends, powers);
        }
        last_cell = cell;

        pd_tracker *tracker = starter->trackers + k;
        for (size_t i = 0; i < n; i++)
            tracker->z[i] = clog(-starts->homotopy.start[ends[2 * i]] /
                                 starts->homotopy.start[ends[2 * i + 1]]);
        are_alive[k] =
            is_usable &&
            pd_start_solution(&starter->start, (slong)(paths[k] - starts->first_path[cell]),
                              tracker->z) &&
            (starts->kind != PD_POLYHEDRAL_START ||
             pd_start_polyhedral(tracker, powers, stage_ends + k));
    }
}

static void track_the_living(pd_starter *starter, size_t count, const double *ends,
                             const bool *are_alive) {
    pd_tracker *living[PD_MOST_PATHS_TOGETHER] = {0};
    double own_ends[PD_MOST_PATHS_TOGETHER] = {0};
    size_t used = 0;
    for (size_t k = 0; k < count; k++)
        if (are_alive[k]) {
            own_ends[used] = ends[k];
            living[used++] = starter->trackers + k;
        }
    pd_track_together(&starter->lanes, living, own_ends, used);
}

void pd_begin_paths(const pd_starts *starts, pd_starter *starter, const size_t *paths, size_t count,
                    double s, bool *have_begun) {
    assert(count <= PD_MOST_PATHS_TOGETHER);
    double ends[PD_MOST_PATHS_TOGETHER] = {0};
    bool is_polyhedral = starts->kind == PD_POLYHEDRAL_START;
    place_trackers(starts, starter, paths, count, ends, have_begun);
    if (is_polyhedral)
        track_the_living(starter, count, ends, have_begun);

    for (size_t k = 0; k < count; k++) {
        pd_tracker *tracker = starter->trackers + k;
        have_begun[k] = have_begun[k] && (!is_polyhedral || pd_track(tracker, ends[k])) &&
                        pd_tracker_start(tracker, NULL, 0);
        ends[k] = s;
    }
    track_the_living(starter, count, ends, have_begun);
}

/* With the origin, the supports then hold those of the total-degree start. */
bool pd_is_dense(const pd_system *system) {
    uint64_t taken = 0;
    for (int i = 0; i < pd_equation_count(system); i++) {
        const pd_polynomial *polynomial = pd_polynomial_at(system, i);
        slong degree = pd_total_degree(polynomial);
        uint64_t pure_powers = 0;
        for (const pd_term *term = polynomial->items; term < polynomial->items + polynomial->count;
             term++)
            if (term->powers.count == 1 && term->powers.items->exponent == degree &&
                term->powers.items->variable < 64)
                pure_powers |= (uint64_t)1 << term->powers.items->variable;
        pure_powers &= ~taken;
        if (!pure_powers)
            return false;
        taken |= pure_powers & -pure_powers;
    }
    return true;
}
