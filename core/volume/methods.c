/* Lists the methods of volume, and picks one by what the options need of it. */
#include "core/volume/methods.h"

#include "core/base/random.h"
#include "core/search/fingerprint.h"
#include "core/store/certificate.h"
#include "core/volume/proof.h"

extern const pd_volume_method pd_auto_method, pd_walk_method, pd_descent_method, pd_signed_method,
    pd_graph_method, pd_trees_method;

/* In the order of preference. */
static const pd_volume_method *const methods[] = {
    &pd_auto_method,   &pd_walk_method,  &pd_descent_method,
    &pd_signed_method, &pd_graph_method, &pd_trees_method,
};

static const struct {
    pd_ability ability;
    const char *lack;
} lacks[] = {
    {PD_ANY_POLYTOPE, "is for the degree of `--master-space MxK` alone"},
    {PD_IN_FLOATING_POINT, "is exact, and has no floating point"},
    {PD_PROVES, "finds neither cells nor facets, so it has no certificate"},
    {PD_LISTS_CELLS, "finds no cells, so it has no file of cells"},
    {PD_CHECKPOINTS, "has no checkpoint"},
    {PD_ON_DEVICES, "runs on the CPU alone"},
    {PD_ESTIMATES, "has no `--estimate`"},
    {PD_ON_RANKS, "does not run on several ranks"},
};

const pd_volume_method *pd_volume_method_at(size_t index) {
    return index < PD_COUNT(methods) ? methods[index] : NULL;
}

static const pd_volume_method *first_with(unsigned abilities) {
    for (size_t k = 0; k < PD_COUNT(methods); k++)
        if ((methods[k]->abilities & abilities) == abilities)
            return methods[k];
    return NULL;
}

pd_status pd_choose_volume_method(const char *name, unsigned abilities,
                                  const pd_volume_method **method, pd_error *error) {
    const pd_volume_method *able = first_with(abilities);
    *method = able ? able : first_with(abilities & PD_IN_FLOATING_POINT);
    for (size_t k = 0; name && k < PD_COUNT(methods); k++)
        if (strcmp(methods[k]->name, name) == 0)
            *method = methods[k];

    for (size_t k = 0; k < PD_COUNT(lacks); k++) {
        if (!(abilities & lacks[k].ability & ~(*method)->abilities))
            continue;
        pd_describe(error, "`--method %s` %s", (*method)->name, lacks[k].lack);
        if (able && error)
            pd_describe(error, "%s; these options need `--method %s`", error->message, able->name);
        return PD_BAD_INPUT;
    }
    return PD_OK;
}

pd_status pd_run_volume_method(pd_arena *arena, const pd_volume_task *task,
                               pd_volume_result *result, pd_error *error) {
    const pd_runner *runner = task->backend->runner;
    const pd_volume_method *method = result->method = task->method;
    bool is_empty = !task->polytope || task->polytope->dimension < 0;
    if (!(method->abilities & PD_ON_RANKS) || task->estimate || is_empty) {
        PD_TRY(pd_share_nothing(runner, error));
        if (runner->is_helper)
            return PD_OK;
    }
    if (task->estimate)
        return is_empty ? PD_OK : method->estimate(arena, task, result, error);
    return method->run(arena, task, result, error);
}

static pd_status never_stop(const pd_runner *runner, const char *unit, double done, double expected,
                            pd_error *error) {
    (void)runner, (void)unit, (void)done, (void)expected, (void)error;
    return PD_OK;
}

pd_status pd_find_volume(pd_arena *arena, const pd_volume_task *task, pd_volume_result *result,
                         pd_error *error) {
    static const pd_runner unstoppable = {.check = never_stop, .threads = 1};
    pd_polytope *polytope = task->polytope;
    pd_run_files *files = task->files;
    result->method = task->method;
    result->has_lower_bound = true;

    /* The other ranks wait for rank 0 in the walk, so it cannot stop before that. */
    if (polytope->runner->in_cluster && (task->method->abilities & PD_ON_RANKS))
        polytope->runner = &unstoppable;
    if (!pd_has_points(polytope) && !task->estimate &&
        !(task->method->abilities & PD_TAKES_INEQUALITIES))
        PD_TRY(pd_find_facets(polytope, error));

    if (pd_run_files_want_statement(files))
        pd_state_polytope(files->proof, polytope);
    files->state.problem = pd_hash(0, files->proof->items, files->proof->count);
    return pd_run_with_files(arena, task, true, result, error);
}

void pd_volume_result_clear(void *result) {
    pd_volume_result *self = result;
    fmpq_clear(&self->volume);
    fmpq_clear(&self->standard_error);
    fmpz_clear(&self->cells);
}

void pd_set_volume(pd_volume_result *result, const pd_polytope *polytope, const fmpz_t sum,
                   const fmpz_t index) {
    fmpz_t product = {0};
    fmpz_mul(product, sum, index);
    fmpq_set_fmpz_frac(&result->volume, product, polytope->unit);
    fmpz_clear(product);
}
