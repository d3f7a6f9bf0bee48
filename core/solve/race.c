/* Paths know how many they are, and soon how long each takes. Elimination cannot tell, but it gains
 * on them the more of them are wasted. */
#include "core/solve/race.h"

#include "core/base/vector.h"
#include "core/search/race.h"
#include "core/solve/square.h"

#include <math.h>

#define HEAD_START 0.1 /* seconds */

typedef struct {
    pd_racer racer;
    struct contest *contest;
    pd_solve_request request;
    pd_ends ends;
    double planned_at; /* on its own clock; 0 until it has its starts */
    pd_solutions solutions;
} path_racer;

typedef struct contest {
    pd_racer eliminator;
    path_racer asked, total_degree;
    pd_arena *arena;
    pd_first_look *look;
    bool has_eliminated;
    size_t bezout; /* 0 if it is too large to track */
} contest;

static bool is_square(const pd_locus *locus) {
    return pd_equation_count(locus->system) == pd_variable_count(locus->system);
}

static pd_status track(pd_racer *racer, pd_error *error) {
    path_racer *self = (path_racer *)racer;
    contest *all = self->contest;
    const pd_runner *runner = &racer->race->runner;
    pd_status status = pd_plan_ends(all->arena, runner, &self->request, &self->ends, error);
    if (status == PD_FAILED && self == &all->asked) /* it is refused, unless there is a quick way */
        all->look->effort.allowed =
            all->look->effort.spent +
            (is_square(&self->request.locus) ? PD_LEAST_EFFORT : PD_MOST_EFFORT);
    PD_TRY(status);
    self->planned_at = pd_own_time(racer);

    /* Paths that diverge prove nothing. */
    if (self == &all->asked && self->ends.paths.count < all->bezout)
        all->total_degree.racer.is_out = true;
    return pd_take_first_look(all->arena, runner, &self->ends, &self->solutions, error);
}

static double outlook_of_paths(const pd_racer *racer) {
    const path_racer *self = (const path_racer *)racer;
    const pd_paths *paths = &self->ends.paths;
    if (!paths->followed)
        return 2 * racer->spent;
    double ahead = (double)paths->count / (double)paths->followed - 1;
    return (racer->spent - self->planned_at) * fmax(0.1, ahead);
}

static double share_of_regular_ends(const pd_paths *paths) {
    return paths->followed ? (double)paths->regular / (double)paths->followed : 0;
}

static double outlook_of_elimination(const pd_racer *racer) {
    const path_racer *asked = &((const contest *)racer)->asked;
    double useful =
        is_square(&asked->request.locus) ? share_of_regular_ends(&asked->ends.paths) : 0;
    return racer->spent * (1 + PD_LEAST_SHARE * useful * useful);
}

/* Only paths can prove that nothing is missing, which is worth a second. */
static bool proof_is_near(const path_racer *asked) {
    return !asked->racer.is_out && share_of_regular_ends(&asked->ends.paths) >= 1 &&
           outlook_of_paths(&asked->racer) < 1;
}

static pd_status eliminate(pd_racer *racer, pd_error *error) {
    contest *self = (contest *)racer;
    pd_first_look *look = self->look;
    PD_TRY(pd_solutions_init(self->arena, &look->solutions, error));
    PD_TRY(pd_count_solutions(&look->elimination, error));
    look->has_count = true;
    PD_TRY(pd_find_isolated_solutions(&look->elimination, look->solutions.isolated, error));
    PD_TRY(pd_find_points_on_components(&look->elimination, look->solutions.nonisolated, error));

    /* No system has more isolated solutions than paths. */
    size_t certified = pd_count_certified(look->solutions.isolated);
    const path_racer *asked = &self->asked;
    size_t most = asked->planned_at > 0 && asked->ends.paths.is_in_range ? asked->ends.paths.count
                                                                         : self->bezout;
    bool is_proven =
        certified && certified == most && !pd_equation_count(asked->request.locus.denominators);
    look->solutions.completeness = is_proven ? PD_PROVEN : PD_COUNTED;
    self->has_eliminated = true;
    return !is_proven && proof_is_near(asked) ? pd_leave_race(racer) : PD_OK;
}

static pd_status enter_rivals(contest *self, pd_race *race, pd_error *error) {
    const double most_coordinates = 1e6;
    const pd_solve_request *request = &self->asked.request;
    fmpz *paths = pd_arena_integers(self->arena, 1);
    PD_ARENA_OK(self->arena, error);
    pd_enter_race(race, &self->eliminator);
    if (request->kind != PD_POLYHEDRAL_START ||
        pd_system_has_negative_exponent(request->locus.system))
        return PD_OK;

    PD_TRY(pd_bezout_number(request->locus.system, false, paths, error));
    if (pd_to_bounded_double(paths) * pd_variable_count(request->locus.system) > most_coordinates)
        return PD_OK;
    self->bezout = fmpz_get_ui(paths);
    self->total_degree = (path_racer){{track, outlook_of_paths}, self, *request};
    self->total_degree.request.kind = PD_TOTAL_DEGREE_START;
    pd_enter_race(race, &self->total_degree.racer);
    return PD_OK;
}

static void take_result(contest *self, const pd_race *race) {
    path_racer *winner = (path_racer *)race->winner;
    if (self->has_eliminated && (!race->winner || race->winner == &self->eliminator ||
                                 winner->solutions.completeness != PD_PROVEN))
        return;
    self->look->ends = &winner->ends;
    self->look->solutions = winner->solutions;
}

pd_status pd_race_first_look(pd_arena *arena, const pd_runner *runner,
                             const pd_solve_request *request, pd_first_look *look,
                             pd_error *error) {
    contest *self = PD_NEW(arena, contest, 1);
    PD_ARENA_OK(arena, error);
    *self = (contest){.eliminator = {eliminate, outlook_of_elimination},
                      .asked = {{track, outlook_of_paths}, self, *request},
                      .arena = arena,
                      .look = look};
    pd_race race;
    pd_begin_race(&race, runner);
    race.head_start = HEAD_START;
    *look = (pd_first_look){.effort = {.runner = &race.runner, .allowed = INFINITY}};
    look->elimination = (pd_elimination){arena, &request->locus, request->seed, &look->effort};
    pd_enter_race(&race, &self->asked.racer);
    if (request->may_race)
        PD_TRY(enter_rivals(self, &race, error));

    pd_status status = pd_run_race(&race, error);
    look->effort.runner = runner;
    look->effort.is_spent = false;
    if (status != PD_OK && !self->has_eliminated)
        return status;
    take_result(self, &race);
    return PD_OK;
}
