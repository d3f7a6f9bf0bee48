/* The tables that several machines recorded for one benchmark, joined by their rows' keys. */
#pragma once

#include "bench/report/records.h"

#define EVERY_MACHINE SIZE_MAX

typedef struct {
    const char *name;  /* of its folder */
    const char *label; /* which also tells a problem or a size that others do not have */
    const json_t *table;
} joined_machine;

/* A column as it is shown: a machine's, or one of text on which they all agree. */
typedef struct {
    size_t column, machine;
} shown_column;

typedef struct {
    const char *title;
    joined_machine *machines;
    const char **columns;
    shown_column *shown;
    size_t machine_count, column_count, shown_count, row_count;
    size_t key_width;     /* so many leading columns name a row */
    const json_t **cells; /* by row, machine and column; NULL where the machine has none */
} joined_table;

typedef struct {
    joined_table *items;
    size_t count;
} joined_tables;

/* Tables are matched by their titles, and columns by their names. */
pd_status join_tables(pd_arena *arena, const run_list *runs, const char *benchmark,
                      joined_tables *tables, pd_error *error);
/* NULL if there is none. With EVERY_MACHINE, that of any machine. */
const json_t *joined_cell(const joined_table *table, size_t row, size_t column, size_t machine);
