/* Joins the sparse and dense phases, and orders the factors by divisibility. */
#include "core/lattice/smith.h"

#include "core/base/partition.h"
#include "core/base/vector.h"
#include "core/lattice/diagonal.h"
#include "core/lattice/invariants.h"

#include <math.h>

static const fmpz *pivot_value(const pd_smith *smith, int pivot) {
    return pd_row_find(smith->sparse->matrix.rows + smith->row_order[pivot],
                       smith->column_order[pivot]);
}

enum { IN_NO_BLOCK = -1, PIVOT = -2 };

/* Sets the block of each row and column. */
static pd_status find_blocks(pd_arena *arena, pd_smith *smith, int *of_row, int *of_column,
                             pd_error *error) {
    const pd_sparse_elimination *sparse = smith->sparse;
    int32_t *leaders = pd_new_partition(arena, smith->column_count);
    PD_ARENA_OK(arena, error);
    for (int column = 0; column < smith->column_count; column++)
        of_column[column] = IN_NO_BLOCK;
    for (int k = 0; k < smith->pivots; k++)
        of_row[sparse->pivot_rows.items[k]] = of_column[sparse->pivot_columns.items[k]] = PIVOT;

    for (int row = 0; row < smith->row_count; row++) {
        const pd_row *entries = sparse->matrix.rows + row;
        for (size_t i = 0; of_row[row] != PIVOT && i < entries->count; i++) {
            (void)pd_join_classes(leaders, entries->items[0].column, entries->items[i].column);
            of_column[entries->items[i].column] = 0;
        }
    }
    for (int column = 0; column < smith->column_count; column++) {
        int leader = pd_leader_of(leaders, column);
        if (of_column[column] == 0)
            of_column[column] = leader == column ? smith->block_count++ : of_column[leader];
    }
    for (int row = 0; row < smith->row_count; row++) {
        const pd_row *entries = sparse->matrix.rows + row;
        if (of_row[row] != PIVOT)
            of_row[row] = entries->count ? of_column[entries->items[0].column] : IN_NO_BLOCK;
    }
    return PD_OK;
}

/* Lists the pivots, then each block, then the rest. Block k ends at ends[k]. */
static void arrange(const pd_words *pivots, const int *block_of, int count, int blocks, int *order,
                    int *ends) {
    for (int line = 0; line < count; line++)
        if (block_of[line] >= 0)
            ends[block_of[line] + 1]++;
    ends[0] = (int)pivots->count;
    for (int block = 0; block < blocks; block++)
        ends[block + 1] += ends[block];
    for (size_t k = 0; k < pivots->count; k++)
        order[k] = pivots->items[k];
    for (int line = 0; line < count; line++)
        if (block_of[line] != PIVOT)
            order[ends[block_of[line] >= 0 ? block_of[line] : blocks]++] = line;
}

static pd_status arrange_lines(pd_arena *arena, pd_smith *smith, pd_error *error) {
    int *of_row = PD_NEW(arena, int, smith->row_count);
    int *of_column = PD_NEW(arena, int, smith->column_count);
    PD_ARENA_OK(arena, error);
    PD_TRY(find_blocks(arena, smith, of_row, of_column, error));

    int count = smith->block_count;
    int *row_ends = PD_NEW(arena, int, count + 1), *column_ends = PD_NEW(arena, int, count + 1);
    smith->blocks = PD_NEW(arena, pd_dense_block, count);
    PD_ARENA_OK(arena, error);
    arrange(&smith->sparse->pivot_rows, of_row, smith->row_count, count, smith->row_order,
            row_ends);
    arrange(&smith->sparse->pivot_columns, of_column, smith->column_count, count,
            smith->column_order, column_ends);
    for (int k = 0; k < count; k++) {
        int row = k ? row_ends[k - 1] : smith->pivots;
        int column = k ? column_ends[k - 1] : smith->pivots;
        smith->blocks[k] =
            (pd_dense_block){row, row_ends[k] - row, column, column_ends[k] - column};
    }
    return PD_OK;
}

static fmpz_mat_struct *identity(pd_arena *arena, int size) {
    fmpz_mat_struct *matrix = pd_arena_matrix(arena, size, size);
    if (matrix)
        fmpz_mat_one(matrix);
    return matrix;
}

/* Hadamard's bound. A minor of a dense block divides one of the whole matrix, whose entries are
 * far shorter. */
static double bound_minors(const pd_sparse *matrix) {
    double bits = 1;
    for (const pd_row *row = matrix->rows; row < matrix->rows + matrix->row_count; row++) {
        double squares = 1;
        for (size_t k = 0; k < row->count; k++)
            squares += fmpz_bits(&row->items[k].value) > 400
                           ? INFINITY
                           : pow(pd_to_double(&row->items[k].value), 2);
        bits += 0.5001 * log2(squares);
    }
    return bits;
}

static pd_status shorten_kernel(pd_arena *arena, const pd_dense_block *block, int rank,
                                pd_error *error) {
    fmpz_mat_struct *kernel = pd_arena_matrix(arena, block->columns - rank, block->columns);
    PD_ARENA_OK(arena, error);
    for (int k = rank; k < block->columns; k++)
        _fmpz_vec_swap(pd_row_at(kernel, k - rank), pd_row_at(block->right, k), block->columns);
    pd_shorten_rows(kernel);
    for (int k = rank; k < block->columns; k++)
        _fmpz_vec_swap(pd_row_at(kernel, k - rank), pd_row_at(block->right, k), block->columns);
    return PD_OK;
}

static void add_factor(pd_smith *smith, int row, int column, const fmpz_t value) {
    smith->row_place[smith->rank] = row;
    smith->column_place[smith->rank] = column;
    fmpz_abs(smith->factors + smith->rank++, value);
}

static pd_status finish_block(pd_arena *arena, double minor_bits, int transforms, pd_smith *smith,
                              pd_dense_block *block, pd_error *error) {
    fmpz_mat_struct *matrix = pd_arena_matrix(arena, block->rows, block->columns);
    block->left = transforms & PD_LEFT_TRANSFORM ? identity(arena, block->rows) : NULL;
    block->right = transforms & PD_RIGHT_TRANSFORM ? identity(arena, block->columns) : NULL;
    PD_ARENA_OK(arena, error);
    for (int row = 0; row < block->rows; row++)
        for (int column = 0; column < block->columns; column++) {
            const fmpz *value =
                pd_row_find(smith->sparse->matrix.rows + smith->row_order[block->first_row + row],
                            smith->column_order[block->first_column + column]);
            if (value)
                fmpz_set(fmpz_mat_entry(matrix, row, column), value);
        }

    if (transforms)
        pd_diagonalize(matrix, block->left, block->right);
    else
        PD_TRY(pd_find_invariant_factors(matrix, minor_bits, error));
    int rank = 0;
    for (; rank < FLINT_MIN(block->rows, block->columns) &&
           !fmpz_is_zero(fmpz_mat_entry(matrix, rank, rank));
         rank++)
        add_factor(smith, block->first_row + rank, block->first_column + rank,
                   fmpz_mat_entry(matrix, rank, rank));
    return block->right ? shorten_kernel(arena, block, rank, error) : PD_OK;
}

/* Puts the places of the factors in this order, and lists the other lines after them. */
static pd_status complete_places(pd_arena *arena, const int *order, int rank, int count,
                                 int *places, pd_error *error) {
    int *old = PD_NEW(arena, int, rank);
    bool *has_factor = PD_NEW(arena, bool, count);
    PD_ARENA_OK(arena, error);
    memcpy(old, places, (size_t)rank * sizeof *old);
    for (int k = 0; k < rank; k++)
        has_factor[places[k] = old[order[k]]] = true;
    for (int line = 0; line < count; line++)
        if (!has_factor[line])
            places[rank++] = line;
    return PD_OK;
}

pd_status pd_smith_form(pd_arena *arena, const pd_sparse *matrix, int transforms, pd_smith *smith,
                        pd_error *error) {
    int rows = matrix->row_count, columns = matrix->column_count, longer = FLINT_MAX(rows, columns);
    *smith = (pd_smith){.row_count = rows,
                        .column_count = columns,
                        .factors = pd_arena_integers(arena, (size_t)longer),
                        .row_order = PD_NEW(arena, int, rows),
                        .column_order = PD_NEW(arena, int, columns),
                        .row_place = PD_NEW(arena, int, rows),
                        .column_place = PD_NEW(arena, int, columns),
                        .exchanges = PD_OWNED(arena, pd_exchanges, 1, pd_exchanges_clear),
                        .scratch = pd_arena_integers(arena, (size_t)longer + 2)};
    int *order = PD_NEW(arena, int, longer);
    PD_TRY(pd_eliminate(arena, matrix, &smith->sparse, error));
    smith->pivots = (int)smith->sparse->pivot_rows.count;
    PD_TRY(arrange_lines(arena, smith, error));

    for (int k = 0; k < smith->pivots; k++)
        add_factor(smith, k, k, pivot_value(smith, k));
    double minor_bits = smith->block_count && !transforms ? bound_minors(matrix) : 0;
    for (int k = 0; k < smith->block_count; k++)
        PD_TRY(finish_block(arena, minor_bits, transforms, smith, smith->blocks + k, error));
    PD_TRY(pd_make_chain(arena, smith->factors, smith->rank, order, smith->exchanges, error));
    PD_TRY(complete_places(arena, order, smith->rank, rows, smith->row_place, error));
    return complete_places(arena, order, smith->rank, columns, smith->column_place, error);
}

static void gather(fmpz *target, fmpz *source, const int *order, int count) {
    for (int k = 0; k < count; k++)
        fmpz_swap(target + k, source + order[k]);
}

static void scatter(fmpz *target, fmpz *source, const int *order, int count) {
    for (int k = 0; k < count; k++)
        fmpz_swap(target + order[k], source + k);
}

void pd_smith_left(const pd_smith *smith, fmpz *vector) {
    fmpz *ordered = smith->scratch;
    for (size_t i = 0; i < smith->sparse->log.count; i++) {
        const pd_row_operation *operation = smith->sparse->log.items + i;
        if (vector[operation->source])
            fmpz_addmul(vector + operation->target, vector + operation->source,
                        &operation->multiplier);
    }

    gather(ordered, vector, smith->row_order, smith->row_count);
    for (int k = 0; k < smith->pivots; k++)
        if (ordered[k] && fmpz_sgn(pivot_value(smith, k)) < 0)
            fmpz_neg(ordered + k, ordered + k);
    for (const pd_dense_block *block = smith->blocks; block < smith->blocks + smith->block_count;
         block++) {
        for (int k = 0; k < block->rows; k++)
            pd_dot(vector + k, pd_row_at(block->left, k), ordered + block->first_row, block->rows);
        _fmpz_vec_swap(ordered + block->first_row, vector, block->rows);
    }
    gather(vector, ordered, smith->row_place, smith->row_count);

    for (size_t i = 0; i < smith->exchanges->count; i++) {
        const pd_exchange *step = smith->exchanges->items + i;
        fmpz *x = vector + step->first;
        fmpz *y = vector + step->second;
        fmpz_fmma(ordered, &step->s, x, &step->t, y);
        fmpz_fmms(ordered + 1, &step->a, y, &step->b, x);
        fmpz_swap(x, ordered);
        fmpz_swap(y, ordered + 1);
    }
}

void pd_smith_right(const pd_smith *smith, fmpz *vector) {
    fmpz *ordered = smith->scratch;
    for (size_t i = smith->exchanges->count; i-- > 0;) {
        const pd_exchange *step = smith->exchanges->items + i;
        fmpz *x = vector + step->first;
        fmpz *y = vector + step->second;
        /* (x, y) becomes (x - t b y, x + s a y), and s a + t b = 1. */
        fmpz_mul(ordered, &step->t, &step->b);
        fmpz_submul(x, ordered, y);
        fmpz_add(y, y, x);
    }

    scatter(ordered, vector, smith->column_place, smith->column_count);
    for (const pd_dense_block *block = smith->blocks; block < smith->blocks + smith->block_count;
         block++) {
        _fmpz_vec_zero(vector, block->columns);
        for (int k = 0; k < block->columns; k++)
            _fmpz_vec_scalar_addmul_fmpz(vector, pd_row_at(block->right, k), block->columns,
                                         ordered + block->first_column + k);
        _fmpz_vec_swap(ordered + block->first_column, vector, block->columns);
    }
    scatter(vector, ordered, smith->column_order, smith->column_count);

    for (int k = smith->pivots; k-- > 0;) {
        const pd_row *row = smith->sparse->matrix.rows + smith->row_order[k];
        fmpz_zero(ordered);
        for (size_t i = 0; i < row->count; i++)
            if (vector[row->items[i].column] && row->items[i].column != smith->column_order[k])
                fmpz_addmul(ordered, &row->items[i].value, vector + row->items[i].column);
        if (*ordered) {
            fmpz_divexact(ordered, ordered, pivot_value(smith, k));
            fmpz_sub(vector + smith->column_order[k], vector + smith->column_order[k], ordered);
        }
    }
}

fmpz_mat_struct *pd_smith_left_matrix(pd_arena *arena, const pd_smith *smith) {
    fmpz_mat_struct *left = identity(arena, smith->row_count);
    for (int k = 0; left && k < smith->row_count; k++)
        pd_smith_left(smith, pd_row_at(left, k));
    if (left)
        fmpz_mat_transpose(left, left);
    return left;
}

fmpz_mat_struct *pd_smith_right_columns(pd_arena *arena, const pd_smith *smith, int first) {
    fmpz_mat_struct *columns =
        pd_arena_matrix(arena, smith->column_count - first, smith->column_count);
    for (int k = 0; columns && k < pd_row_count(columns); k++) {
        fmpz_one(pd_row_at(columns, k) + first + k);
        pd_smith_right(smith, pd_row_at(columns, k));
    }
    return columns;
}

void pd_smith_product(fmpz_t product, const pd_smith *smith) {
    fmpz_one(product);
    for (int k = 0; k < smith->rank; k++)
        fmpz_mul(product, product, smith->factors + k);
}

pd_status pd_smith_transforms(pd_arena *arena, const pd_smith *smith,
                              const fmpz_mat_struct *earlier_left,
                              const fmpz_mat_struct *earlier_right, fmpz_mat_struct **left,
                              fmpz_mat_struct **right, pd_error *error) {
    *left = pd_smith_left_matrix(arena, smith);
    *right = pd_smith_right_columns(arena, smith, 0);
    PD_ARENA_OK(arena, error);

    fmpz_mat_transpose(*right, *right);
    if (earlier_left) {
        fmpz_mat_mul(*left, *left, earlier_left);
        fmpz_mat_mul(*right, earlier_right, *right);
    }
    return PD_OK;
}
