/* Multiplies volumes, counts of cells, lower bounds and estimates. */
#include "core/volume/product.h"

#include "core/volume/methods.h"

/* For independent estimates, the mean squares multiply. All are whole numbers. */
static void multiply_errors(pd_volume_result *product, const pd_volume_result *factor) {
    const fmpz *value = fmpq_numref(&product->volume), *own = fmpq_numref(&factor->volume);
    const fmpz *own_error = fmpq_numref(&factor->standard_error);
    fmpz *error = fmpq_numref(&product->standard_error);
    fmpz_t squares = {0}, own_squares = {0}, both = {0};
    fmpz_fmma(squares, value, value, error, error);
    fmpz_fmma(own_squares, own, own, own_error, own_error);
    fmpz_mul(both, value, own);
    fmpz_fmms(squares, squares, own_squares, both, both);
    fmpz_sqrt(error, squares);
    fmpz_clear(squares);
    fmpz_clear(own_squares);
    fmpz_clear(both);
}

static void multiply(pd_volume_result *product, const pd_volume_result *factor, fmpz_t most_cells) {
    if (!product->method || fmpz_cmp(&factor->cells, most_cells) > 0) {
        product->method = factor->method;
        fmpz_set(most_cells, &factor->cells);
    }
    if (product->setup_ended == 0)
        product->setup_ended = factor->setup_ended;
    product->has_cells |= factor->has_cells;
    product->has_lower_bound |= factor->has_lower_bound;
    product->host_cells += factor->host_cells;

    /* Only a stopped run has 0, and every block has a cell. */
    if (fmpq_is_zero(&factor->volume))
        return;
    if (!fmpq_is_zero(&factor->standard_error) || !fmpq_is_zero(&product->standard_error))
        multiply_errors(product, factor);
    fmpq_mul(&product->volume, &product->volume, &factor->volume);
    fmpz_mul(&product->cells, &product->cells, &factor->cells);
}

pd_status pd_find_volume_product(const pd_volume_task *task, const pd_point_sets *factors,
                                 pd_polytope_maker *make, pd_volume_result *result,
                                 pd_error *error) {
    const pd_runner *runner = task->backend->runner;
    enum { MOST_ESTIMATED = 2 }; /* since their errors multiply */
    int estimated = 0;
    pd_status status = PD_OK;
    fmpz_t most_cells = {0};
    fmpq_one(&result->volume);
    fmpz_one(&result->cells);

    /* The other ranks do not learn of a stop, so rank 0 meets them in every block. */
    for (size_t k = 0;
         k < factors->count && (status == PD_OK || (status == PD_INCOMPLETE && runner->in_cluster));
         k++) {
        pd_arena arena = {0};
        pd_volume_task own = *task;
        pd_volume_result factor = PD_NO_VOLUME;
        pd_status own_status = make(&arena, runner, factors->items[k], &own.polytope, error);
        if (own_status == PD_OK)
            own_status = pd_run_volume_method(&arena, &own, &factor, error);
        if (own_status == PD_OK && k + 1 < factors->count && !runner->in_cluster)
            own_status = pd_check_stop(runner, error);
        if (own_status != PD_OK)
            status = own_status;

        if (!fmpq_is_zero(&factor.standard_error) && ++estimated > MOST_ESTIMATED)
            status = PD_FAIL(error, PD_INCOMPLETE, PD_NO_ESTIMATE);

        multiply(result, &factor, most_cells);
        pd_volume_result_clear(&factor);
        pd_arena_clear(&arena);
    }
    fmpz_clear(most_cells);
    result->has_lower_bound &= !estimated;
    return status;
}
