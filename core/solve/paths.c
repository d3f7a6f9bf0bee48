/* Tracks all paths on the threads, and again those that went wrong. */
#include "core/solve/paths.h"

#include "core/numeric/quick_proof.h"
#include "core/solve/grouping.h"

enum { MOST_CARE = 3, NEWTON_STEPS = 4, DEEP_NEWTON_STEPS = 8 };
static const double MIDWAY = 5, LEAST_DEPTH = 20, FURTHER_IF_SHORT = 12, FURTHER_AT_FIRST = 35,
                    FURTHER_IF_SINGULAR = 25, WIDEST_SPREAD = 600;

typedef struct {
    pd_paths *paths;
    bool is_first_look, has_no_limit;
    size_t *chosen, *leaders;
    size_t chosen_count, batch;
    bool *hopeless;
    int care, most_care;
    double depth;
} pass;

typedef struct {
    pd_paths *paths;
    pd_starter starter;
    pd_unlimited unlimited; /* for one path at a time */
    pd_endgame endgame;
    pd_certifier certifier;
    pd_quick_prover prover;
    size_t batch, path;
} follower;

static void unscale(const pd_paths *paths, acb_srcptr scaled, acb_ptr x) {
    for (int v = 0; v < pd_variable_count(paths->system); v++)
        acb_mul_2exp_si(x + v, scaled + v, paths->scaling.variables[v]);
}

static bool confirm_deep(void *context, const pd_tracker *tracker, pd_complex *x) {
    follower *self = context;
    pd_paths *paths = self->paths;
    pd_certifier *certifier = &self->certifier;
    pd_tracker_point(tracker, certifier->x);
    for (int v = 0; v < certifier->n; v++)
        x[v] = pd_ball_centre(certifier->x + v);
    unscale(paths, certifier->x, certifier->x);
    paths->residuals[self->path] = NAN;
    return pd_certify_from(certifier, self->unlimited.precision, DEEP_NEWTON_STEPS,
                           paths->enclosures + self->path * (size_t)certifier->n,
                           paths->realities + self->path);
}

static bool confirm(void *context, const pd_complex *x) {
    follower *self = context;
    pd_paths *paths = self->paths;
    if (!paths->proving)
        return true;
    acb_ptr enclosure = paths->enclosures + self->path * (size_t)self->certifier.n;
    pd_reality *reality = paths->realities + self->path;
    if (pd_prove_quickly(&self->prover, x, enclosure, reality, paths->residuals + self->path))
        return true;
    paths->residuals[self->path] = NAN;
    pd_certifier_set(&self->certifier, x, paths->scaling.variables);
    return pd_certify(&self->certifier, NEWTON_STEPS, enclosure, reality);
}

static pd_status prepare(void *context, pd_arena *arena, void *local, pd_error *error) {
    const pass *shared = context;
    follower *self = local;
    pd_paths *paths = self->paths = shared->paths;
    self->endgame = (pd_endgame){.torus = paths->torus,
                                 .is_first_look = shared->is_first_look,
                                 .is_strict = shared->has_no_limit && paths->has_long_numbers,
                                 .depth = shared->depth,
                                 .singular_depth = shared->depth +
                                                   (paths->tolerance > 0 ? 0 : FURTHER_IF_SINGULAR),
                                 .confirm = confirm,
                                 .confirm_deep = confirm_deep,
                                 .context = self};
    self->batch = shared->batch;
    pd_starter_init(arena, &paths->starts, shared->batch, &self->starter);
    pd_endgame_init(arena, paths->starts.homotopy.n, &self->endgame);
    pd_certifier_init(arena, paths->system, paths->torus ? NULL : paths->scaling.variables,
                      &self->certifier);
    pd_quick_prover_init(arena, &paths->starts.homotopy, paths->scaling.variables,
                         self->certifier.real_system, paths->torus, &self->prover);
    if (shared->has_no_limit)
        pd_unlimited_init(arena, &paths->starts.homotopy, &self->unlimited);
    PD_ARENA_OK(arena, error);
    for (size_t k = 0; k < shared->batch; k++)
        self->starter.trackers[k].care = shared->care;
    return PD_OK;
}

static void show_halt(void *local, const atomic_bool *halt) {
    follower *self = local;
    for (size_t k = 0; k < self->batch; k++)
        self->starter.trackers[k].halt = halt;
}

static void finish(const pass *shared, follower *self, pd_tracker *tracker, bool has_begun) {
    pd_paths *paths = self->paths;
    size_t n = (size_t)paths->starts.homotopy.n, path = self->path;
    bool under_way = has_begun && pd_track(tracker, MIDWAY);
    for (size_t v = 0; v < n; v++)
        paths->midway[path * n + v] =
            under_way ? creal(tracker->z[v]) + pd_turn(cimag(tracker->z[v])) * pd_make_complex(0, 1)
                      : NAN;

    if (under_way)
        paths->ends[path] = pd_finish_path(&self->endgame, tracker, paths->points + path * n);
    else if (has_begun && pd_has_escaped(&self->endgame, tracker))
        paths->ends[path] = PD_PATH_DIVERGED;
    else
        paths->ends[path] = PD_PATH_FAILED;

    if (paths->ends[path] == PD_PATH_SINGULAR) {
        unscale(paths, self->endgame.deepest, paths->enclosures + path * n);
        paths->speeds[path] = self->endgame.speed;
    }
    /* Shorter steps do not help a path that has come this far. */
    bool has_more_tries = paths->proving && paths->tolerance == 0 && !shared->has_no_limit;
    shared->hopeless[path] =
        under_way && paths->ends[path] == PD_PATH_FAILED &&
        (has_more_tries ? creal(tracker->s) > 2 * MIDWAY
                        : shared->care > 0 && creal(tracker->s) > shared->depth);
}

static pd_status follow(void *context, void *local, size_t index, pd_error *error) {
    (void)error;
    const pass *shared = context;
    follower *self = local;
    const size_t *chosen = shared->chosen + index * shared->batch;
    size_t count = FLINT_MIN(shared->batch, shared->chosen_count - index * shared->batch);
    bool have_begun[PD_MOST_PATHS_TOGETHER];
    pd_begin_paths(&self->paths->starts, &self->starter, chosen, count, MIDWAY, have_begun);
    for (size_t k = 0; k < count; k++) {
        pd_tracker *tracker = self->starter.trackers + k;
        self->path = chosen[k];
        tracker->unlimited = shared->has_no_limit ? &self->unlimited : NULL;
        finish(shared, self, tracker, have_begun[k]);
        tracker->unlimited = NULL;
        tracker->keeps_to_doubles = false;
        shared->paths->regular += shared->paths->ends[chosen[k]] == PD_PATH_REGULAR;
    }
    shared->paths->followed += count;
    return PD_OK;
}

bool pd_group_regular_ends(const pd_paths *paths, size_t *leaders) {
    size_t n = paths->system->names.count;
    acb_srcptr *enclosures = calloc(paths->count + 1, sizeof(acb_srcptr));
    for (size_t path = 0; enclosures && path < paths->count; path++)
        enclosures[path] =
            paths->ends[path] == PD_PATH_REGULAR ? paths->enclosures + path * n : NULL;
    bool fits = enclosures && pd_group_enclosures(enclosures, paths->count, (int)n, leaders);
    free((void *)enclosures);
    return fits;
}

static bool both_regular(const void *context, size_t a, size_t b) {
    const pd_paths *paths = context;
    return paths->ends[a] == PD_PATH_REGULAR && paths->ends[b] == PD_PATH_REGULAR;
}

/* But for one of each group, if this is the last pass. */
static void fail_groups(const pass *shared) {
    for (size_t path = 0; path < shared->paths->count; path++) {
        size_t leader = shared->leaders[path];
        if (leader == path)
            continue;
        shared->paths->ends[path] = PD_PATH_FAILED;
        shared->hopeless[path] = shared->hopeless[leader] = false;
        if (shared->care < shared->most_care)
            shared->paths->ends[leader] = PD_PATH_FAILED;
    }
}

/* Paths are apart at every s, and at regular ends. So where two meet, one has jumped. */
static bool mark_meetings(const pass *shared) {
    pd_paths *paths = shared->paths;
    int n = paths->starts.homotopy.n;
    pd_grouping ends = {paths->count, n, paths->points, 1e-8, both_regular, paths};
    if (!(paths->proving ? pd_group_regular_ends(paths, shared->leaders)
                         : pd_group_points(&ends, shared->leaders)))
        return false;
    fail_groups(shared);
    if (!pd_group_points(&(pd_grouping){paths->count, n, paths->midway, 1e-6}, shared->leaders))
        return false;
    fail_groups(shared);
    return true;
}

/* In bits, and without the powers of ten that only place a decimal point. */
static double significant_bits(const fmpq_t number) {
    fmpz_t rest = {0};
    if (!fmpq_is_zero(number))
        fmpz_remove(rest, fmpq_numref(number), &(fmpz){10});
    double bits = (double)fmpz_bits(rest);
    fmpz_clear(rest);
    return bits;
}

/* A solution of size 1/e looks like infinity until exp(-s) is below e, and so for two that are e
 * apart. Coefficients that are far apart, or that have many digits, can make e that small. */
static double choose_depth(const pd_paths *paths, bool is_first_look) {
    if (paths->tolerance > 0)
        return fmax(2 * MIDWAY, -log(paths->tolerance));
    double further = paths->proving ? paths->scaling.spread : 0;
    for (int i = 0; paths->proving && i < pd_equation_count(paths->system); i++)
        for (size_t t = 0; t < pd_polynomial_at(paths->system, i)->count; t++) {
            const pd_gaussian *coefficient =
                &pd_polynomial_at(paths->system, i)->items[t].coefficient;
            double bits =
                fmax(significant_bits(&coefficient->re), significant_bits(&coefficient->im));
            further = fmax(further, is_first_look ? (bits > 60) * FURTHER_AT_FIRST : bits);
        }
    return LEAST_DEPTH + (is_first_look ? fmin(further, FURTHER_AT_FIRST) : further);
}

/* Small enough to share among threads, and to let a stop through. */
static size_t choose_batch(const pass *shared) {
    const pd_homotopy *homotopy = &shared->paths->starts.homotopy;
    double step_cost = homotopy->n * (homotopy->terms + (double)homotopy->n * homotopy->n);
    if (shared->care > 1 || shared->has_no_limit)
        return 1;
    double batch = fmin((double)shared->chosen_count / 24, 4e5 / step_cost);
    return (size_t)fmax(PD_SIMD_LANES, fmin(batch, PD_MOST_PATHS_TOGETHER));
}

pd_status pd_plan_paths(pd_arena *arena, const pd_runner *runner, pd_paths *paths,
                        pd_error *error) {
    PD_TRY(pd_find_scaling(arena, paths->system, &paths->scaling, error));
    paths->has_long_numbers =
        choose_depth(paths, false) > LEAST_DEPTH + FURTHER_IF_SHORT && paths->tolerance == 0;
    paths->is_in_range = paths->scaling.spread <= WIDEST_SPREAD;
    if (paths->is_in_range)
        PD_TRY(pd_plan_starts(arena, runner, paths->system, &paths->scaling, paths->kind,
                              paths->torus, paths->seed, &paths->starts, error));

    size_t count = paths->count = paths->is_in_range ? paths->starts.paths : 1;
    size_t coordinates = count * paths->system->names.count;
    paths->ends = PD_NEW(arena, pd_path_end, count);
    paths->points = PD_NEW(arena, pd_complex, coordinates);
    paths->midway = PD_NEW(arena, pd_complex, coordinates);
    paths->enclosures = pd_balls(arena, coordinates);
    paths->speeds = PD_NEW(arena, double, count);
    paths->realities = PD_NEW(arena, pd_reality, count);
    paths->residuals = PD_NEW(arena, double, count);
    PD_ARENA_OK(arena, error);
    return PD_OK;
}

pd_status pd_track_paths(pd_arena *arena, const pd_runner *runner, pd_paths *paths, pd_look look,
                         pd_error *error) {
    bool is_first_look = look == PD_FIRST_LOOK;
    size_t count = paths->count, n = paths->system->names.count;
    pass shared = {.paths = paths,
                   .is_first_look = is_first_look,
                   .has_no_limit = look == PD_UNLIMITED_LOOK,
                   .chosen = PD_NEW(arena, size_t, count),
                   .leaders = PD_NEW(arena, size_t, count),
                   .hopeless = PD_NEW(arena, bool, count),
                   .most_care = is_first_look ? 1 : MOST_CARE,
                   .depth = choose_depth(paths, is_first_look)};
    PD_ARENA_OK(arena, error);
    for (size_t path = 0; path < count; path++)
        if (paths->ends[path] != PD_PATH_REGULAR)
            paths->ends[path] = PD_PATH_FAILED;

    for (; paths->is_in_range && shared.care <= shared.most_care; shared.care++) {
        shared.chosen_count = 0;
        for (size_t path = 0; path < count; path++)
            if (paths->ends[path] == PD_PATH_FAILED && !shared.hopeless[path])
                shared.chosen[shared.chosen_count++] = path;
        if (!shared.chosen_count)
            break;
        shared.batch = choose_batch(&shared);
        pd_loop loop = {shared.batch > 1 ? "batches of paths" : "paths",
                        (shared.chosen_count - 1) / shared.batch + 1,
                        &shared,
                        sizeof(follower),
                        prepare,
                        follow,
                        show_halt};
        PD_TRY(pd_run_loop(runner, &loop, error));
        PD_TRY(pd_check_stop(runner, error)); /* a path that was halted has a false verdict */
        for (size_t path = 0; path < count; path++)
            if (paths->ends[path] < PD_PATH_REGULAR)
                paths->points[path * n] = NAN;
        PD_ALLOCATED(mark_meetings(&shared), error);
    }
    return PD_OK;
}
