/* Gathers rows and columns, and turns each of their ends into a constraint. */
#include "core/io/read/linear_program.h"

#include "core/base/rational.h"
#include "core/io/account.h"
#include "core/io/read/constraints.h"

#include <math.h>

static void clear_program(void *item) {
    pd_program *self = item;
    for (size_t k = 0; k < 2 * self->rows.count; k++)
        fmpq_clear(self->rows.items[k / 2].ends + k % 2);
    for (size_t k = 0; k < 2 * self->columns.count; k++)
        fmpq_clear(self->columns.items[k / 2].ends + k % 2);
    pd_array_clear(&self->rows);
    pd_array_clear(&self->columns);
    pd_array_clear(&self->places);
    pd_table_clear(&self->values);
    pd_intern_clear(&self->row_names);
    pd_intern_clear(&self->column_names);
}

pd_status pd_find_column(pd_program *self, const char *name, size_t length, int *column) {
    *column = pd_intern_add(&self->column_names, name, length);
    if (*column >= 0 && (size_t)*column < self->columns.count)
        return PD_OK;
    const char *copy = pd_arena_text(self->cursor->scratch, name, length);
    PD_ALLOCATED(*column >= 0 && copy && pd_system_add_variable(&self->problem->system, copy) &&
                     PD_PUSH(&self->columns, (pd_interval){{{0, 1}, {0, 1}}, {true}}),
                 self->cursor->error);
    return PD_OK;
}

pd_status pd_add_program_row(pd_program *self) {
    return PD_PUSH(&self->rows, (pd_interval){{{0, 1}, {0, 1}}})
               ? PD_OK
               : PD_NO_MEMORY(self->cursor->error);
}

pd_status pd_read_program_number(pd_program *self, fmpq **value) {
    pd_cursor *cursor = self->cursor, huge = pd_cursor_on("1e30", "", NULL);
    PD_ALLOCATED(*value = pd_table_append(&self->values), cursor->error);
    bool is_negative = !pd_accept(cursor, "+") && pd_accept(cursor, "-");
    pd_skip_space(cursor);
    size_t word = pd_word_length(cursor->at);
    bool is_infinite = (word == 3 || word == 8) && strncasecmp(cursor->at, "infinity", word) == 0;
    cursor->at += is_infinite ? word : 0;
    PD_TRY(pd_read_decimal(is_infinite ? &huge : cursor, '.', *value));
    if (is_negative)
        fmpq_neg(*value, *value);
    return PD_OK;
}

pd_status pd_place_number(pd_program *self, int row, int column) {
    const int32_t place[] = {row, column, (int32_t)self->values.entries.count - 1};
    return PD_APPEND(&self->places, place, 3) ? PD_OK : PD_NO_MEMORY(self->cursor->error);
}

static double size_of(const fmpq_t value) {
    return fabs(pd_nearest_double(fmpq_numref(value), fmpq_denref(value)));
}

bool pd_stands_for_infinity(const fmpq_t value) {
    return size_of(value) >= 1e30;
}

pd_status pd_set_end(pd_program *self, pd_interval *interval, int end, const fmpq_t value) {
    interval->has_end[end] = !pd_stands_for_infinity(value);
    if (size_of(value) == 1e20)
        return PD_REFUSE(self->cursor, "some solvers mean infinity by 1e20, and others do not; "
                                       "write 1e30 for infinity, or scale the problem");
    if (!interval->has_end[end] && (fmpq_sgn(value) > 0) != (end == PD_UPPER))
        return PD_REFUSE(self->cursor, "no number meets this infinite bound");
    fmpq_set(interval->ends + end, value);
    return PD_OK;
}

pd_status pd_refuse_integer_variable(pd_program *self) {
    return PD_REFUSE(self->cursor,
                     "here is an integer variable or another discrete condition, and a volume "
                     "needs real ones; leave out that part for the linear relaxation");
}

/* The rows come first, and then the variables. `numbers` gets the constraint of each end, or -1. */
static pd_status add_ends(pd_program *self, const pd_interval *interval, int numbers[static 2]) {
    bool is_equation = interval->has_end[PD_LOWER] && interval->has_end[PD_UPPER] &&
                       fmpq_equal(interval->ends, interval->ends + 1);
    for (int end = PD_LOWER; end <= PD_UPPER; end++) {
        fmpq *row;
        numbers[end] =
            interval->has_end[end] && !(is_equation && end) ? self->problem->table.rows : -1;
        if (numbers[end] < 0)
            continue;
        PD_TRY(pd_add_constraint(self->cursor, self->problem, (int)self->columns.count,
                                 is_equation ? PD_EQUALS_0 : PD_AT_LEAST_0, &row));
        fmpq_mul_si(row, interval->ends + end, end == PD_LOWER ? -1 : 1);
    }
    return PD_OK;
}

static pd_status take_constraints(pd_program *self) {
    pd_table *table = &self->problem->table;
    const size_t rows = self->rows.count;
    int *numbers = PD_NEW(self->cursor->scratch, int, 2 * (rows + self->columns.count));
    PD_ALLOCATED(numbers && pd_table_append(&self->values), self->cursor->error);
    fmpq_one(self->values.entries.items + self->values.entries.count - 1);
    table->columns = (int)self->columns.count + 1;
    for (size_t k = 0; k < rows + self->columns.count; k++) {
        PD_TRY(add_ends(self, k < rows ? self->rows.items + k : self->columns.items + (k - rows),
                        numbers + 2 * k));
        if (k >= rows) /* a variable is a row with the one coefficient 1 */
            PD_TRY(pd_place_number(self, (int)k, (int)(k - rows)));
    }
    for (size_t k = 0; k < self->places.count; k += 3)
        for (int end = PD_LOWER; end <= PD_UPPER; end++) {
            const int32_t *place = self->places.items + k, number = numbers[2 * place[0] + end];
            fmpq *entry = number < 0 ? NULL : pd_table_row(table, number) + 1 + place[1];
            if (entry)
                (end == PD_LOWER ? fmpq_add : fmpq_sub)(entry, entry,
                                                        self->values.entries.items + place[2]);
        }
    return pd_relate_new_rows(self->cursor, self->problem, PD_AT_LEAST_0);
}

pd_status pd_read_program(pd_cursor *cursor, pd_status (*read)(pd_program *), pd_problem *problem) {
    pd_bytes *text = PD_NEW_ARRAY(cursor->scratch, pd_bytes);
    pd_program *self = PD_OWNED(cursor->scratch, pd_program, 1, clear_program);
    PD_ARENA_OK(cursor->scratch, cursor->error);
    pd_decoder decoder = pd_decoder_for(cursor->bytes, cursor->size);
    PD_TRY(
        pd_decode_piece(&decoder, cursor->name, cursor->bytes, cursor->size, text, cursor->error));
    pd_put(text, "\n", 1);
    PD_ALLOCATED(!text->failed, cursor->error);

    pd_cursor top = *cursor;
    top.at = top.start;
    pd_cursor raw = pd_cursor_within(&top, text->items);
    *self = (pd_program){&raw, problem};
    PD_TRY(read(self));
    pd_note_skipped(cursor, problem, "the objective");
    self->cursor = cursor;
    return take_constraints(self);
}
