/* Squares the system up, tracks its paths, and collects the verdicts on their ends. */
#include "core/solve/solve.h"

#include "core/solve/singular.h"
#include "core/solve/square.h"

static pd_status prepare_judge(void *context, pd_arena *arena, void *local, pd_error *error) {
    return pd_judge_init(arena, context, local, error);
}

static pd_status judge_end(void *context, void *local, size_t path, pd_error *error) {
    pd_ends *self = context;
    pd_path_end end = self->paths.ends[path];
    if (end == PD_PATH_REGULAR || (end == PD_PATH_SINGULAR && self->request->h_basis))
        return pd_judge_regular_end(self, local, path, error);
    return PD_OK;
}

/* No system has more isolated solutions than paths, so a proof for each path is one of
 * completeness. */
static pd_status collect(const pd_ends *self, pd_solutions *solutions, pd_error *error) {
    const pd_paths *paths = &self->paths;
    bool is_proven = !self->request->h_basis && !self->request->inexact;
    solutions->tracked = paths->count;
    for (size_t path = 0; path < paths->count; path++) {
        const pd_end *end = self->ends + path;
        is_proven = is_proven && end->is_proven;
        solutions->failed += paths->ends[path] == PD_PATH_FAILED && !end->is_junk;
        solutions->diverged += paths->ends[path] == PD_PATH_DIVERGED;
        solutions->filtered += end->is_junk;
        if (end->miss > 0 && (solutions->nearest_miss == 0 || end->miss < solutions->nearest_miss))
            solutions->nearest_miss = end->miss;
        if (paths->ends[path] == PD_PATH_REGULAR && !end->is_junk)
            PD_ALLOCATED(PD_PUSH(solutions->isolated, end->solution), error);
    }
    solutions->completeness = is_proven ? PD_PROVEN : PD_TRACKED;
    return PD_OK;
}

static pd_status plan(pd_arena *arena, const pd_runner *runner, const pd_solve_request *request,
                      uint64_t seed, pd_ends *self, pd_error *error) {
    const pd_system *tracked = request->h_basis ? request->h_basis : request->locus.system;
    *self = (pd_ends){.request = request, .n = tracked->names.count};
    if (tracked->equations.count > self->n)
        PD_TRY(pd_square_up(arena, tracked, request->h_basis != NULL, seed, &tracked, error));
    self->paths = (pd_paths){.system = tracked,
                             .kind = request->kind,
                             .torus = request->locus.torus && !request->h_basis,
                             .proving = !request->h_basis,
                             .seed = seed,
                             .tolerance = request->inexact ? request->tolerance : 0};
    return pd_plan_paths(arena, runner, &self->paths, error);
}

static pd_status look(pd_arena *arena, const pd_runner *runner, pd_ends *self, pd_look how,
                      pd_solutions *solutions, pd_error *error) {
    size_t count = self->paths.count;
    PD_TRY(pd_solutions_init(arena, solutions, error));
    PD_TRY(pd_track_paths(arena, runner, &self->paths, how, error));

    pd_complex *points = PD_NEW(arena, pd_complex, count * self->n);
    self->ends = PD_NEW(arena, pd_end, count);
    PD_ARENA_OK(arena, error);
    for (size_t path = 0; path < count; path++)
        self->ends[path].solution.point = points + path * self->n;
    PD_TRY(pd_run_loop(
        runner, &(pd_loop){"solutions", count, self, sizeof(pd_judge), prepare_judge, judge_end},
        error));
    if (!self->request->h_basis && how != PD_FIRST_LOOK)
        PD_TRY(pd_judge_singular_ends(arena, runner, self, solutions, error));
    PD_TRY(pd_drop_repeated_ends(arena, self, error));
    return collect(self, solutions, error);
}

pd_status pd_plan_ends(pd_arena *arena, const pd_runner *runner, const pd_solve_request *request,
                       pd_ends *ends, pd_error *error) {
    return plan(arena, runner, request, request->seed, ends, error);
}

pd_status pd_take_first_look(pd_arena *arena, const pd_runner *runner, pd_ends *ends,
                             pd_solutions *solutions, pd_error *error) {
    return look(arena, runner, ends, PD_FIRST_LOOK, solutions, error);
}

pd_status pd_look_closer(pd_arena *arena, const pd_runner *runner, pd_ends *ends, pd_look how,
                         pd_solutions *solutions, pd_error *error) {
    const pd_solve_request *request = ends->request;
    /* The first look's solutions keep their enclosures, which are about to change. */
    slong coordinates = (slong)(ends->paths.count * ends->n);
    acb_ptr enclosures = pd_balls(arena, (size_t)coordinates);
    PD_ARENA_OK(arena, error);
    _acb_vec_set(enclosures, ends->paths.enclosures, coordinates);
    ends->paths.enclosures = enclosures;
    PD_TRY(look(arena, runner, ends, how, solutions, error));
    if (!solutions->failed || request->h_basis || (how == PD_CLOSER_LOOK && !request->inexact))
        return PD_OK;

    pd_solutions other; /* another start system takes other paths */
    PD_TRY(plan(arena, runner, request, pd_mix(request->seed + 1), ends, error));
    PD_TRY(look(arena, runner, ends, how, &other, error));
    if (other.failed < solutions->failed)
        *solutions = other;
    return PD_OK;
}

pd_status pd_solve_system(pd_arena *arena, const pd_runner *runner, const pd_solve_request *request,
                          pd_solutions *solutions, pd_error *error) {
    pd_ends ends;
    PD_TRY(plan(arena, runner, request, request->seed, &ends, error));
    return pd_look_closer(arena, runner, &ends, PD_CLOSER_LOOK, solutions, error);
}
