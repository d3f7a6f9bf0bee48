/* Joins the sparse and dense phases, and orders the factors by divisibility. */
#include "core/lattice/smith.h"

#include "core/base/vector.h"
#include "core/lattice/diagonal.h"
#include "core/lattice/invariants.h"

#include <math.h>

/* Turns diag(a, b) into diag(g, ab/g), where g = s a + t b. */
typedef struct {
    int first, second;
    fmpz s, t, a, b; /* a and b are divided by g */
} exchange;

struct pd_exchanges {
    exchange *items;
    size_t count, capacity;
};

static void clear_exchanges(void *item) {
    struct pd_exchanges *list = item;
    for (size_t i = 0; i < list->count; i++) {
        fmpz_clear(&list->items[i].s);
        fmpz_clear(&list->items[i].t);
        fmpz_clear(&list->items[i].a);
        fmpz_clear(&list->items[i].b);
    }
    free(list->items);
}

static const fmpz *pivot_value(const pd_smith *smith, int pivot) {
    return pd_row_find(smith->sparse->matrix.rows + smith->row_order[pivot],
                       smith->column_order[pivot]);
}

enum { UNUSED, IN_DENSE_BLOCK, PIVOT };

/* Lists the pivots, then the dense block, then the rest. Returns the size of the block. */
static int arrange(const pd_words *pivots, char *kinds, int count, int *order) {
    int next = 0, dense = 0;
    for (size_t i = 0; i < pivots->count; i++)
        kinds[order[next++] = pivots->items[i]] = PIVOT;
    for (int kind = IN_DENSE_BLOCK; kind >= UNUSED; kind--)
        for (int i = 0; i < count; i++)
            if (kinds[i] == kind) {
                order[next++] = i;
                dense += kind;
            }
    return dense;
}

static pd_status arrange_lines(pd_arena *arena, pd_smith *smith, pd_error *error) {
    char *row_kinds = PD_NEW(arena, char, smith->row_count);
    char *column_kinds = PD_NEW(arena, char, smith->column_count);
    smith->row_order = PD_NEW(arena, int, smith->row_count);
    smith->column_order = PD_NEW(arena, int, smith->column_count);
    PD_ARENA_OK(arena, error);

    const pd_row *rows = smith->sparse->matrix.rows;
    for (int row = 0; row < smith->row_count; row++)
        row_kinds[row] = rows[row].count ? IN_DENSE_BLOCK : UNUSED;
    smith->dense_rows =
        arrange(&smith->sparse->pivot_rows, row_kinds, smith->row_count, smith->row_order);
    for (int row = 0; row < smith->row_count; row++)
        for (size_t i = 0; row_kinds[row] == IN_DENSE_BLOCK && i < rows[row].count; i++)
            column_kinds[rows[row].items[i].column] = IN_DENSE_BLOCK;
    smith->dense_columns = arrange(&smith->sparse->pivot_columns, column_kinds, smith->column_count,
                                   smith->column_order);
    return PD_OK;
}

static fmpz_mat_struct *identity(pd_arena *arena, int size) {
    fmpz_mat_struct *matrix = pd_arena_matrix(arena, size, size);
    if (matrix)
        fmpz_mat_one(matrix);
    return matrix;
}

/* Hadamard's bound. A minor of the dense block divides one of the whole matrix, whose entries are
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

static pd_status finish_densely(pd_arena *arena, const pd_sparse *matrix, int transforms,
                                pd_smith *smith, pd_error *error) {
    fmpz_mat_struct *block = pd_arena_matrix(arena, smith->dense_rows, smith->dense_columns);
    smith->dense_left = transforms & PD_LEFT_TRANSFORM ? identity(arena, smith->dense_rows) : NULL;
    smith->dense_right =
        transforms & PD_RIGHT_TRANSFORM ? identity(arena, smith->dense_columns) : NULL;
    PD_ARENA_OK(arena, error);

    for (int row = 0; row < pd_row_count(block); row++)
        for (int column = 0; column < pd_column_count(block); column++) {
            const fmpz *value =
                pd_row_find(smith->sparse->matrix.rows + smith->row_order[smith->pivots + row],
                            smith->column_order[smith->pivots + column]);
            if (value)
                fmpz_set(fmpz_mat_entry(block, row, column), value);
        }

    if (transforms)
        pd_diagonalize(block, smith->dense_left, smith->dense_right);
    else
        PD_TRY(pd_find_invariant_factors(block, bound_minors(matrix), error));
    for (; smith->rank < smith->pivots; smith->rank++)
        fmpz_abs(smith->factors + smith->rank, pivot_value(smith, smith->rank));
    for (int k = 0; k < FLINT_MIN(pd_row_count(block), pd_column_count(block)) &&
                    !fmpz_is_zero(fmpz_mat_entry(block, k, k));
         k++)
        fmpz_set(smith->factors + smith->rank++, fmpz_mat_entry(block, k, k));

    if (smith->dense_right && smith->rank - smith->pivots < pd_column_count(block)) {
        fmpz_mat_t kernel;
        fmpz_mat_window_init(kernel, smith->dense_right, smith->rank - smith->pivots, 0,
                             pd_column_count(block), pd_column_count(block));
        fmpz_mat_struct *copy =
            pd_arena_matrix(arena, pd_row_count(kernel), pd_column_count(kernel));
        if (copy) {
            fmpz_mat_set(copy, kernel);
            pd_shorten_rows(copy);
            fmpz_mat_set(kernel, copy);
        }
        fmpz_mat_window_clear(kernel);
    }
    PD_ARENA_OK(arena, error);
    return PD_OK;
}

static pd_status make_chain(pd_smith *smith, pd_error *error) {
    fmpz *factors = smith->factors;
    fmpz *gcd = smith->scratch;
    int units = 0, next = 0;
    for (int k = 0; k < smith->rank; k++)
        if (fmpz_is_one(factors + k))
            smith->position[units++] = k;

    for (int k = smith->rank; k-- > 0;)
        if (!fmpz_is_one(factors + k)) {
            smith->position[smith->rank - ++next] = k;
            fmpz_swap(factors + k, factors + smith->rank - next);
        }

    for (int i = units; i < smith->rank; i++)
        for (int j = i + 1; j < smith->rank && !fmpz_is_one(factors + i); j++) {
            if (fmpz_divisible(factors + j, factors + i))
                continue;
            PD_ALLOCATED(PD_PUSH(smith->exchanges, (exchange){.first = i, .second = j}), error);
            exchange *step = smith->exchanges->items + smith->exchanges->count - 1;
            fmpz_xgcd(gcd, &step->s, &step->t, factors + i, factors + j);
            fmpz_divexact(&step->a, factors + i, gcd);
            fmpz_divexact(&step->b, factors + j, gcd);
            fmpz_mul(factors + j, factors + j, &step->a);
            fmpz_set(factors + i, gcd);
        }
    return PD_OK;
}

pd_status pd_smith_form(pd_arena *arena, const pd_sparse *matrix, int transforms, pd_smith *smith,
                        pd_error *error) {
    int longer = FLINT_MAX(matrix->row_count, matrix->column_count);
    *smith = (pd_smith){.row_count = matrix->row_count,
                        .column_count = matrix->column_count,
                        .factors = pd_arena_integers(arena, (size_t)longer),
                        .position = PD_NEW(arena, int, longer),
                        .exchanges = PD_OWNED(arena, struct pd_exchanges, 1, clear_exchanges),
                        .scratch = pd_arena_integers(arena, (size_t)longer + 2)};
    PD_TRY(pd_eliminate(arena, matrix, &smith->sparse, error));
    smith->pivots = (int)smith->sparse->pivot_rows.count;
    for (int k = 0; k < longer; k++)
        smith->position[k] = k;
    PD_TRY(arrange_lines(arena, smith, error));
    PD_TRY(finish_densely(arena, matrix, transforms, smith, error));
    return make_chain(smith, error);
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
    for (int k = 0; k < smith->dense_rows; k++)
        pd_dot(vector + k, pd_row_at(smith->dense_left, k), ordered + smith->pivots,
               smith->dense_rows);
    _fmpz_vec_swap(ordered + smith->pivots, vector, smith->dense_rows);
    gather(vector, ordered, smith->position, smith->row_count);

    for (size_t i = 0; i < smith->exchanges->count; i++) {
        const exchange *step = smith->exchanges->items + i;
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
        const exchange *step = smith->exchanges->items + i;
        fmpz *x = vector + step->first;
        fmpz *y = vector + step->second;
        /* (x, y) becomes (x - t b y, x + s a y), and s a + t b = 1. */
        fmpz_mul(ordered, &step->t, &step->b);
        fmpz_submul(x, ordered, y);
        fmpz_add(y, y, x);
    }

    scatter(ordered, vector, smith->position, smith->column_count);
    _fmpz_vec_zero(vector, smith->dense_columns);
    for (int k = 0; k < smith->dense_columns; k++)
        _fmpz_vec_scalar_addmul_fmpz(vector, pd_row_at(smith->dense_right, k), smith->dense_columns,
                                     ordered + smith->pivots + k);
    _fmpz_vec_swap(ordered + smith->pivots, vector, smith->dense_columns);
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
