/* Takes pivots that cause little fill, and logs the row operations. */
#include "core/lattice/elimination.h"

typedef struct {
    pd_sparse_elimination *result;
    pd_row *rows, *merged;
    pd_words *rows_of_column; /* may also list rows that no longer have an entry there */
    int *column_sizes;
    bool *taken;
    pd_words *rows_by_length; /* a row is filed again whenever it changes */
    size_t shortest, filed;
} eliminator;

static void clear_elimination(void *item) {
    pd_sparse_elimination *self = item;
    for (size_t i = 0; i < self->log.count; i++)
        fmpz_clear(&self->log.items[i].multiplier);
    free(self->log.items);
    free(self->pivot_rows.items);
    free(self->pivot_columns.items);
}

static bool file_row(eliminator *self, int row) {
    size_t length = self->rows[row].count;
    self->shortest = FLINT_MIN(self->shortest, length);
    self->filed++;
    return PD_PUSH(self->rows_by_length + length, row);
}

static bool divides_row(const fmpz_t divisor, const pd_row *row) {
    for (size_t i = 0; i < row->count; i++)
        if (!fmpz_divisible(&row->items[i].value, divisor))
            return false;
    return true;
}

static bool divides_line(const eliminator *self, int row, const pd_entry *pivot) {
    if (!divides_row(&pivot->value, self->rows + row))
        return false;
    const pd_words *others = self->rows_of_column + pivot->column;
    for (size_t i = 0; i < others->count; i++) {
        const fmpz *value = pd_row_find(self->rows + others->items[i], pivot->column);
        if (value && !self->taken[others->items[i]] && !fmpz_divisible(value, &pivot->value))
            return false;
    }
    return true;
}

/* The usable entry of the row with the emptiest column, or -1. */
static int choose_column(const eliminator *self, int row) {
    int best = -1;
    for (size_t i = 0; i < self->rows[row].count; i++) {
        const pd_entry *entry = self->rows[row].items + i;
        if ((best < 0 || self->column_sizes[entry->column] < self->column_sizes[best]) &&
            (fmpz_is_pm1(&entry->value) || divides_line(self, row, entry)))
            best = entry->column;
    }
    return best;
}

static bool add_multiple(eliminator *self, const pd_row_operation *operation) {
    pd_row *target = self->rows + operation->target;
    pd_row *merged = self->merged;
    const pd_row *source = self->rows + operation->source;
    if (!PD_RESERVE(merged, target->count + source->count))
        return false;

    bool fits = true;
    size_t t = 0;
    for (size_t s = 0; s < source->count; s++) {
        int column = source->items[s].column;
        while (t < target->count && target->items[t].column < column)
            merged->items[merged->count++] = target->items[t++];
        bool present = t < target->count && target->items[t].column == column;
        pd_entry sum = present ? target->items[t++] : (pd_entry){column, 0};
        fmpz_addmul(&sum.value, &operation->multiplier, &source->items[s].value);
        if (!fmpz_is_zero(&sum.value))
            merged->items[merged->count++] = sum;
        self->column_sizes[column] += !fmpz_is_zero(&sum.value) - present;
        fits = fits && (present || PD_PUSH(self->rows_of_column + column, operation->target));
    }

    while (t < target->count)
        merged->items[merged->count++] = target->items[t++];
    pd_row spare = {target->items, 0, target->capacity};
    *target = *merged;
    *merged = spare;
    return fits && file_row(self, operation->target);
}

/* Takes a multiple of the source, so that a remainder is left in this column. */
static bool reduce_row(eliminator *self, int target, int source, int column) {
    pd_sparse_elimination *result = self->result;
    if (!PD_PUSH(&result->log, (pd_row_operation){target, source, 0}))
        return false;
    pd_row_operation *operation = result->log.items + result->log.count - 1;
    fmpz_tdiv_q(&operation->multiplier, pd_row_find(self->rows + target, column),
                pd_row_find(self->rows + source, column));
    fmpz_neg(&operation->multiplier, &operation->multiplier);
    return add_multiple(self, operation);
}

static bool take_pivot(eliminator *self, int row, int column) {
    pd_sparse_elimination *result = self->result;
    self->taken[row] = true;
    for (size_t i = 0; i < self->rows[row].count; i++)
        self->column_sizes[self->rows[row].items[i].column]--;

    pd_words *others = self->rows_of_column + column;
    for (size_t i = 0; i < others->count; i++) {
        int other = others->items[i];
        if (!self->taken[other] && pd_row_find(self->rows + other, column) &&
            !reduce_row(self, other, row, column))
            return false;
    }
    pd_array_clear(others);
    return PD_PUSH(&result->pivot_rows, row) && PD_PUSH(&result->pivot_columns, column);
}

static bool take_plain_pivots(eliminator *self) {
    while (self->filed) {
        pd_words *rows = self->rows_by_length + self->shortest;
        if (!rows->count) {
            self->shortest++;
            continue;
        }
        int row = rows->items[--rows->count];
        self->filed--;
        int column = self->taken[row] || self->rows[row].count != self->shortest
                         ? -1
                         : choose_column(self, row);
        if (column >= 0 && !take_pivot(self, row, column))
            return false;
    }
    return true;
}

/* The two rows of a column, if the gcd of their entries there divides both. */
static bool find_pair(const eliminator *self, int column, int pair[static 2]) {
    const pd_words *rows = self->rows_of_column + column;
    int found = 0;
    for (size_t i = 0; self->column_sizes[column] == 2 && i < rows->count && found < 2; i++)
        if (!self->taken[rows->items[i]] && pd_row_find(self->rows + rows->items[i], column) &&
            (!found || rows->items[i] != pair[0]))
            pair[found++] = rows->items[i];
    if (found < 2)
        return false;

    fmpz_t gcd = {0};
    fmpz_gcd(gcd, pd_row_find(self->rows + pair[0], column),
             pd_row_find(self->rows + pair[1], column));
    bool divides = divides_row(gcd, self->rows + pair[0]) && divides_row(gcd, self->rows + pair[1]);
    fmpz_clear(gcd);
    return divides;
}

/* Euclid's algorithm makes a pivot. The other row then holds the minors of the two, divided by it,
 * so nothing fills in or outgrows the minors. With three rows that would not hold. */
static bool merge_pair(eliminator *self, int column, const int pair[static 2]) {
    int pivot = pair[0], other = pair[1];
    while (pd_row_find(self->rows + other, column)) {
        int larger = pivot;
        pivot = other;
        other = larger;
        if (fmpz_cmpabs(pd_row_find(self->rows + other, column),
                        pd_row_find(self->rows + pivot, column)) >= 0 &&
            !reduce_row(self, other, pivot, column))
            return false;
    }
    return take_pivot(self, pivot, column);
}

static bool eliminate(eliminator *self, const pd_sparse *matrix) {
    for (int row = matrix->row_count; row-- > 0;) {
        for (size_t i = 0; i < matrix->rows[row].count; i++) {
            const pd_entry *entry = matrix->rows[row].items + i;
            self->column_sizes[entry->column]++;
            if (!pd_row_push(self->rows + row, entry->column, &entry->value) ||
                !PD_PUSH(self->rows_of_column + entry->column, row))
                return false;
        }
        if (!file_row(self, row))
            return false;
    }

    int columns = matrix->column_count, pair[2];
    bool fits = take_plain_pivots(self);
    for (int column = 0, idle = 0; fits && idle < columns; column = (column + 1) % columns) {
        idle = find_pair(self, column, pair) ? 0 : idle + 1;
        fits = idle || (merge_pair(self, column, pair) && take_plain_pivots(self));
    }
    return fits;
}

pd_status pd_eliminate(pd_arena *arena, const pd_sparse *matrix, pd_sparse_elimination **result,
                       pd_error *error) {
    *result = PD_OWNED(arena, pd_sparse_elimination, 1, clear_elimination);
    PD_ARENA_OK(arena, error);
    PD_TRY(
        pd_sparse_init(arena, matrix->row_count, matrix->column_count, &(*result)->matrix, error));

    pd_arena scratch = {0};
    eliminator self = {
        .result = *result,
        .rows = (*result)->matrix.rows,
        .merged = PD_OWNED(&scratch, pd_row, 1, pd_row_clear),
        .rows_of_column = PD_OWNED(&scratch, pd_words, matrix->column_count, pd_array_clear),
        .column_sizes = PD_NEW(&scratch, int, matrix->column_count),
        .taken = PD_NEW(&scratch, bool, matrix->row_count),
        .rows_by_length = PD_OWNED(&scratch, pd_words, matrix->column_count + 1, pd_array_clear)};
    bool fits = !scratch.failed && eliminate(&self, matrix);
    pd_arena_clear(&scratch);
    return fits ? PD_OK : PD_NO_MEMORY(error);
}
