/* Races the two methods, and adds up the winner's terms. */
#include "core/series/racers.h"

void pd_series_result_clear(void *result) {
    pd_series_result *self = result;
    pd_series_clear(&self->series);
    fmpz_clear(&self->period);
    fmpq_clear(&self->volume);
    fmpz_clear(&self->cells);
}

/* Where the degrees of all lattice points have a common factor, each that occurs has that many
 * times as many. */
static void find_volume(const pd_series_terms *terms, fmpq_t volume) {
    fmpq_t own = {{0, 1}};
    fmpz_t count = {0};
    ulong step = 0;
    for (const pd_series *term = terms->items; term < terms->items + terms->count; term++) {
        fmpz_poly_evaluate_fmpz(count, &term->numerator, &(fmpz){1});
        fmpq_set_fmpz_frac(own, count, &(fmpz){1});
        for (size_t k = 0; k < term->exponents.count; k++) {
            fmpq_div_fmpz(own, own, &(fmpz){term->exponents.items[k]});
            step = n_gcd(step, (ulong)term->exponents.items[k]);
        }
        for (slong degree = 0; step > 1 && degree < term->numerator.length; degree++)
            step = term->numerator.coeffs[degree] ? n_gcd(step, (ulong)degree) : step;
        fmpq_add(volume, volume, own);
    }
    fmpq_mul_ui(volume, volume, FLINT_MAX(1, step));
    fmpq_clear(own);
    fmpz_clear(count);
}

static pd_status enter(pd_race *race, const pd_series_task *task, pd_series_racer *racer,
                       pd_error *error) {
    PD_ALLOCATED(racer, error);
    racer->task = task;
    racer->terms = PD_OWNED(racer->arena, pd_series_terms, 1, pd_series_terms_clear);
    racer->cells = pd_arena_integers(racer->arena, 1);
    PD_ARENA_OK(racer->arena, error);
    pd_enter_race(race, &racer->racer);
    return PD_OK;
}

static pd_status run_race(pd_arena *arena, const pd_series_task *task,
                          const pd_series_racer **winner, pd_error *error) {
    pd_polytope *polytope = task->cone->polytope;
    bool is_point = pd_rank_of_cone(task->cone) == 1;
    bool may_walk = !task->method || strcmp(task->method, "walk") == 0 || is_point;
    if (!may_walk && !polytope)
        return PD_FAIL(error, PD_BAD_INPUT, PD_NOT_COMPRESSED);
    pd_race race;
    pd_begin_race(&race, task->backend->runner);
    if (may_walk)
        PD_TRY(enter(&race, task, pd_new_series_walk(arena), error));
    if (polytope && !is_point && (!task->method || !may_walk))
        PD_TRY(enter(&race, task, pd_new_series_descent(arena), error));

    if (polytope)
        polytope->runner = &race.runner;
    pd_status status = pd_run_race(&race, error);
    if (polytope)
        polytope->runner = race.outer;
    *winner = (const pd_series_racer *)race.winner;
    return status;
}

/* The common denominator has each distinct degree, and the largest ones as often as they occur. */
static pd_status announce_long_series(pd_arena *arena, const pd_series_task *task,
                                      pd_error *error) {
    const double long_series = 1e5;
    size_t count = (size_t)pd_row_count(task->cone->generators);
    int32_t *degrees = PD_NEW(arena, int32_t, count);
    PD_ARENA_OK(arena, error);
    memcpy(degrees, task->cone->degrees, count * sizeof *degrees);
    qsort(degrees, count, sizeof *degrees, pd_compare_words);
    double length = 0;
    for (size_t k = 0; k < count; k++)
        length += k + (size_t)pd_rank_of_cone(task->cone) >= count || degrees[k] != degrees[k + 1]
                      ? degrees[k]
                      : 0;
    if (length > long_series && length <= PD_LONGEST_SERIES)
        pd_tell(
            task->backend->notes,
            "with these denominators or weights, the numerator will have about %.1g coefficients",
            length);
    return pd_check_series_length(length, error);
}

static pd_status find_series(pd_arena *arena, const pd_series_task *task, pd_series_result *result,
                             pd_error *error) {
    const pd_runner *runner = task->backend->runner;
    const pd_series_racer *winner;
    PD_TRY(announce_long_series(arena, task, error));
    PD_TRY(run_race(arena, task, &winner, error));
    result->method = winner->name;
    fmpz_set(&result->cells, winner->cells);
    find_volume(winner->terms, &result->volume);
    PD_TRY(pd_add_series(runner, winner->terms, &result->series, &result->period, error));

    /* A compressed polytope has cells of determinant 1. */
    if (!winner->suspects && task->judges_normality)
        result->normality = PD_NORMAL;
    return winner->suspects
               ? pd_judge_suspects(runner, task->cone, winner->suspects, &result->normality, error)
               : PD_OK;
}

pd_status pd_find_series(const pd_series_task *task, pd_series_result *result, pd_error *error) {
    *result = (pd_series_result){.volume = {0, 1}};
    if (pd_rank_of_cone(task->cone) > 0)
        PD_RETURN_WITH_ARENA(arena, find_series(&arena, task, result, error));
    fmpz_poly_one(&result->series.numerator);
    fmpz_one(&result->period);
    result->normality = PD_NORMAL;
    result->method = "walk";
    return PD_OK;
}
