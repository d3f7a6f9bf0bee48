/* The cheapest argument that settles the system wins:
 * 1. every path ends at a proven verdict, or elimination is done before they are;
 * 2. the count modulo a prime is that of the solutions which the paths proved;
 * 3. elimination finds all solutions in a moment;
 * 4. a closer look at the other paths agrees with the count;
 * 5. elimination, for as long as a user might wait;
 * 6. the paths are followed as deep as the input's digits ask, at any precision. Without a count
 * this comes before 5. */
#include "core/solve/confirmation.h"

#include "core/solve/race.h"

/* In the steps of pd_effort. */
static const double EFFORT_FOR_A_PATH = 1e6, MOMENT = 3e8;

typedef struct {
    pd_arena *arena;
    const pd_solve_request *request;
    pd_first_look first;
    bool is_settled;
    pd_solutions *solutions;
    pd_error *error;
} confirmer;

static double first_effort(const pd_solutions *solutions) {
    return PD_LEAST_EFFORT + EFFORT_FOR_A_PATH * (double)solutions->tracked;
}

static size_t total_multiplicity(const pd_solution_list *list) {
    size_t total = 0;
    for (size_t k = 0; k < list->count; k++)
        total += (size_t)list->items[k].multiplicity;
    return total;
}

/* The paths that led to no isolated solution keep their first verdicts, as far as those can be
 * true. */
static void account_for_paths(const confirmer *self, pd_solutions *found) {
    const pd_locus *locus = &self->request->locus;
    size_t ends = total_multiplicity(found->isolated);
    size_t others = found->tracked - FLINT_MIN(found->tracked, ends);
    bool filters = pd_equation_count(locus->system) > pd_variable_count(locus->system) ||
                   pd_equation_count(locus->denominators);
    found->failed = 0;
    if (self->first.elimination.variety.dimension > 0 || filters)
        found->diverged = FLINT_MIN(found->diverged, others);
    else
        found->diverged = others;
    found->filtered = self->first.elimination.variety.dimension > 0
                          ? FLINT_MIN(found->filtered, others - found->diverged)
                          : others - found->diverged;

    size_t certified = pd_count_certified(found->isolated);
    found->completeness =
        self->first.ends->paths.is_in_range && certified == found->tracked && !filters ? PD_PROVEN
                                                                                       : PD_COUNTED;
}

static pd_status eliminate(confirmer *self, const pd_solutions *proven) {
    pd_solutions found = *proven;
    found.nonisolated = PD_NEW_ARRAY(self->arena, pd_solution_list);
    bool has_all = proven->isolated->count == self->first.elimination.degree &&
                   !pd_count_reality(proven->isolated, PD_UNDECIDED);
    if (!has_all)
        found.isolated = PD_NEW_ARRAY(self->arena, pd_solution_list);
    PD_ARENA_OK(self->arena, self->error);

    if (!has_all)
        PD_TRY(pd_find_isolated_solutions(&self->first.elimination, found.isolated, self->error));
    PD_TRY(pd_find_points_on_components(&self->first.elimination, found.nonisolated, self->error));
    account_for_paths(self, &found);
    *self->solutions = found;
    return PD_OK;
}

static pd_status try_counting(confirmer *self, double effort) {
    if (self->first.has_count)
        return PD_OK;
    self->first.effort.allowed = self->first.effort.spent + effort;
    return pd_forgive(&self->first.effort,
                      pd_count_solutions(&self->first.elimination, self->error),
                      &self->first.has_count);
}

static pd_status try_elimination(confirmer *self, const pd_solutions *proven, double effort) {
    if (!self->first.has_count || self->is_settled)
        return PD_OK;
    self->first.effort.allowed = self->first.effort.spent + effort;
    return pd_forgive(&self->first.effort, eliminate(self, proven), &self->is_settled);
}

static pd_status compare_with_count(confirmer *self) {
    pd_solutions *found = self->solutions;
    size_t total = total_multiplicity(found->isolated), distinct = total;
    bool has_distinct = true;
    self->first.effort.allowed = self->first.effort.spent + PD_MOST_EFFORT;
    if (total == self->first.elimination.degree && total > found->isolated->count)
        PD_TRY(pd_forgive(
            &self->first.effort,
            pd_count_distinct_solutions(&self->first.elimination, &distinct, self->error),
            &has_distinct));

    self->is_settled =
        total == self->first.elimination.degree &&
        (!has_distinct || distinct == found->isolated->count) &&
        (self->first.elimination.variety.dimension > 0 || !found->nonisolated->count);
    if (self->is_settled && !found->nonisolated->count) {
        bool has_points;
        self->first.effort.allowed = self->first.effort.spent + PD_LEAST_EFFORT;
        PD_TRY(pd_forgive(
            &self->first.effort,
            pd_find_points_on_components(&self->first.elimination, found->nonisolated, self->error),
            &has_points));
    }
    if (self->is_settled && has_distinct)
        account_for_paths(self, found);
    else if (!self->is_settled)
        found->failed = FLINT_MAX(
            found->failed, FLINT_MAX(1, self->first.elimination.degree -
                                            FLINT_MIN(total, self->first.elimination.degree)));
    self->is_settled = !found->failed;
    return PD_OK;
}

static pd_status look_closer(confirmer *self, pd_look how) {
    if (self->is_settled)
        return PD_OK;
    PD_TRY(pd_look_closer(self->arena, self->first.effort.runner, self->first.ends, how,
                          self->solutions, self->error));
    self->is_settled = !self->solutions->failed;
    return self->first.has_count && self->solutions->completeness != PD_PROVEN
               ? compare_with_count(self)
               : PD_OK;
}

pd_status pd_confirm_solutions(pd_arena *arena, const pd_runner *runner,
                               const pd_solve_request *request, pd_solutions *solutions,
                               bool *is_confirmed, pd_error *error) {
    confirmer self = {arena, request, {.effort = {.runner = runner}}, .error = error};
    self.first.elimination =
        (pd_elimination){arena, &request->locus, request->seed, &self.first.effort};
    PD_TRY(try_counting(&self, first_effort(solutions)));
    *is_confirmed =
        !self.first.has_count || self.first.elimination.degree == solutions->isolated->count;
    if (self.first.has_count)
        solutions->completeness = PD_COUNTED;
    return PD_OK;
}

pd_status pd_solve_and_confirm(pd_arena *arena, const pd_runner *runner,
                               const pd_solve_request *request, pd_solutions *solutions,
                               const char **start, pd_error *error) {
    confirmer self = {arena, request, .solutions = solutions, .error = error};
    PD_TRY(pd_race_first_look(arena, runner, request, &self.first, error));
    pd_solutions proven = *solutions = self.first.solutions;
    *start = !self.first.ends ? "elimination" : pd_name_of_start(self.first.ends->request->kind);
    if (!self.first.ends)
        return PD_OK;

    /* A few lost paths among many were most likely just unlucky. */
    if (proven.failed && !proven.diverged && 20 * proven.failed < proven.tracked) {
        PD_TRY(pd_look_closer(arena, runner, self.first.ends, PD_CLOSER_LOOK, solutions, error));
        if (solutions->completeness == PD_PROVEN)
            proven = *solutions;
    }
    bool is_proven = proven.completeness == PD_PROVEN;
    if (is_proven && !pd_count_reality(proven.isolated, PD_UNDECIDED))
        return PD_OK;

    PD_TRY(try_counting(&self, first_effort(&proven)));
    PD_TRY(try_elimination(&self, &proven, is_proven ? PD_LEAST_EFFORT : MOMENT));
    if (is_proven) {
        solutions->completeness = PD_PROVEN;
        return PD_OK;
    }

    bool had_count = self.first.has_count;
    PD_TRY(look_closer(&self, had_count ? PD_CLOSER_LOOK : PD_UNLIMITED_LOOK));
    if (!had_count && !self.is_settled)
        PD_TRY(try_counting(&self, PD_MOST_EFFORT));
    PD_TRY(try_elimination(&self, &proven, PD_MOST_EFFORT));
    return had_count ? look_closer(&self, PD_UNLIMITED_LOOK) : PD_OK;
}
