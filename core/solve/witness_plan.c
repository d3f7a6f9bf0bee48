/* Finds the component and its degree, and refuses a set that memory cannot hold. */
#include "core/solve/witness_plan.h"

#include "core/base/machine.h"
#include "core/numeric/torus.h"
#include "core/triangulation/estimate.h"

#define LIFTING_RANGE ((int64_t)1 << 44) /* a tie would leave a cell without a start system */

static pd_status choose_component(pd_arena *arena, const pd_witness_task *task, fmpz_t component,
                                  pd_witness_set *set, pd_error *error) {
    fmpz *count = pd_arena_integers(arena, 1);
    pd_complex *origin = PD_NEW(arena, pd_complex, task->binomials->variables);
    PD_ARENA_OK(arena, error);

    const char *text = task->component ? task->component : "0";
    pd_smith_product(count, &task->binomials->smith);
    if (text[strspn(text, "0123456789")] || fmpz_set_str(component, text, 10) != 0 ||
        fmpz_cmp(component, count) >= 0)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "there is no component `%s`: there are %s, numbered from 0", text,
                       pd_arena_decimal(arena, count));

    pd_torus_points points;
    PD_TRY(pd_torus_points_of(arena, task->binomials, &points, error));
    pd_component_point(&points, component, origin);
    set->origin = origin;
    return PD_OK;
}

static pd_status check_room(const pd_witness_task *task, const fmpz_t count, pd_error *error) {
    /* A stream keeps only a mark of each point, to tell it from the others. */
    const double mark_bytes = 64;
    const double most_marks = 1 << 30;
    double points = fmpz_bits(count) > 900 ? INFINITY : fmpz_get_d(count);
    if (points > fmin(pd_memory() / mark_bytes, most_marks))
        return PD_FAIL(error, PD_FAILED,
                       "a witness set of about %.3g points is too large: telling them apart would "
                       "alone need %.3g GB",
                       points, points * mark_bytes / 1e9);

    if (task->streamed)
        return PD_OK;
    return pd_check_room_for_points(count, task->binomials->variables,
                                    "; `--output FILE` streams them", error);
}

/* An estimate refuses a hopeless request before the walk is spent on it. */
static pd_status find_degree(pd_arena *arena, const pd_witness_task *task, const fmpz_mat_t points,
                             size_t *degree, pd_error *error) {
    const pd_runner *runner = task->backend->runner;
    pd_estimate *estimate = PD_OWNED(arena, pd_estimate, 1, pd_estimate_clear);
    pd_tally *tally = PD_OWNED(arena, pd_tally, 1, pd_tally_clear);
    fmpz *size = pd_arena_integers(arena, 1);
    PD_ARENA_OK(arena, error);

    pd_configuration configuration;
    pd_search search;
    PD_TRY(
        pd_configure(arena, task->backend->runner, points, task->seed, 0, &configuration, error));
    PD_TRY(task->backend->plan_walk(task->backend, arena, &configuration, false, &search, error));
    PD_TRY(pd_push_first_cell(&configuration, &tally->jobs, error));

    search.pause_after = 0.2;
    PD_TRY(runner->run(runner, &search, tally, error));
    if (tally->jobs.count) {
        PD_TRY(pd_estimate_volume(runner, &configuration, task->seed, 0.1, estimate, error));
        fmpz_fdiv_q_2exp(size, &estimate->volume, 1);
        PD_TRY(check_room(task, size, error));
        search.pause_after = 0;
        PD_TRY(runner->run(runner, &search, tally, error));
    }

    fmpz_mul(size, pd_constant_of(&tally->sum), configuration.index);
    PD_TRY(check_room(task, size, error));
    *degree = (size_t)fmpz_get_si(size);
    return PD_OK;
}

pd_status pd_plan_witness_set(pd_arena *arena, const pd_witness_task *task, fmpz_t component,
                              pd_witness_set *set, pd_error *error) {
    const fmpz_mat_struct *points = pd_binomials_points(arena, task->binomials);
    pd_configuration *configuration = PD_NEW(arena, pd_configuration, 1);
    pd_search *walk = PD_NEW(arena, pd_search, 1);
    PD_ARENA_OK(arena, error);
    set->configuration = configuration;
    set->walk = walk;

    PD_TRY(choose_component(arena, task, component, set, error));
    PD_TRY(find_degree(arena, task, points, &set->degree, error));
    PD_TRY(pd_configure(arena, task->backend->runner, points, task->seed, LIFTING_RANGE,
                        configuration, error));
    PD_TRY(task->backend->plan_walk(task->backend, arena, configuration, true, walk, error));
    return pd_choose_slice(arena, task->seed, set, error);
}
