/* Chooses pivots on the host, and reduces their rows and columns on the device. */
#include "backends/device/reduction.h"

enum { ROWS, COLUMNS };

typedef PD_ARRAY(int64_t) long_list;

/* The device holds [A I; I 0], so that each operation on A also builds its transform. */
typedef struct {
    pd_launcher *launcher;
    size_t active[2], total[2],
        step[2];      /* lines of A, lines in all, and from one line to the next */
    int64_t *line[2]; /* the pivot's row and column */
    long_list *targets, *entries;
    bool *finished_rows;
} reducer;

static pd_status fetch(reducer *self, int kind, size_t index, pd_error *error) {
    pd_launcher *launcher = self->launcher;
    size_t length = self->total[!kind];
    size_t bytes = length * sizeof(int64_t);
    if (kind == ROWS)
        return pd_download(launcher, PD_SMITH_MATRIX, index * bytes, self->line[ROWS], bytes,
                           error);
    launcher->arguments[PD_ARG_FIRST] = (int64_t)index;
    launcher->arguments[PD_ARG_STEP] = (int64_t)self->step[ROWS];
    PD_TRY(pd_reserve(launcher, PD_SMITH_COPY, bytes, error));
    PD_TRY(pd_launch(launcher, PD_KERNEL_gather_line, length, length,
                     launcher->device->lanes > 1 ? 32 : 1 << 16, error));
    return pd_download(launcher, PD_SMITH_COPY, 0, self->line[COLUMNS], bytes, error);
}

/* The place of the least nonzero entry of a fetched line within A, and how many it has. */
static size_t find_least(const reducer *self, int kind, size_t *least) {
    const int64_t *line = self->line[kind];
    size_t nonzero = 0;
    for (size_t k = 0; k < self->active[!kind]; k++)
        if (line[k] && (!nonzero++ || llabs(line[k]) < llabs(line[*least])))
            *least = k;
    return nonzero;
}

/* Subtracts the pivot's line of this kind from the others, leaving the least remainders. */
static pd_status reduce(reducer *self, int kind, size_t index, pd_error *error) {
    pd_launcher *launcher = self->launcher;
    const int64_t *along = self->line[kind];
    const int64_t *across = self->line[!kind];
    const int64_t pivot = across[index];
    self->targets->count = self->entries->count = 0;

    for (size_t k = 0; k < self->active[kind]; k++) {
        int64_t pair[] = {(int64_t)(k * self->step[kind]),
                          (across[k] + (across[k] < 0 ? -1 : 1) * (llabs(pivot) / 2)) / pivot};
        PD_ALLOCATED(k == index || !pair[1] || PD_APPEND(self->targets, pair, 2), error);
    }

    for (size_t k = 0; k < self->total[!kind]; k++) {
        int64_t pair[] = {(int64_t)(k * self->step[!kind]), along[k]};
        PD_ALLOCATED(!along[k] || PD_APPEND(self->entries, pair, 2), error);
    }

    size_t count = self->targets->count / 2;
    size_t length = self->entries->count / 2;
    launcher->arguments[PD_ARG_LENGTH] = (int64_t)length;
    launcher->arguments[PD_ARG_BY_ROWS] = kind == ROWS;
    PD_TRY(pd_upload(launcher, PD_SMITH_TARGETS, self->targets->items, 2 * count * sizeof(int64_t),
                     error));
    PD_TRY(pd_upload(launcher, PD_SMITH_ENTRIES, self->entries->items, 2 * length * sizeof(int64_t),
                     error));
    return pd_launch(launcher, PD_KERNEL_reduce_lines, count, count * length,
                     launcher->device->lanes > 1 ? 32 : 1 << 16, error);
}

static bool overflowed(const reducer *self) {
    return self->launcher->counters[PD_COUNT_WRITTEN] != 0;
}

/* Euclid's algorithm on a row and a column at once. It may end in another row than it starts in. */
static pd_status isolate_pivot(reducer *self, size_t row, pd_error *error) {
    while (!overflowed(self)) {
        size_t column = 0;
        size_t least_row = row;
        PD_TRY(fetch(self, ROWS, row, error));
        size_t in_row = find_least(self, ROWS, &column);
        size_t in_column = 0;
        if (in_row) {
            PD_TRY(fetch(self, COLUMNS, column, error));
            in_column = find_least(self, COLUMNS, &least_row);
        }
        if (in_row <= 1 && in_column <= 1) {
            self->finished_rows[row] = true;
            self->launcher->device->usage.pivots += in_row;
            break;
        }
        if (llabs(self->line[COLUMNS][least_row]) < llabs(self->line[ROWS][column]))
            row = least_row;
        else
            PD_TRY(in_column > 1 ? reduce(self, ROWS, row, error)
                                 : reduce(self, COLUMNS, column, error));
    }
    return PD_OK;
}

static pd_status send_matrix(reducer *self, const pd_sparse *matrix, bool transforms,
                             pd_error *error) {
    size_t bytes = self->total[COLUMNS] * sizeof(int64_t);
    PD_TRY(pd_reserve(self->launcher, PD_SMITH_MATRIX, self->total[ROWS] * bytes, error));
    for (size_t row = 0; row < self->total[ROWS] && bytes; row++) {
        int64_t *line = memset(self->line[ROWS], 0, bytes);
        for (size_t i = 0; row < self->active[ROWS] && i < matrix->rows[row].count; i++)
            line[matrix->rows[row].items[i].column] = matrix->rows[row].items[i].value;
        if (transforms)
            line[row < self->active[ROWS] ? self->active[COLUMNS] + row
                                          : row - self->active[ROWS]] = 1;
        PD_TRY(pd_upload_part(self->launcher, PD_SMITH_MATRIX, row * bytes, line, bytes, error));
    }
    return PD_OK;
}

static pd_status receive_matrix(reducer *self, pd_reduced *result, pd_error *error) {
    size_t rows = self->active[ROWS];
    size_t columns = self->active[COLUMNS];
    for (size_t row = 0; row < self->total[ROWS]; row++) {
        PD_TRY(fetch(self, ROWS, row, error));
        for (size_t k = 0; k < self->total[COLUMNS]; k++) {
            fmpz value = 0;
            fmpz_set_si(&value, self->line[ROWS][k]);
            bool fits = row >= rows || k >= columns ||
                        pd_row_push(result->matrix.rows + row, (int)k, &value);
            if ((row < rows) != (k < columns))
                fmpz_set(row < rows ? pd_row_at(result->left, (slong)row) + k - columns
                                    : fmpz_mat_entry(result->right, (slong)(row - rows), (slong)k),
                         &value);
            fmpz_clear(&value);
            PD_ALLOCATED(fits, error);
        }
    }
    return PD_OK;
}

pd_status pd_reduce_on_device(pd_arena *arena, pd_device *device, size_t threads,
                              const pd_sparse *matrix, bool transforms, pd_reduced *result,
                              pd_error *error) {
    size_t rows = (size_t)matrix->row_count;
    size_t columns = (size_t)matrix->column_count;
    size_t height = rows + transforms * columns;
    size_t width = columns + transforms * rows;
    *result = (pd_reduced){.matrix = *matrix};
    for (size_t row = 0; row < rows; row++)
        for (size_t i = 0; i < matrix->rows[row].count; i++)
            result->overflowed |= fmpz_bits(&matrix->rows[row].items[i].value) > PD_SMITH_BITS;
    if (result->overflowed)
        return PD_OK;
    reducer self = {NULL,
                    {rows, columns},
                    {height, width},
                    {width, 1},
                    {PD_NEW(arena, int64_t, width), PD_NEW(arena, int64_t, height)},
                    PD_NEW_ARRAY(arena, long_list),
                    PD_NEW_ARRAY(arena, long_list),
                    PD_NEW(arena, bool, rows)};
    result->left = transforms ? pd_arena_matrix(arena, (slong)rows, (slong)rows) : NULL;
    result->right = transforms ? pd_arena_matrix(arena, (slong)columns, (slong)columns) : NULL;
    PD_TRY(pd_sparse_init(arena, matrix->row_count, matrix->column_count, &result->matrix, error));
    PD_TRY(pd_launcher_new(arena, device, threads, &self.launcher, error));
    PD_TRY(send_matrix(&self, matrix, transforms, error));
    for (size_t row = 0; row < rows; row++)
        while (!self.finished_rows[row] && !overflowed(&self))
            PD_TRY(isolate_pivot(&self, row, error));
    result->overflowed = overflowed(&self);
    return receive_matrix(&self, result, error);
}
