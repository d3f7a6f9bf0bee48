/* Reads rows of numbers, plain or in brackets. */
#include "core/io/table.h"

void pd_table_clear(void *table) {
    pd_table *self = table;
    for (size_t i = 0; i < self->entries.count; i++)
        fmpq_clear(self->entries.items + i);
    free(self->entries.items);
    free(self->lines.items);
    *self = (pd_table){0};
}

fmpq *pd_table_append(pd_table *table) {
    return PD_PUSH(&table->entries, (fmpq){0, 1}) ? table->entries.items + table->entries.count - 1
                                                  : NULL;
}

pd_status pd_table_read_entry(pd_cursor *cursor, char point, pd_table *table) {
    fmpq *entry = pd_table_append(table);
    PD_ALLOCATED(entry, cursor->error);
    PD_TRY(pd_read_rational(cursor, point, entry));
    return *cursor->at == ' ' || strchr(" \t\n,;|)]}\"'", *cursor->at)
               ? PD_OK
               : PD_EXPECTED(cursor, "the end of the number");
}

pd_status pd_table_end_row(pd_cursor *cursor, pd_table *table) {
    size_t length = table->entries.count - (size_t)table->rows * (size_t)table->columns;
    if (!table->rows)
        table->columns = (int)length;
    if (length != (size_t)table->columns)
        return PD_REFUSE(cursor, "this row has %zu numbers, but the row on line %d has %d", length,
                         table->lines.items[0], table->columns);
    PD_ALLOCATED(PD_PUSH(&table->lines, pd_line(cursor)), cursor->error);
    table->rows++;
    return PD_OK;
}

pd_status pd_table_read(pd_cursor *cursor, int rows, int columns, pd_table *table) {
    /* An empty shape costs no text, so its size must be paid for. */
    if (!rows || !columns)
        PD_TRY(pd_spend(cursor, 100.0 * (rows + columns)));
    if (!table->rows)
        table->columns = columns;

    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
            pd_skip_space(cursor);
            if (!pd_starts_number(cursor->at))
                return PD_REFUSE(
                    cursor, "expected %d rows of %d numbers, but entry %d of row %d is %s", rows,
                    columns, column + 1, row + 1, *cursor->at ? "not a number" : "missing");
            PD_TRY(pd_table_read_entry(cursor, '.', table));
        }
        PD_TRY(pd_table_end_row(cursor, table));
    }
    return PD_OK;
}

static bool accept_opener(pd_cursor *cursor, char *closer) {
    pd_skip_space(cursor);
    if (!*cursor->at || !strchr("[{(", *cursor->at))
        return false;
    *closer = (char)(*cursor->at == '(' ? ')' : *cursor->at + 2);
    cursor->at++;
    return true;
}

/* Reads up to the closer, or where `flat` up to a semicolon or the end of the line. */
static pd_status read_row(pd_cursor *cursor, const char *separators, char closer, bool flat,
                          pd_table *table) {
    for (;;) {
        pd_skip_space(cursor);
        if (*cursor->at == closer)
            break;
        const char quote = (char)(strchr("\"'", *cursor->at) ? *cursor->at : 0);
        cursor->at += quote != 0;
        PD_TRY(pd_table_read_entry(cursor, '.', table));
        if (quote && *cursor->at++ != quote)
            return PD_EXPECTED(cursor, "the closing quote");
        pd_skip_blanks(cursor);
        if (flat && (*cursor->at == ';' || *cursor->at == '\n'))
            break;
        cursor->at += !pd_at_end(cursor) && strchr(separators, *cursor->at);
    }
    return pd_table_end_row(cursor, table);
}

pd_status pd_table_read_list(pd_cursor *cursor, const char *separators, pd_table *table,
                             int *rows) {
    char closer, row_closer;
    if (!accept_opener(cursor, &closer))
        return PD_EXPECTED(cursor, "`[`");
    for (*rows = 0; !pd_accept(cursor, (char[]){closer, 0}); ++*rows) {
        bool bracketed = accept_opener(cursor, &row_closer);
        PD_TRY(read_row(cursor, separators, (char)(bracketed ? row_closer : closer), !bracketed,
                        table));
        cursor->at += bracketed;
        (void)(pd_accept(cursor, ",") || pd_accept(cursor, ";"));
    }
    return PD_OK;
}

pd_status pd_table_add_zeros(pd_cursor *cursor, int columns, pd_table *table) {
    PD_TRY(pd_spend(cursor, columns));
    for (int column = 0; column < columns; column++)
        PD_ALLOCATED(pd_table_append(table), cursor->error);
    return pd_table_end_row(cursor, table);
}

void pd_table_drop_column(pd_table *table, int column) {
    size_t kept = 0;
    for (size_t k = 0; k < table->entries.count; k++) {
        if (k % (size_t)table->columns == (size_t)column)
            fmpq_clear(table->entries.items + k);
        else
            table->entries.items[kept++] = table->entries.items[k];
    }
    table->entries.count = kept;
    table->columns -= table->columns > 0;
}

bool pd_table_transpose(pd_table *table) {
    pd_table turned = {.rows = table->columns, .columns = table->rows};
    bool fits = PD_RESERVE(&turned.entries, table->entries.count);
    for (int column = 0; fits && column < table->columns; column++) {
        fits = PD_PUSH(&turned.lines, table->rows ? table->lines.items[0] : 1);
        for (int row = 0; fits && row < table->rows; row++)
            fmpq_swap(pd_table_append(&turned), pd_table_row(table, row) + column);
    }
    pd_table_clear(table);
    *table = turned;
    return fits;
}
