/* Lists and certifies the points that the Smith form gives. */
#include "core/solve/binomial.h"

#include "core/solve/grouping.h"

enum { NEWTON_STEPS = 6, MOST_PROVEN_VARIABLES = 200 };

typedef struct {
    const pd_system *system;
    pd_torus_points points;
    bool isolated, provable;
    pd_solution *found;
    acb_ptr enclosures;
} solver;

static pd_status prepare(void *context, pd_arena *arena, void *local, pd_error *error) {
    const solver *self = context;
    pd_certifier_init(arena, self->system, NULL, local);
    PD_ARENA_OK(arena, error);
    return PD_OK;
}

static pd_status find_point(void *context, void *local, size_t index, pd_error *error) {
    const solver *self = context;
    int n = self->points.n;
    pd_solution *solution = self->found + index;
    pd_component_point(&self->points, &(fmpz){(slong)index}, solution->point);
    for (int v = 0; v < n; v++)
        solution->point[v] = pd_exp(solution->point[v]);
    solution->multiplicity = self->isolated;
    pd_certifier_set(local, solution->point, NULL);
    solution->certified =
        self->provable &&
        pd_certify(local, NEWTON_STEPS, self->enclosures + index * (size_t)n, &solution->reality);

    if (solution->certified)
        pd_solution_of_enclosure(solution, self->enclosures + index * (size_t)n, n);
    else
        pd_round_solution(solution, n, 1e-15, true);
    /* At a real point, the two coefficients of each binomial have a real ratio. */
    if (!((const pd_certifier *)local)->real_system)
        solution->reality = PD_NOT_REAL;
    return pd_set_residual(local, solution, error);
}

/* A proof holds only if it is of a solution that no other point has claimed. */
static pd_status check_distinct(pd_arena *arena, solver *self, size_t count, pd_error *error) {
    size_t *leaders = PD_NEW(arena, size_t, count);
    acb_srcptr *enclosures = PD_NEW(arena, acb_srcptr, count);
    PD_ARENA_OK(arena, error);
    for (size_t index = 0; index < count; index++)
        enclosures[index] = self->found[index].enclosure;
    PD_ALLOCATED(pd_group_enclosures(enclosures, count, self->points.n, leaders), error);
    for (size_t index = 0; index < count; index++)
        self->found[index].certified &= leaders[index] == index;
    return PD_OK;
}

pd_status pd_solve_binomials(pd_arena *arena, const pd_runner *runner, const pd_system *system,
                             const pd_binomials *binomials, pd_solutions *solutions,
                             pd_error *error) {
    fmpz *components = pd_arena_integers(arena, 1);
    PD_TRY(pd_solutions_init(arena, solutions, error));
    solutions->completeness = PD_PROVEN;
    if (!binomials->consistent)
        return PD_OK;
    int n = binomials->variables;
    pd_smith_product(components, &binomials->smith);
    PD_TRY(pd_check_room_for_points(components, n,
                                    "; `structure --parametrization` describes them all", error));
    size_t count = (size_t)*components;
    solver self = {.system = system, .isolated = binomials->smith.rank == n};
    self.provable = self.isolated && binomials->equations == n && n <= MOST_PROVEN_VARIABLES;
    self.found = PD_NEW(arena, pd_solution, count);
    self.enclosures = pd_balls(arena, self.provable * count * (size_t)n);
    pd_complex *points = PD_NEW(arena, pd_complex, count * (size_t)n);
    PD_TRY(pd_torus_points_of(arena, binomials, &self.points, error));
    for (size_t index = 0; index < count; index++)
        self.found[index].point = points + index * (size_t)n;
    PD_TRY(pd_run_loop(
        runner, &(pd_loop){"solutions", count, &self, sizeof(pd_certifier), prepare, find_point},
        error));
    if (self.provable && n)
        PD_TRY(check_distinct(arena, &self, count, error));
    return PD_APPEND(self.isolated ? solutions->isolated : solutions->nonisolated, self.found,
                     count)
               ? PD_OK
               : PD_NO_MEMORY(error);
}
