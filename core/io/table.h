/* Rows of rational numbers, as most formats have them. All zero is the empty table. */
#pragma once

#include "core/io/number.h"

typedef struct {
    int rows, columns;
    PD_ARRAY(fmpq) entries;
    pd_words lines; /* of each row */
} pd_table;

static inline fmpq *pd_table_row(const pd_table *table, int row) {
    assert(row >= 0 && row < table->rows);
    return table->entries.items + (size_t)row * (size_t)table->columns;
}

void pd_table_clear(void *table);
/* A new entry, zero, at the end; NULL without memory. */
fmpq *pd_table_append(pd_table *table);
/* Reads one number, which a separator or a bracket must follow. */
pd_status pd_table_read_entry(pd_cursor *cursor, char point, pd_table *table);
/* Makes a row of the new entries. The first row sets the length of all. */
pd_status pd_table_end_row(pd_cursor *cursor, pd_table *table);
/* Reads numbers between any space, as the formats that state their size have them. */
pd_status pd_table_read(pd_cursor *cursor, int rows, int columns, pd_table *table);
pd_status pd_table_add_zeros(pd_cursor *cursor, int columns, pd_table *table);
void pd_table_drop_column(pd_table *table, int column);
/* Reads a list of rows in brackets, and counts them. The separators may follow a row's entries. */
pd_status pd_table_read_list(pd_cursor *cursor, const char *separators, pd_table *table, int *rows);
bool pd_table_transpose(pd_table *table);
