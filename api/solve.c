/* The command `solve`. */
#include "api/numerics.h"

static json_t *digits_of(const pd_solution *solution, size_t n) {
    pd_bytes text = {0};
    for (size_t k = 0; k < 2 * n; k++) {
        pd_print(&text, "%s", k % 2 ? "\", \"" : k ? "\"], [\"" : "[[\"");
        pd_print_digits(&text, solution, k / 2, k % 2);
    }
    pd_print(&text, "\"]]");
    json_t *digits = text.failed ? NULL : json_loads(text.items, 0, NULL);
    pd_array_clear(&text);
    return digits;
}

static void add_solutions(pd_call *call, const char *key, const pd_solution_list *list, size_t n) {
    json_t *array = pd_set(call, key, json_array());
    for (size_t k = 0; k < list->count; k++) {
        const pd_solution *solution = list->items + k;
        json_t *real = solution->reality == PD_UNDECIDED
                           ? json_null()
                           : json_boolean(solution->reality == PD_REAL);
        json_t *entry =
            json_pack("{so so sb so sf}", "point", pd_json_point(solution->point, n), "real", real,
                      "certified", solution->certified, "multiplicity",
                      solution->multiplicity ? json_integer(solution->multiplicity) : json_null(),
                      "residual", fmin(solution->residual, 1e300));
        if (entry && solution->digits &&
            json_object_set_new(entry, "digits", digits_of(solution, n))) {
            json_decref(entry);
            entry = NULL;
        }
        pd_append(call, array, entry);
    }
}

static void report_counts(pd_call *call, const pd_solutions *solutions) {
    static const char *const arguments[] = {
        [PD_TRACKED] = "numerical", [PD_COUNTED] = "modular", [PD_PROVEN] = "proven"};
    json_int_t certified = (json_int_t)pd_count_certified(solutions->isolated);

    pd_set(call, solutions->failed ? "lower_bound" : "count",
           json_integer((json_int_t)solutions->isolated->count));
    pd_set(call, "proven_complete", json_boolean(solutions->completeness == PD_PROVEN));
    if (!solutions->failed) {
        pd_set(call, "completeness", json_string(arguments[solutions->completeness]));
        pd_set(call, "real_count",
               json_integer((json_int_t)pd_count_reality(solutions->isolated, PD_REAL)));
        pd_set(call, "undecided_real_count",
               json_integer((json_int_t)pd_count_reality(solutions->isolated, PD_UNDECIDED)));
    }
    pd_set(call, "certified_count", json_integer(certified));
    pd_set(call, "nonisolated_count", json_integer((json_int_t)solutions->nonisolated->count));
    pd_set(call, "paths",
           json_pack("{sI sI sI sI}", "tracked", (json_int_t)solutions->tracked, "diverged",
                     (json_int_t)solutions->diverged, "failed", (json_int_t)solutions->failed,
                     "filtered", (json_int_t)solutions->filtered));
}

static void report(pd_call *call, const pd_solve_task *task, const pd_solve_result *found) {
    if (found->tried_preconditioning)
        pd_set(call, "preconditioned", json_boolean(found->preconditioned));
    if (task->inexact)
        pd_set(call, "tolerance", json_real(task->h_basis.ranker.tolerance));

    pd_set(call, "variable_names", pd_json_names(task->locus.system));
    pd_set(call, "denominators", json_integer(pd_equation_count(task->locus.denominators)));
    pd_set(call, "torus", json_boolean(task->locus.torus));
    report_counts(call, &found->solutions);
    pd_set(call, "start", json_string(found->start));
    pd_set(call, "seed", json_integer((json_int_t)task->seed));
    pd_set_seconds(call);
}

/* In JSON, the file holds the result itself. */
static pd_status save(pd_call *call, pd_listing_format format, pd_bytes *text, pd_output *file) {
    if (format == PD_AS_JSON) {
        char *json = json_dumps(call->result, 0);
        PD_ALLOCATED(json, call->error);
        pd_print(text, "%s\n", json);
        free(json);
    }
    PD_TRY(pd_output_write(file, text, call->error));
    pd_set(call, "output", pd_json_text(call->options->output));
    return pd_output_finish(file, call->error);
}

static pd_status plan(pd_call *call, pd_solve_task *task) {
    const pd_options *options = call->options;
    pd_locus locus;
    PD_TRY(pd_locus_of_call(call, options->torus || options->start == PD_START_BINOMIAL, &locus));
    if (options->start == PD_START_BINOMIAL) {
        PD_TRY(pd_refuse_divisors(call->problem, call->error));
        PD_TRY(pd_require_binomials(call->problem, locus.system, "--start binomial", call->error));
    }

    *task = (pd_solve_task){.name = call->problem->name,
                            .locus = locus,
                            .unexpanded = &call->problem->unexpanded,
                            .start = options->start,
                            .precondition = options->precondition,
                            .h_basis = pd_h_basis_settings(call),
                            .inexact = options->tolerance > 0,
                            .seed = options->seed,
                            .backend = &call->hardware.backend};
    /* A rounded H-basis has no exact solution, unless it is square. */
    if (options->tolerance < 0 && call->problem->tolerance > 0 &&
        pd_equation_count(locus.system) > pd_variable_count(locus.system)) {
        task->inexact = true;
        task->h_basis.ranker.tolerance = call->problem->tolerance;
    }
    return PD_OK;
}

static pd_status solve(pd_call *call) {
    pd_solve_task task;
    pd_output *file = NULL;
    pd_bytes *text = PD_NEW_ARRAY(call->arena, pd_bytes);
    PD_ARENA_OK(call->arena, call->error);
    PD_TRY(plan(call, &task));
    if (call->options->output)
        PD_TRY(pd_open_output(call, "output", call->options->output, &file));

    pd_solve_result found;
    PD_TRY(pd_find_solutions(call->arena, &task, &found, call->error));
    report(call, &task, &found);

    const pd_solutions *solutions = &found.solutions;
    pd_listing listing = pd_choose_listing(call->options, task.locus.system);
    size_t unknowns = task.locus.system->names.count;
    if (listing.format == PD_AS_JSON || call->options->with_points) {
        add_solutions(call, solutions->failed ? "solutions_found" : "solutions",
                      solutions->isolated, unknowns);
        add_solutions(call, "nonisolated", solutions->nonisolated, unknowns);
    }
    if (listing.format != PD_AS_JSON)
        pd_list_solutions(text, listing, solutions);

    if (file && !solutions->failed)
        return save(call, listing.format, text, file);
    if (listing.format == PD_AS_TABLE || (listing.format == PD_AS_PHC && !solutions->failed))
        pd_set(call, "text", pd_json_bytes(text));
    if (solutions->failed)
        return PD_FAIL(call->error, PD_INCOMPLETE,
                       "%zu of %zu paths were lost or stayed undecided, so solutions may be "
                       "missing; try another "
                       "`--seed` or `--start`, or `--tolerance` if the coefficients are rounded",
                       solutions->failed, solutions->tracked);
    return PD_OK;
}

pd_status pd_solve(const pd_problem *problem, const pd_options *options, pd_value **result,
                   pd_error *error) {
    return pd_compute("solve", solve, problem, options, result, error);
}
