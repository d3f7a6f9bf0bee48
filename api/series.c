/* The commands `ehrhart` and `hilbert`. */
#include "api/polytope.h"
#include "api/structure.h"
#include "core/io/read/weights.h"
#include "core/series/methods.h"
#include "core/series/toric.h"

enum { USUAL_TERMS = 10, SMALL_PERIOD = 120 };

static pd_status refuse_what_is_not_served(const pd_call *call) {
    const pd_options *options = call->options;
    int backend = options->devices.backend;
    if (backend == PD_OPENCL || backend == PD_CUDA)
        return PD_FAIL(call->error, PD_BAD_INPUT,
                       "`--backend %s` gives no series: a device counts cells, but does not show "
                       "them; take `--backend cpu`",
                       pd_backend_name(backend));
    if (options->checkpoint)
        return PD_FAIL(call->error, PD_BAD_INPUT,
                       "`--checkpoint` cannot save a series, so leave it out");
    return PD_OK;
}

static pd_status find_series(pd_call *call, const pd_graded_cone *cone, bool judges_normality,
                             pd_series_result *result) {
    const pd_options *options = call->options;
    call->hardware.devices.choice.backend = PD_CPU;
    pd_series_task task = {cone,          options->method, judges_normality,
                           options->seed, options->memory, &call->hardware.backend};
    PD_TRY(pd_find_series(&task, result, call->error));
    pd_set(call, "method", json_string(result->method));
    pd_set(call, "cells", pd_json_exact(&result->cells));
    return PD_OK;
}

static void report_fraction(pd_call *call, json_t *object, const pd_series *series) {
    pd_set_in(call, object, "numerator",
              pd_json_vector(series->numerator.coeffs, series->numerator.length));
    pd_set_in(call, object, "denominator",
              pd_json_integers(series->exponents.items, series->exponents.count));
}

static pd_status report_polynomials(pd_call *call, const pd_series *series, int order, int period) {
    fmpq_poly_struct *polynomials;
    PD_TRY(pd_find_polynomials(call->arena, series, order, period, &polynomials, call->error));
    json_t *lists = pd_set(call, "polynomial", json_array());
    fmpq_t coefficient = {{0, 1}};
    for (int residue = 0; residue < period; residue++) {
        json_t *list = pd_append(call, lists, json_array());
        for (slong power = 0; power < FLINT_MAX(1, polynomials[residue].length); power++) {
            fmpq_poly_get_coeff_fmpq(coefficient, polynomials + residue, power);
            pd_append(call, list, pd_json_rational(coefficient));
        }
    }
    fmpq_clear(coefficient);
    pd_set(call, "polynomial_from", json_integer(pd_start_of_polynomials(series)));
    return PD_OK;
}

/* The order is that of the pole at 1. */
static pd_status report_series(pd_call *call, const pd_series *series, int order,
                               const fmpz_t period) {
    slong count = call->options->terms ? (slong)call->options->terms : USUAL_TERMS;
    fmpz *terms = pd_arena_integers(call->arena, (size_t)count);
    PD_ARENA_OK(call->arena, call->error);
    pd_expand_series(series, terms, count);
    report_fraction(call, call->result, series);
    pd_set(call, "terms", pd_json_vector(terms, count));
    /* Past 2^53 a reader of JSON would round it. */
    pd_set(call, "period",
           fmpz_bits(period) <= 53 ? json_integer(fmpz_get_si(period)) : pd_json_exact(period));
    if (fmpz_cmp_ui(period, SMALL_PERIOD) <= 0)
        PD_TRY(report_polynomials(call, series, order, (int)*period));
    pd_set(call, "exact", json_boolean(!pd_is_at_tolerance(call)));
    pd_set_seconds(call);
    return PD_OK;
}

static pd_status find_ehrhart(pd_call *call) {
    pd_polytope *polytope;
    pd_graded_cone cone;
    pd_series_result *result = PD_OWNED(call->arena, pd_series_result, 1, pd_series_result_clear);
    fmpz *terms = pd_arena_integers(call->arena, 2);
    PD_ARENA_OK(call->arena, call->error);
    PD_TRY(refuse_what_is_not_served(call));
    if (call->problem->in_own_lattice)
        return PD_FAIL(call->error, PD_BAD_INPUT,
                       "%s: `ehrhart` counts all whole points, and not those of the lattice that "
                       "the generators span; write `cone` for that, or take `hilbert`",
                       call->problem->name);
    const pd_words *relations = &call->problem->relations;
    for (size_t row = 0; row < relations->count; row++)
        if (relations->items[row] == PD_ABOVE_0)
            return PD_FAIL(
                call->error, PD_BAD_INPUT,
                "%s:%d: this inequality is strict, and `ehrhart` counts the points of closed "
                "polytopes only; write `<=` or `>=` for the closure",
                call->problem->name, call->problem->table.lines.items[row]);
    PD_TRY(pd_take_polytope(call, &polytope));

    *result = (pd_series_result){.volume = {0, 1}, .period = 1};
    if (polytope->dimension >= 0) {
        PD_TRY(pd_cone_of_polytope(polytope, &cone, call->error));
        PD_TRY(find_series(call, &cone, false, result));
    }
    pd_expand_series(&result->series, terms, 2);
    pd_set(call, "volume", pd_json_rational(&result->volume));
    pd_set(call, "lattice_points", pd_json_exact(terms + 1));
    return report_series(call, &result->series, polytope->dimension + 1, &result->period);
}

/* Those of the option, or else of the input's ring. NULL if neither has any. */
static pd_status take_weights(pd_call *call, const pd_system *system, const pd_binomials *binomials,
                              const int32_t **weights) {
    PD_TRY(pd_take_weights(call->arena, call->problem, system, call->options->weights, weights,
                           call->error));
    if (!*weights)
        return PD_OK;
    pd_set(call, "weights", pd_json_integers(*weights, (size_t)binomials->variables));
    if (call->problem->has_normaliz_grading && !call->options->weights) {
        ulong divisor = 0;
        for (int v = 0; v < binomials->variables; v++)
            divisor = n_gcd(divisor, (ulong)(*weights)[v]);
        pd_note_grading_denominator(call, &(fmpz){(slong)divisor});
    }
    int equation = pd_find_inhomogeneous(binomials, *weights);
    if (equation < 0)
        return PD_OK;
    return PD_FAIL(call->error, PD_BAD_INPUT,
                   "%s: with %s weights, the two terms of binomial %d differ in degree",
                   call->problem->name, call->options->weights ? "these" : "the ring's",
                   equation + 1);
}

/* Replaces the normalization's series by the true one. */
static pd_status correct_series(pd_call *call, const pd_graded_cone *cone, pd_series_result *result,
                                pd_series *own) {
    pd_effort effort = {call->runner, .allowed = PD_MOST_EFFORT};
    pd_status status = pd_find_toric_series(cone, &effort, own, &result->period, call->error);
    if (status == PD_OK)
        result->normality = pd_series_are_equal(own, &result->series) ? PD_NORMAL : PD_NOT_NORMAL;
    if (result->normality != PD_NORMAL)
        report_fraction(call, pd_set(call, "normalization", json_object()), &result->series);
    pd_set(call, "normal",
           result->normality == PD_MAYBE_NORMAL ? json_null()
                                                : json_boolean(result->normality == PD_NORMAL));
    if (status != PD_INCOMPLETE || !effort.is_spent)
        return status;
    return PD_FAIL(call->error, PD_INCOMPLETE,
                   "the component %s normal, and the Groebner basis for its own series is too "
                   "large; only the normalization's series is known",
                   result->normality == PD_NOT_NORMAL ? "is not" : "may not be");
}

static pd_status find_hilbert(pd_call *call) {
    const pd_system *system;
    const int32_t *weights;
    pd_binomials binomials;
    pd_graded_cone cone;
    pd_series_result *result = PD_OWNED(call->arena, pd_series_result, 1, pd_series_result_clear);
    pd_series *own = PD_OWNED(call->arena, pd_series, 1, pd_series_clear);
    PD_ARENA_OK(call->arena, call->error);
    PD_TRY(refuse_what_is_not_served(call));
    PD_TRY(pd_analyse_binomials(call, "hilbert", PD_RIGHT_TRANSFORM, &system, &binomials));
    bool has_others = false;
    if (!binomials.consistent)
        PD_TRY(pd_has_affine_solution(call->arena, system, &call->problem->divisors.variables,
                                      &has_others, call->error));
    if (has_others)
        return PD_FAIL(call->error, PD_BAD_INPUT,
                       "%s: `hilbert` gives the series of a component in the torus, and each "
                       "solution here has a coordinate 0; `polydeg components` lists them",
                       call->problem->name);
    pd_report_structure(call, &binomials);
    PD_TRY(take_weights(call, system, &binomials, &weights));
    pd_set(call, "homogenized",
           json_boolean(!weights && pd_find_inhomogeneous(&binomials, NULL) >= 0));

    fmpz_one(&result->period);
    result->normality = PD_NORMAL;
    int order = 0;
    if (binomials.consistent) {
        PD_TRY(pd_cone_of_binomials(call->arena, call->runner, &binomials, weights, &cone,
                                    call->error));
        PD_TRY(find_series(call, &cone, true, result));
        order = pd_rank_of_cone(&cone);
    }
    const pd_series *series = result->normality == PD_NORMAL ? &result->series : own;
    if (series == own)
        PD_TRY(correct_series(call, &cone, result, own));
    else
        pd_set(call, "normal", json_true());
    pd_set(call, "palindromic", json_boolean(pd_is_palindromic(series, order)));
    return report_series(call, series, order, &result->period);
}

pd_status pd_ehrhart(const pd_problem *problem, const pd_options *options, pd_value **result,
                     pd_error *error) {
    return pd_compute("ehrhart", find_ehrhart, problem, options, result, error);
}

pd_status pd_hilbert(const pd_problem *problem, const pd_options *options, pd_value **result,
                     pd_error *error) {
    return pd_compute("hilbert", find_hilbert, problem, options, result, error);
}
