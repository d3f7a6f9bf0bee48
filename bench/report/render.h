/* Records as Markdown, CSV and gnuplot. Text from a record stays text in each of them. */
#pragma once

#include "core/base/array.h"

#include <jansson.h>

typedef struct {
    const char *machine; /* the name of its folder */
    json_t *record;
} recorded_run;

typedef PD_ARRAY(recorded_run) run_list;

const char *text_in(const json_t *object, const char *key);
/* A cell as people read it. */
void format_cell(const json_t *cell, char text[static 256]);
/* A cell's number, or NaN. */
double cell_value(const json_t *cell);

/* The first run of the benchmark that follows `last`, or NULL at the end. The paper's tables come
 * first, in its order. Start with NULL. */
const json_t *next_benchmark(const run_list *runs, const json_t *last);

/* One table of a benchmark across the runs that have it, row by row. */
typedef struct {
    const run_list *runs;
    const json_t *model; /* the first run's table */
    const char *name;
    bool compared; /* so each row starts with its machine */
} joined_table;

/* Steps to the next distinct table of the benchmark. Start with a NULL model. */
bool next_table(joined_table *table);
/* This run's version of the table, or NULL. */
const json_t *table_of(const joined_table *table, size_t run);

typedef struct {
    void (*escape)(pd_bytes *text, const char *raw);
    const char *row_start, *between, *row_end;
    bool bare_numbers;
} table_style;

/* `machine`, if there is one, goes before the cells. */
void print_table_row(pd_bytes *text, const table_style *style, const char *machine,
                     const json_t *cells);
void print_table_heading(pd_bytes *text, const table_style *style, const joined_table *table);
void print_table_rows(pd_bytes *text, const table_style *style, const joined_table *table);
void print_table_notes(pd_bytes *text, const table_style *style, const joined_table *table);

void render_markdown(pd_bytes *text, const run_list *runs, const char *name);
void render_csv(pd_bytes *text, const joined_table *table);
void render_plot_script(pd_bytes *text, const joined_table *table, const char *image);
