/* Sends a system down the route that suits it, and falls back where that fails. */
#include "core/solve/strategy.h"

#include "core/poly/fractions.h"
#include "core/poly/writer.h"
#include "core/solve/binomial.h"
#include "core/solve/confirmation.h"
#include "core/solve/direct.h"
#include "core/solve/grouping.h"
#include "core/solve/square.h"
#include "core/solve/substitution.h"

typedef struct {
    pd_arena *arena;
    const pd_solve_task *task;
    pd_solve_result *result;
    pd_error *error;
    bool is_reduced; /* by its linear equations */
} solver;

pd_status pd_precondition_system(pd_arena *arena, const pd_backend *backend, const char *name,
                                 const pd_system *system, pd_h_basis *basis, pd_error *error) {
    if (pd_system_has_negative_exponent(system))
        return PD_FAIL(error, PD_BAD_INPUT,
                       "%s: preconditioning needs polynomials, with no negative exponent", name);
    if (pd_equation_count(system) < pd_variable_count(system) || !pd_variable_count(system))
        return PD_FAIL(error, PD_BAD_INPUT,
                       "%s: preconditioning needs a zero-dimensional system, and here are %d "
                       "equations in %d variables",
                       name, pd_equation_count(system), pd_variable_count(system));

    PD_TRY(pd_find_h_basis(arena, backend->runner, system, basis, error));
    pd_warn_of_small_gap(&basis->ranker, backend->notes);
    return PD_OK;
}

static pd_status track(solver *self, const pd_solve_request *request, pd_solutions *solutions) {
    const pd_runner *runner = self->task->backend->runner;
    if (request->inexact)
        return pd_solve_system(self->arena, runner, request, solutions, self->error);
    return pd_solve_and_confirm(self->arena, runner, request, solutions, &self->result->start,
                                self->error);
}

static bool is_binomial(const pd_system *system) {
    for (int i = 0; i < pd_equation_count(system); i++)
        if (pd_polynomial_at(system, i)->count > 2)
            return false;
    return true;
}

/* The homotopy (13) needs a square system of full rank. Any other has no path to track. */
static pd_status solve_binomials(solver *self, pd_solve_request *request, pd_solutions *solutions) {
    pd_binomials binomials;
    PD_TRY(pd_check_exponents(request->locus.system, self->error));
    PD_TRY(pd_binomials_of(self->arena, request->locus.system, &binomials, self->error));
    PD_TRY(pd_binomials_analyse(self->arena, &binomials, PD_LEFT_TRANSFORM | PD_RIGHT_TRANSFORM,
                                self->error));

    int n = binomials.variables;
    if (self->task->start == PD_START_BINOMIAL && binomials.consistent &&
        binomials.equations == n && binomials.smith.rank == n && n) {
        request->kind = PD_BINOMIAL_START;
        self->result->start = "binomial";
        return track(self, request, solutions);
    }

    self->result->start = "direct";
    return pd_solve_binomials(self->arena, self->task->backend->runner, request->locus.system,
                              &binomials, solutions, self->error);
}

/* Multiple solutions do not survive an inexact H-basis, so they send the work back to the original.
 */
static pd_status solve_preconditioned(solver *self, pd_solve_request request,
                                      pd_solutions *solutions, bool *done) {
    pd_h_basis basis = self->task->h_basis;
    PD_TRY(pd_precondition_system(self->arena, self->task->backend, self->task->name,
                                  request.locus.system, &basis, self->error));
    if (pd_equation_count(request.locus.system) > pd_variable_count(request.locus.system))
        return PD_FAIL(self->error, PD_BAD_INPUT,
                       "`--precondition` needs a square system to certify against; pipe `polydeg "
                       "precondition` into `polydeg solve -` instead");

    *done = false;
    if (pd_equation_count(basis.basis) < pd_variable_count(request.locus.system)) {
        /* The basis is {1}, or the set is not finite. */
        PD_TRY(pd_solutions_init(self->arena, solutions, self->error));
        *done = basis.complete;
        return *done && !request.inexact
                   ? pd_confirm_solutions(self->arena, self->task->backend->runner, &request,
                                          solutions, done, self->error)
                   : PD_OK;
    }

    pd_system generators = pd_generators_of(&basis);
    request.h_basis = &generators;
    PD_TRY(pd_solve_system(self->arena, self->task->backend->runner, &request, solutions,
                           self->error));

    /* The dual space has one dimension for each solution, counted with its multiplicity. */
    size_t expected = (size_t)basis.hilbert->items[basis.hilbert->count - 1];
    bool excludes = request.locus.torus || pd_equation_count(request.locus.denominators);
    *done = !solutions->failed && (!basis.complete || solutions->isolated->count == expected ||
                                   (excludes && !request.inexact));
    if (*done && !request.inexact)
        PD_TRY(pd_confirm_solutions(self->arena, self->task->backend->runner, &request, solutions,
                                    done, self->error));
    if (!*done)
        pd_tell(request.notes, "the preconditioned paths do not account for every solution, as "
                               "happens with multiple ones; solving the original system instead");
    return PD_OK;
}

static bool takes_binomial_route(const pd_solve_task *task) {
    int equations = pd_equation_count(task->locus.system);
    int unknowns = pd_variable_count(task->locus.system);
    bool may_choose = task->start == PD_START_AUTO || task->start == PD_START_BINOMIAL;
    bool is_judged_exactly = !task->inexact || equations <= unknowns;
    return is_binomial(task->locus.system) && !pd_divides_by_a_sum(task->locus.denominators) &&
           (equations < unknowns || !unknowns ||
            (task->locus.torus && !task->precondition && may_choose && is_judged_exactly));
}

/* In one variable of high degree, the exact way is quadratic, and so only worth it if paths leave
 * doubt. */
static pd_status take_short_cut(solver *self, pd_solve_request request, bool *is_solved) {
    const int highest_quick_degree = 150;
    const pd_solve_task *task = self->task;
    pd_solutions *solutions = &self->result->solutions;
    *is_solved = false;
    if (task->start != PD_START_AUTO || task->precondition || task->inexact)
        return PD_OK;

    PD_TRY(pd_check_exponents(task->locus.system, self->error));
    if (pd_variable_count(task->locus.system) == 1 && pd_equation_count(task->locus.system) == 1 &&
        pd_total_degree(pd_polynomial_at(task->locus.system, 0)) > highest_quick_degree) {
        pd_ends ends;
        request.kind = PD_TOTAL_DEGREE_START;
        self->result->start = "total-degree";
        PD_TRY(pd_plan_ends(self->arena, task->backend->runner, &request, &ends, self->error));
        PD_TRY(
            pd_take_first_look(self->arena, task->backend->runner, &ends, solutions, self->error));
        *is_solved = solutions->completeness == PD_PROVEN &&
                     !pd_count_reality(solutions->isolated, PD_UNDECIDED);
    }
    if (*is_solved)
        return PD_OK;
    self->result->start = "direct";
    return pd_solve_directly(self->arena, task->backend->runner, &task->locus, is_solved, solutions,
                             self->error);
}

static double step_cost(const pd_system *system) {
    double terms = 0, n = pd_variable_count(system);
    for (int i = 0; i < pd_equation_count(system); i++)
        terms += pd_polynomial_at(system, i)->count ? (double)pd_polynomial_at(system, i)->count
                                                    : INFINITY;
    return terms * (8 + n / 2) + n * n * n;
}

/* It must be much the cheaper, and have no more paths from the total-degree start. */
static pd_status prefers_unexpanded(const solver *self, bool *prefers) {
    const pd_solve_task *task = self->task;
    const pd_system *plain = task->locus.system, *unexpanded = task->unexpanded;
    *prefers = unexpanded && unexpanded->equations.count == unexpanded->names.count &&
               unexpanded->names.count > plain->names.count &&
               plain->equations.count == plain->names.count && !task->locus.torus &&
               !task->precondition && !task->inexact &&
               2 * step_cost(unexpanded) < step_cost(plain);
    if (!*prefers)
        return PD_OK;
    fmpz *paths = pd_arena_integers(self->arena, 2);
    PD_ARENA_OK(self->arena, self->error);
    PD_TRY(pd_check_exponents(unexpanded, self->error));
    PD_TRY(pd_bezout_number(plain, false, paths, self->error));
    PD_TRY(pd_bezout_number(unexpanded, false, paths + 1, self->error));
    *prefers = fmpz_cmp(paths + 1, paths) <= 0;
    return PD_OK;
}

static pd_status solve(solver *self);

/* A smaller system's answer is taken only if it carries over in full. */
static pd_status solve_without_linear_equations(solver *self, bool *is_solved) {
    pd_substitution substitution;
    *is_solved = false;
    PD_TRY(
        pd_eliminate_linear_equations(self->arena, &self->task->locus, &substitution, self->error));
    if (!substitution.locus.system)
        return PD_OK;
    pd_solve_task smaller = *self->task;
    smaller.locus = substitution.locus;
    smaller.unexpanded = NULL;

    pd_way_back outcome = PD_SOLVE_AGAIN;
    for (int turn = 0; turn < 2 && outcome == PD_SOLVE_AGAIN; turn++) {
        PD_TRY(
            solve(&(solver){self->arena, &smaller, self->result, self->error, .is_reduced = true}));
        PD_TRY(pd_substitute_back(self->arena, &substitution, &self->result->solutions, &outcome,
                                  self->error));
    }
    *is_solved = outcome == PD_CARRIED_OVER;
    return PD_OK;
}

static pd_status solve(solver *self) {
    const pd_solve_task *task = self->task;
    pd_solve_result *result = self->result;
    int equations = pd_equation_count(task->locus.system);
    int unknowns = pd_variable_count(task->locus.system);
    pd_solve_request request = {.locus = task->locus,
                                .seed = task->seed,
                                .tolerance = task->h_basis.ranker.tolerance,
                                .inexact = task->inexact,
                                .notes = task->backend->notes};

    if (takes_binomial_route(task)) {
        if (!task->locus.torus && unknowns)
            pd_tell(request.notes, "with fewer equations than unknowns no solution is isolated; "
                                   "the points given are on the components in the torus");
        return solve_binomials(self, &request, &result->solutions);
    }
    if (equations < unknowns) {
        pd_bytes names = {0};
        pd_print_unknowns(&names, task->locus.system);
        pd_describe(self->error,
                    "%s: with %d equation%s in %d unknowns, every solution lies on a set of "
                    "dimension at least %d, and none is isolated\n  The unknowns are %s.\n"
                    "  Add linear equations to slice it, or try `polydeg prevariety`.",
                    task->name, equations, equations == 1 ? "" : "s", unknowns,
                    unknowns - equations, pd_bytes_text(&names));
        pd_array_clear(&names);
        return PD_BAD_INPUT;
    }

    bool is_solved;
    PD_TRY(take_short_cut(self, request, &is_solved));
    if (!is_solved && !self->is_reduced && task->start == PD_START_AUTO && !task->precondition &&
        !task->inexact)
        PD_TRY(solve_without_linear_equations(self, &is_solved));
    if (is_solved)
        return PD_OK;

    bool is_unexpanded;
    PD_TRY(prefers_unexpanded(self, &is_unexpanded));
    if (is_unexpanded)
        request.locus.system = task->unexpanded;

    bool total_degree =
        task->start == PD_START_TOTAL_DEGREE ||
        (task->start == PD_START_AUTO &&
         (task->precondition || (!task->locus.torus && pd_is_dense(request.locus.system))));
    request.kind = total_degree ? PD_TOTAL_DEGREE_START : PD_POLYHEDRAL_START;
    request.may_race = task->start == PD_START_AUTO && !task->precondition;
    result->start = pd_name_of_start(request.kind);
    result->tried_preconditioning = task->precondition;
    if (task->precondition)
        PD_TRY(solve_preconditioned(self, request, &result->solutions, &result->preconditioned));
    return result->preconditioned ? PD_OK : track(self, &request, &result->solutions);
}

pd_status pd_find_solutions(pd_arena *arena, const pd_solve_task *task, pd_solve_result *result,
                            pd_error *error) {
    *result = (pd_solve_result){0};
    PD_TRY(solve(&(solver){arena, task, result, error}));
    double miss = result->solutions.nearest_miss;
    if (!result->solutions.isolated->count && miss > 0 && miss < 1e-4)
        pd_tell(task->backend->notes,
                "a point misses the equations by only %.1g of their size; if the coefficients are "
                "measured or rounded, say how closely with `--tolerance`",
                miss);
    PD_ALLOCATED(
        pd_choose_digits(result->solutions.isolated, pd_variable_count(task->locus.system)), error);
    pd_sort_solutions(result->solutions.isolated, pd_variable_count(task->locus.system));
    pd_sort_solutions(result->solutions.nonisolated, pd_variable_count(task->locus.system));
    return PD_OK;
}
