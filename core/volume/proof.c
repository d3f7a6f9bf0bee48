/* A method that lists no cells finds the value first. Its facets are then the certificate. */
#include "core/volume/proof.h"

#include "core/store/certificate.h"
#include "core/volume/methods.h"

#include <math.h>

extern const pd_volume_method pd_walk_method, pd_auto_method;

/* Cells have GLPK's opinion on every step, so they are preferred up to this many nanoseconds. */
#define QUICK 1e9

static pd_status run_by_cells(pd_arena *arena, pd_volume_task task, bool need_span,
                              pd_volume_result *result, pd_error *error) {
    pd_run_files *files = task.files;
    pd_stated_points stated = {task.polytope};
    if (need_span && pd_run_files_want_points(files))
        PD_TRY(
            pd_prove_span(files->wants_proof ? files->proof : NULL, task.polytope, &stated, error));
    PD_ALLOCATED(!files->proof->failed, error);
    task.polytope = stated.polytope;
    return pd_run_volume_method(arena, &task, result, error);
}

/* For inequalities the result may count the cells of the dual, so a rough bound by the vertices
 * serves.
 */
static double count_cells(const pd_polytope *polytope, const pd_volume_result *result) {
    if (!polytope->constraints)
        return fmpz_get_d(&result->cells);
    double bound = 1, spare = (double)pd_point_count(polytope) - polytope->dimension - 1;
    for (int k = 1; 2 * k <= polytope->dimension + 1; k++)
        bound *= (spare + k) / k;
    return bound;
}

/* A cell costs a pass over its tableau. With longer numbers, GLPK needs its exact arithmetic. */
static double cost_of_cells(const pd_polytope *polytope, const pd_volume_result *result) {
    double points = (double)pd_point_count(polytope), size = polytope->dimension + 1;
    double bits = polytope->moved.bits + (polytope->own.denominators ? 8 * points : 0);
    return count_cells(polytope, result) * (5e3 + points * size * (40 + bits * bits * size));
}

/* Two facets meet once for each vertex that they share. */
static pd_status find_cost_of_faces(const pd_convex_hull *hull, double *cost, pd_error *error) {
    double *degrees = calloc((size_t)pd_row_count(hull->vertices) + 1, sizeof *degrees);
    PD_ALLOCATED(degrees, error);
    *cost = 0;
    for (size_t k = 0; k < hull->incidence->members.count; k++)
        *cost += 16 * degrees[hull->incidence->members.items[k]]++;
    free(degrees);
    return PD_OK;
}

static pd_status write_facets(const pd_volume_task *task, bool need_span,
                              const pd_convex_hull *hull, const fmpq_t volume, pd_error *error) {
    pd_bytes *text = task->files->proof;
    pd_stated_points stated = {task->polytope};
    if (need_span)
        PD_TRY(pd_prove_span(text, task->polytope, &stated, error));
    PD_TRY(pd_state_facets(text, task->polytope, &stated, hull, volume, error));
    return pd_run_files_write_faces(task->files, error);
}

pd_status pd_run_with_files(pd_arena *arena, const pd_volume_task *task, bool need_span,
                            pd_volume_result *result, pd_error *error) {
    if (!task->files->wants_proof || task->method->abilities & PD_LISTS_CELLS)
        return run_by_cells(arena, *task, need_span, result, error);

    pd_polytope *polytope = task->polytope;
    pd_volume_task other = *task;
    other.files = &(pd_run_files){.notes = task->files->notes};
    if (!task->backend->runner->is_helper)
        PD_TRY(pd_run_files_reserve(arena, task->claims, task->files, error));
    PD_TRY(pd_run_volume_method(arena, &other, result, error));
    if (task->backend->runner->is_helper)
        return PD_OK;

    if (!pd_has_points(polytope))
        PD_TRY(pd_find_facets(polytope, error));
    bool may_choose = task->method == &pd_auto_method;
    bool by_cells =
        may_choose && (polytope->dimension < 0 || cost_of_cells(polytope, result) < QUICK);
    pd_convex_hull hull = {0};
    if (!by_cells && polytope->dimension >= 0)
        PD_TRY(pd_find_hull(polytope, &hull, error));
    if (!by_cells && may_choose) {
        double cost;
        PD_TRY(find_cost_of_faces(&hull, &cost, error));
        by_cells = cost_of_cells(polytope, result) < cost;
    }
    if (!by_cells)
        return write_facets(task, need_span, &hull, &result->volume, error);

    pd_volume_result_clear(result);
    *result = PD_NO_VOLUME;
    other = *task;
    other.method = &pd_walk_method;
    return run_by_cells(arena, other, need_span, result, error);
}
