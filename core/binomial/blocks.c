/* Joins the variables of each equation, and takes a Smith form for each component. */
#include "core/binomial/blocks.h"

#include "core/base/partition.h"

typedef struct {
    pd_sparse exponents;
    int rows_placed;
} block;

static void join_variables(const pd_binomials *binomials, int *leaders) {
    for (int j = 0; j < binomials->equations; j++) {
        const pd_row *row = binomials->exponents.rows + j;
        for (size_t k = 1; k < row->count; k++)
            (void)pd_join_classes(leaders, row->items[0].column, row->items[k].column);
    }
    for (int v = 0; v < binomials->variables; v++)
        leaders[v] = pd_leader_of(leaders, v);
}

/* Each block stands at its leader's place. Returns how many have an equation. */
static int size_blocks(const pd_binomials *binomials, const int *leaders, block *blocks,
                       int *columns) {
    int count = 0;
    for (int v = 0; v < binomials->variables; v++)
        columns[v] = blocks[leaders[v]].exponents.column_count++;
    for (int j = 0; j < binomials->equations; j++) {
        const pd_row *row = binomials->exponents.rows + j;
        if (row->count)
            count += blocks[leaders[row->items[0].column]].exponents.row_count++ == 0;
    }
    return count;
}

static pd_status add_points(pd_arena *arena, const pd_sparse *exponents, pd_point_sets *sets,
                            pd_error *error) {
    pd_binomials own = {0};
    PD_TRY(pd_smith_form(arena, exponents, PD_RIGHT_TRANSFORM, &own.smith, error));
    fmpz_mat_struct *points = pd_binomials_points(arena, &own);
    PD_ALLOCATED(points && PD_PUSH(sets, points), error);
    return PD_OK;
}

pd_status pd_points_of_blocks(pd_arena *arena, const pd_binomials *binomials, pd_point_sets *sets,
                              pd_error *error) {
    int *leaders = pd_new_partition(arena, binomials->variables),
        *columns = PD_NEW(arena, int, binomials->variables);
    block *blocks = PD_NEW(arena, block, binomials->variables);
    PD_ARENA_OK(arena, error);
    join_variables(binomials, leaders);
    if (size_blocks(binomials, leaders, blocks, columns) < 2)
        return PD_OK;

    for (int j = 0; j < binomials->equations; j++) {
        const pd_row *row = binomials->exponents.rows + j;
        if (!row->count)
            continue;
        block *own = blocks + leaders[row->items[0].column];
        pd_sparse *exponents = &own->exponents;
        if (!own->rows_placed)
            PD_TRY(pd_sparse_init(arena, exponents->row_count, exponents->column_count, exponents,
                                  error));
        for (size_t k = 0; k < row->count; k++)
            PD_ALLOCATED(pd_row_push(exponents->rows + own->rows_placed,
                                     columns[row->items[k].column], &row->items[k].value),
                         error);
        if (++own->rows_placed == exponents->row_count)
            PD_TRY(add_points(arena, exponents, sets, error));
    }
    return PD_OK;
}
