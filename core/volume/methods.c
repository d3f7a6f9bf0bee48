/* Lists the methods of volume, and picks one by what the options need of it. */
#include "core/volume/methods.h"

#include "core/search/fingerprint.h"
#include "core/volume/free_sum.h"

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
    {PD_LISTS_CELLS, "finds no cells, so it has no certificate and no file of cells"},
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

pd_status pd_find_volume(pd_arena *arena, const pd_volume_method *method, bool estimate,
                         const pd_volume_task *task, pd_volume_result *result, pd_error *error) {
    const pd_runner *runner = task->backend->runner;
    result->method = method;
    if (!(method->abilities & PD_ON_RANKS) || estimate || !task->points) {
        PD_TRY(pd_share_nothing(runner, error));
        if (runner->is_helper)
            return PD_OK;
    }

    pd_volume_task *own = PD_NEW(arena, pd_volume_task, 1);
    PD_ARENA_OK(arena, error);
    *own = *task;
    own->bits = task->points ? (double)labs(fmpz_mat_max_bits(task->points)) : 0;
    if (estimate)
        return task->points ? method->estimate(arena, own, result, error) : PD_OK;

    bool is_sum = false;
    if (task->points && method->abilities & PD_SPLITS_FREE_SUMS && !runner->in_cluster)
        PD_TRY(pd_find_volume_of_free_sum(arena, method, own, &is_sum, result, error));
    return is_sum ? PD_OK : method->run(arena, own, result, error);
}

void pd_volume_result_clear(void *result) {
    pd_volume_result *self = result;
    fmpz_clear(&self->volume);
    fmpz_clear(&self->denominator);
    fmpz_clear(&self->standard_error);
    fmpz_clear(&self->cells);
}
