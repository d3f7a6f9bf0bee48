/* Sorts entries into sparse rows, or into a table. */
#include "core/io/read/triples.h"

void pd_triples_clear(void *triples) {
    pd_triples *self = triples;
    for (size_t k = 0; k < self->entries.count; k++)
        fmpq_clear(&self->entries.items[k].value);
    pd_array_clear(&self->entries);
}

pd_status pd_add_triple(pd_cursor *cursor, pd_triples *triples, int row, int column, fmpq **value) {
    if (row < 1 || row > triples->rows || column < 1 || column > triples->columns)
        return PD_REFUSE(cursor, "the entry (%d, %d) is outside the matrix of %d by %d", row,
                         column, triples->rows, triples->columns);
    PD_ALLOCATED(
        PD_PUSH(&triples->entries, ((pd_triple){row - 1, column - 1, pd_line(cursor), {0, 1}})),
        cursor->error);
    *value = &triples->entries.items[triples->entries.count - 1].value;
    return PD_OK;
}

static int compare_places(const void *left, const void *right) {
    const pd_triple *a = left, *b = right;
    return a->row != b->row ? a->row - b->row : a->column - b->column;
}

static pd_status keep_dense(pd_cursor *cursor, pd_triples *triples, pd_table *table) {
    table->columns = triples->columns;
    for (int row = 0; row < triples->rows; row++)
        PD_TRY(pd_table_add_zeros(cursor, triples->columns, table));
    for (size_t k = 0; k < triples->entries.count; k++) {
        pd_triple *entry = triples->entries.items + k;
        fmpq_swap(pd_table_row(table, entry->row) + entry->column, &entry->value);
        table->lines.items[entry->row] = entry->line;
    }
    return PD_OK;
}

static pd_status keep_sparse(pd_cursor *cursor, const pd_triples *triples, pd_problem *problem) {
    PD_TRY(pd_sparse_init(&problem->arena, triples->rows, triples->columns, &problem->sparse,
                          cursor->error));
    for (size_t k = 0; k < triples->entries.count; k++) {
        const pd_triple *entry = triples->entries.items + k;
        PD_ALLOCATED(fmpq_is_zero(&entry->value) ||
                         pd_row_push(problem->sparse.rows + entry->row, entry->column,
                                     fmpq_numref(&entry->value)),
                     cursor->error);
    }
    return PD_OK;
}

pd_status pd_keep_triples(pd_cursor *cursor, const pd_reading *reading, pd_triples *triples,
                          pd_problem *problem) {
    pd_triple *entries = triples->entries.items;
    bool stays_sparse =
        triples->rows && !pd_has_rhs(reading) && !reading->inequalities && !reading->toric;
    PD_TRY(pd_spend(cursor, 8.0 * triples->rows + 8.0 * triples->columns));
    for (size_t k = 0; k < triples->entries.count; k++)
        stays_sparse &= fmpz_is_one(fmpq_denref(&entries[k].value));

    if (stays_sparse && reading->transpose) {
        *triples = (pd_triples){triples->columns, triples->rows, triples->entries};
        for (pd_triple *entry = entries; entry && entry < entries + triples->entries.count; entry++)
            *entry = (pd_triple){entry->column, entry->row, entry->line, entry->value};
    }
    if (entries)
        qsort(entries, triples->entries.count, sizeof *entries, compare_places);
    for (size_t k = 1; k < triples->entries.count; k++)
        if (compare_places(entries + k - 1, entries + k) == 0)
            return PD_FAIL(cursor->error, PD_BAD_INPUT, "%s:%d: this entry is given twice",
                           cursor->name, FLINT_MAX(entries[k - 1].line, entries[k].line));

    problem->content = PD_PLAIN_ROWS;
    return stays_sparse ? keep_sparse(cursor, triples, problem)
                        : keep_dense(cursor, triples, &problem->table);
}
