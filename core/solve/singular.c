/* An isolated solution of multiplicity m is the end of exactly m paths, so a dual space that
 * outgrows the paths that end together shows a larger component. */
#include "core/solve/singular.h"

#include "core/dual/local.h"
#include "core/solve/grouping.h"

enum { SPLITTING_STEPS = 250 };
static const double CLUSTER_RADIUS = 1e-7, NEIGHBOUR_RADIUS = 1e-2, WINDING_ALLOWED = 50;

typedef struct {
    pd_ends *ends;
    pd_paths *paths;
    size_t n;
    pd_scaling scaling; /* of the original system, in the tracked system's variables */
    pd_judge judge;
    pd_ranker ranker;
    pd_local_structure *local;
    size_t *leaders, *sizes;
    pd_solutions *solutions;
    pd_error *error;
} inspector;

static bool is_repeated(const inspector *self, size_t path) {
    const pd_paths *paths = self->paths;
    for (size_t other = 0; other < paths->count; other++) {
        bool same = other != path && paths->ends[other] == PD_PATH_REGULAR;
        for (size_t v = 0; same && v < self->n; v++)
            same = acb_overlaps(paths->enclosures + path * self->n + v,
                                paths->enclosures + other * self->n + v);
        if (same)
            return true;
    }
    return false;
}

/* Roots that are merely close look like one multiple root, and an ill-conditioned one looks like a
 * point of a curve, until they are refined much further. */
static bool split_cluster(inspector *self, size_t leader) {
    pd_paths *paths = self->paths;
    bool apart = true;
    for (size_t path = leader; apart && path < paths->count; path++) {
        if (self->leaders[path] != leader)
            continue;
        acb_ptr enclosure = paths->enclosures + path * self->n;
        _acb_vec_set(self->judge.tracked.x, enclosure, (slong)self->n);
        apart = pd_certify_from(&self->judge.tracked, acb_bits(enclosure), SPLITTING_STEPS,
                                enclosure, paths->realities + path) &&
                !is_repeated(self, path);
        paths->ends[path] = PD_PATH_REGULAR;
        paths->residuals[path] = NAN;
    }

    for (size_t path = leader; !apart && path < paths->count; path++)
        if (self->leaders[path] == leader)
            paths->ends[path] = PD_PATH_SINGULAR;
    return apart;
}

/* Simple roots that lie this close can swell the dual space, although their paths end apart. */
static size_t count_ends_near(const inspector *self, size_t leader) {
    const pd_paths *paths = self->paths;
    const pd_complex *centre = paths->points + leader * self->n;
    size_t count = 0;
    for (size_t path = 0; path < paths->count; path++) {
        bool near = paths->ends[path] == PD_PATH_REGULAR || paths->ends[path] == PD_PATH_SINGULAR;
        for (size_t v = 0; near && v < self->n; v++)
            near = pd_size_of(paths->points[path * self->n + v] - centre[v]) <=
                   NEIGHBOUR_RADIUS * (1 + pd_size_of(centre[v]));
        count += near;
    }
    return count;
}

/* Whether two paths are as near each other as their speeds would have them, if they had one end. */
static bool close_in(inspector *self, size_t a, size_t b) {
    const pd_paths *paths = self->paths;
    acb_ptr gap = self->judge.tracked.x;
    double allowed = WINDING_ALLOWED * (paths->speeds[a] + paths->speeds[b]);
    for (size_t v = 0; v < self->n; v++) {
        acb_sub(gap, paths->enclosures + a * self->n + v, paths->enclosures + b * self->n + v, 53);
        acb_mul_2exp_si(gap, gap, -paths->scaling.variables[v]);
        if (pd_size_of(pd_ball_centre(gap)) >
            allowed * (1 + pd_size_of(paths->points[a * self->n + v])))
            return false;
    }
    return true;
}

/* The paths themselves must bear out what the dual space says in doubles: those of an isolated
 * solution close in on it, and a singular end that no other path shares is on a larger component.
 */
static bool is_borne_out(inspector *self, size_t leader, bool isolated) {
    const pd_paths *paths = self->paths;
    if (self->ends->request->inexact || (!isolated && !paths->has_long_numbers))
        return true;
    for (size_t path = 0; path < paths->count; path++)
        if (path != leader && paths->ends[path] == PD_PATH_SINGULAR &&
            close_in(self, leader, path) != (isolated && self->leaders[path] == leader))
            return false;
    return true;
}

static pd_status add_solution(inspector *self, pd_solution *solution, size_t size) {
    const pd_local_structure *local = self->local;
    bool isolated = local->verdict == PD_ISOLATED;
    solution->multiplicity = isolated ? local->multiplicity : 0;
    pd_round_solution(solution, (int)self->n, isolated ? 1e-9 : 0, self->paths->torus);
    if (solution->reality == PD_REAL && !self->judge.original.real_system &&
        !self->ends->request->inexact)
        solution->reality = PD_UNDECIDED;
    for (size_t v = 0; v < self->n; v++)
        solution->point[v] =
            pd_scale_complex(solution->point[v], self->paths->scaling.variables[v]);
    PD_TRY(pd_set_residual(&self->judge.original, solution, self->error));

    if (pd_is_near_a_pole(&self->judge, solution->point, self->ranker.tolerance)) {
        self->solutions->filtered += size;
        return PD_OK;
    }
    if (isolated && self->paths->system == self->ends->request->locus.system)
        self->solutions->failed += size - (size_t)local->multiplicity;
    PD_ALLOCATED(
        PD_PUSH(isolated ? self->solutions->isolated : self->solutions->nonisolated, *solution),
        self->error);
    return PD_OK;
}

static pd_status judge_cluster(inspector *self, size_t leader) {
    pd_paths *paths = self->paths;
    const pd_system *system = self->ends->request->locus.system;
    pd_local_structure *local = self->local;
    pd_solution *solution = &self->ends->ends[leader].solution;
    size_t size = self->sizes[leader];
    memcpy(solution->point, paths->points + leader * self->n, self->n * sizeof(pd_complex));
    pd_round_solution(solution, (int)self->n, 1e-11, paths->torus);
    PD_TRY(pd_dual_space_at(system, &self->scaling, solution->point,
                            (double)count_ends_near(self, leader), &self->ranker, local,
                            self->error));

    bool isolated = local->verdict == PD_ISOLATED;
    bool is_credible = is_borne_out(self, leader, isolated);
    if ((isolated || (size == 1 && self->judge.tracked.thorough)) && split_cluster(self, leader)) {
        for (size_t path = leader; path < paths->count; path++)
            if (self->leaders[path] == leader)
                PD_TRY(pd_judge_regular_end(self->ends, &self->judge, path, self->error));
        return PD_OK;
    }

    if (local->verdict == PD_NO_SOLUTION && paths->system != system)
        self->solutions->filtered += size;
    else if (!is_credible || local->verdict == PD_NO_SOLUTION || local->verdict == PD_TOO_DEEP ||
             (isolated && (size_t)local->multiplicity > size))
        self->solutions->failed += size;
    else
        return add_solution(self, solution, size);
    return PD_OK;
}

static bool both_singular(const void *context, size_t a, size_t b) {
    const pd_paths *paths = context;
    return paths->ends[a] == PD_PATH_SINGULAR && paths->ends[b] == PD_PATH_SINGULAR;
}

pd_status pd_judge_singular_ends(pd_arena *arena, const pd_runner *runner, pd_ends *ends,
                                 pd_solutions *solutions, pd_error *error) {
    pd_paths *paths = &ends->paths;
    inspector self = {.ends = ends,
                      .paths = paths,
                      .n = ends->n,
                      .ranker = pd_ranker_new(ends->request->tolerance, runner->threads),
                      .local = PD_OWNED(arena, pd_local_structure, 1, pd_local_structure_clear),
                      .leaders = PD_NEW(arena, size_t, paths->count),
                      .sizes = PD_NEW(arena, size_t, paths->count),
                      .solutions = solutions,
                      .error = error};
    PD_TRY(pd_judge_init(arena, ends, &self.judge, error));
    /* With inexact coefficients, what is within the tolerance of a curve is on it. */
    self.judge.tracked.thorough = !ends->request->inexact;
    PD_TRY(pd_scale_equations(arena, ends->request->locus.system, paths->scaling.variables,
                              &self.scaling, error));
    PD_ALLOCATED(pd_group_points(&(pd_grouping){paths->count, (int)self.n, paths->points,
                                                CLUSTER_RADIUS, both_singular, paths},
                                 self.leaders),
                 error);
    for (size_t path = 0; path < paths->count; path++)
        self.sizes[self.leaders[path]]++;

    for (size_t path = 0; path < paths->count; path++)
        if (paths->ends[path] == PD_PATH_SINGULAR && self.leaders[path] == path) {
            PD_TRY(
                runner->check(runner, "singular ends", (double)path, (double)paths->count, error));
            PD_TRY(judge_cluster(&self, path));
        }
    if (solutions->failed == 0)
        pd_warn_of_small_gap(&self.ranker, ends->request->notes);
    return PD_OK;
}
