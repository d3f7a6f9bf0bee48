/* Tracks all paths on the threads, and again those that went wrong. */
#include "core/solve/paths.h"

#include "core/numeric/quick_proof.h"
#include "core/solve/grouping.h"

enum { MOST_CARE = 3, NEWTON_STEPS = 4 };
static const double MIDWAY = 5, LEAST_DEPTH = 20, FURTHER_IF_SINGULAR = 25, WIDEST_SPREAD = 600;

typedef struct {
    pd_paths *paths;
    size_t *chosen, *leaders;
    bool *hopeless;
    int care, most_care;
    double depth;
} pass;

typedef struct {
    pd_paths *paths;
    pd_starter starter;
    pd_endgame endgame;
    pd_certifier certifier;
    pd_quick_prover prover;
    size_t path;
} follower;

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
                                 .depth = shared->depth,
                                 .singular_depth = shared->depth +
                                                   (paths->tolerance > 0 ? 0 : FURTHER_IF_SINGULAR),
                                 .confirm = confirm,
                                 .context = self};
    pd_starter_init(arena, &paths->starts, &self->starter);
    pd_endgame_init(arena, paths->starts.homotopy.n, &self->endgame);
    pd_certifier_init(arena, paths->system, paths->torus ? NULL : paths->scaling.variables,
                      &self->certifier);
    pd_quick_prover_init(arena, &paths->starts.homotopy, paths->scaling.variables,
                         self->certifier.real_system, paths->torus, &self->prover);
    self->endgame.is_first_look = paths->is_first_look;
    self->starter.tracker.care = shared->care;
    PD_ARENA_OK(arena, error);
    return PD_OK;
}

static pd_status follow(void *context, void *local, size_t index, pd_error *error) {
    (void)error;
    const pass *shared = context;
    follower *self = local;
    pd_paths *paths = self->paths;
    pd_tracker *tracker = &self->starter.tracker;
    size_t n = (size_t)paths->starts.homotopy.n;
    size_t path = self->path = shared->chosen[index];
    bool begun = pd_begin_path(&paths->starts, &self->starter, path),
         under_way = begun && pd_track(tracker, MIDWAY);

    for (size_t v = 0; v < n; v++)
        paths->midway[path * n + v] =
            under_way ? creal(tracker->z[v]) + pd_turn(cimag(tracker->z[v])) * pd_make_complex(0, 1)
                      : NAN;

    if (under_way)
        paths->ends[path] = pd_finish_path(&self->endgame, tracker, paths->points + path * n);
    else if (begun && pd_has_escaped(&self->endgame, tracker))
        paths->ends[path] = PD_PATH_DIVERGED;
    else
        paths->ends[path] = PD_PATH_FAILED;

    /* Shorter steps do not help a path that has run out of digits. */
    shared->hopeless[path] = (shared->care > 0 || paths->is_first_look) && under_way &&
                             paths->ends[path] == PD_PATH_FAILED &&
                             creal(tracker->s) > shared->depth;
    for (size_t v = 0; v < n; v++)
        paths->deepest[path * n + v] = pd_exp(tracker->z[v]);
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

/* A solution of size 1/e looks like infinity until exp(-s) is below e. Coefficients that are far
 * apart, or that have more digits than a double, can make e small. */
static double choose_depth(const pd_paths *paths) {
    if (paths->tolerance > 0)
        return fmax(2 * MIDWAY, -log(paths->tolerance));
    bool long_numbers = false;
    for (int i = 0; paths->proving && i < pd_equation_count(paths->system); i++)
        for (size_t t = 0; t < pd_polynomial_at(paths->system, i)->count; t++) {
            const pd_gaussian *coefficient =
                &pd_polynomial_at(paths->system, i)->items[t].coefficient;
            long_numbers |= FLINT_MIN(fmpz_bits(fmpq_numref(&coefficient->re)),
                                      fmpz_bits(fmpq_denref(&coefficient->re))) > 60;
        }
    double further = fmax(paths->proving ? paths->scaling.spread : 0, long_numbers ? 32 : 0);
    return LEAST_DEPTH + (paths->is_first_look ? fmin(further, LEAST_DEPTH) : further);
}

pd_status pd_track_paths(pd_arena *arena, const pd_runner *runner, pd_paths *paths,
                         pd_error *error) {
    PD_TRY(pd_find_scaling(arena, paths->system, &paths->scaling, error));
    bool is_in_range = paths->scaling.spread <= WIDEST_SPREAD;
    if (is_in_range)
        PD_TRY(pd_plan_starts(arena, runner, paths->system, &paths->scaling, paths->kind,
                              paths->torus, paths->seed, &paths->starts, error));
    int n = pd_variable_count(paths->system);
    size_t count = paths->count = is_in_range ? paths->starts.paths : 1;
    size_t coordinates = count * (size_t)n;
    paths->ends = PD_NEW(arena, pd_path_end, count);
    paths->points = PD_NEW(arena, pd_complex, coordinates);
    paths->deepest = PD_NEW(arena, pd_complex, coordinates);
    paths->midway = PD_NEW(arena, pd_complex, coordinates);
    paths->enclosures = pd_balls(arena, coordinates);
    paths->realities = PD_NEW(arena, pd_reality, count);
    paths->residuals = PD_NEW(arena, double, count);

    pass shared = {paths,
                   PD_NEW(arena, size_t, count),
                   PD_NEW(arena, size_t, count),
                   PD_NEW(arena, bool, count),
                   0,
                   paths->is_first_look ? 1 : MOST_CARE,
                   choose_depth(paths)};
    PD_ARENA_OK(arena, error);

    for (; is_in_range && shared.care <= shared.most_care; shared.care++) {
        size_t chosen = 0;
        for (size_t path = 0; path < count; path++)
            if (paths->ends[path] == PD_PATH_FAILED && !shared.hopeless[path])
                shared.chosen[chosen++] = path;
        if (!chosen)
            break;
        PD_TRY(pd_run_loop(runner,
                           &(pd_loop){"paths", chosen, &shared, sizeof(follower), prepare, follow},
                           error));
        for (size_t path = 0; path < count; path++)
            if (paths->ends[path] < PD_PATH_REGULAR)
                paths->points[path * (size_t)n] = NAN;
        PD_ALLOCATED(mark_meetings(&shared), error);
    }
    return PD_OK;
}
