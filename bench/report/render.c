/* Tables as CSV and Markdown. */
#include "bench/report/render.h"

#include <ctype.h>
#include <stdio.h>

static void print_markdown_text(pd_bytes *text, const char *raw) {
    for (const unsigned char *at = (const unsigned char *)raw; *at; at++)
        pd_print(text,
                 strchr("<>&", *at)          ? "&#%d;"
                 : strchr("\\`*_[]|#!", *at) ? "\\%c"
                                             : "%c",
                 *at < ' ' ? ' ' : *at);
}

/* A spreadsheet would run a field that starts like a formula. */
static void print_csv_text(pd_bytes *text, const char *raw) {
    bool number = *raw && !raw[1 + strspn(raw + 1, "0123456789.e+-")] &&
                  (isdigit((unsigned char)*raw) || (*raw == '-' && isdigit((unsigned char)raw[1])));
    char first = raw[strspn(raw, " \t\r\n")];
    pd_print(text, "%s", number ? "" : first && strchr("=+-@", first) ? "\"'" : "\"");
    for (const unsigned char *at = (const unsigned char *)raw; *at; at++)
        pd_print(text, *at == '"' ? "%c\"" : "%c", *at < ' ' ? ' ' : *at);
    pd_print(text, "%s", number ? "" : "\"");
}

bool has_content(const joined_table *table, size_t row) {
    for (const shown_column *at = table->shown; at < table->shown + table->shown_count; at++) {
        const json_t *cell = joined_cell(table, row, at->column, at->machine);
        bool is_empty =
            !cell || json_is_null(cell) || (json_is_string(cell) && !json_string_length(cell));
        if (at->column >= table->key_width && !is_empty)
            return true;
    }
    return false;
}

static bool has_note(const joined_machine *machine, const json_t *note) {
    const json_t *notes = json_object_get(machine->table, "notes");
    for (size_t k = 0; k < json_array_size(notes); k++)
        if (json_equal(note, json_array_get(notes, k)))
            return true;
    return false;
}

/* At its first holder, and after the names of all who have it. */
static void print_note(pd_bytes *text, const joined_table *table, const json_t *note,
                       text_printer *escape) {
    size_t holders = 0;
    for (size_t k = 0; k < table->machine_count; k++)
        holders += has_note(table->machines + k, note);
    for (size_t k = 0, named = 0; holders < table->machine_count && k < table->machine_count; k++)
        if (has_note(table->machines + k, note)) {
            escape(text, table->machines[k].name);
            pd_print(text, "%s", ++named < holders ? ", " : ": ");
        }
    escape(text, json_string_value(note));
}

void print_table_notes(pd_bytes *text, const joined_table *table, text_printer *escape,
                       const char *before, const char *after) {
    for (size_t machine = 0; machine < table->machine_count; machine++) {
        const json_t *notes = json_object_get(table->machines[machine].table, "notes");
        for (size_t index = 0; index < json_array_size(notes); index++) {
            const json_t *note = json_array_get(notes, index);
            size_t first = 0;
            while (!has_note(table->machines + first, note))
                first++;
            if (first < machine || !json_is_string(note))
                continue;
            pd_print(text, "%s", before);
            print_note(text, table, note, escape);
            pd_print(text, "%s", after);
        }
    }
}

static void print_markdown_heading(pd_bytes *text, const joined_table *table) {
    for (const shown_column *at = table->shown; at < table->shown + table->shown_count; at++) {
        pd_print(text, "| ");
        print_markdown_text(text, table->columns[at->column]);
        if (at->machine != EVERY_MACHINE && table->machine_count > 1) {
            pd_print(text, ": ");
            print_markdown_text(text, table->machines[at->machine].label);
        }
        pd_print(text, " ");
    }
    pd_print(text, "|\n");
    for (size_t k = 0; k < table->shown_count; k++)
        pd_print(text, "|---");
    pd_print(text, "|\n");
}

static void print_markdown_row(pd_bytes *text, const joined_table *table, size_t row) {
    for (const shown_column *at = table->shown; at < table->shown + table->shown_count; at++) {
        char content[256];
        format_cell(joined_cell(table, row, at->column, at->machine), true, content);
        pd_print(text, "| ");
        print_markdown_text(text, content);
        pd_print(text, " ");
    }
    pd_print(text, "|\n");
}

void render_markdown(pd_bytes *text, const joined_tables *tables, const char *benchmark) {
    for (const joined_table *table = tables->items; table < tables->items + tables->count;
         table++) {
        pd_print(text, "## %s: ", benchmark);
        print_markdown_text(text, table->title);
        pd_print(text, "\n\n");
        print_markdown_heading(text, table);
        for (size_t row = 0; row < table->row_count; row++)
            if (has_content(table, row))
                print_markdown_row(text, table, row);
        pd_print(text, "\n");
        print_table_notes(text, table, print_markdown_text, "", "\n\n");
    }
}

static void print_csv_cell(pd_bytes *text, const json_t *cell) {
    char content[256] = "not measured";
    if (json_is_object(cell) && !json_is_true(json_object_get(cell, "at_least")))
        (void)snprintf(content, sizeof content, "%g", cell_value(cell));
    else if (cell && !json_is_null(cell))
        format_cell(cell, false, content);
    pd_print(text, ",");
    print_csv_text(text, content);
}

void render_csv(pd_bytes *text, const joined_table *table) {
    print_csv_text(text, "machine");
    for (size_t column = 0; column < table->column_count; column++) {
        pd_print(text, ",");
        print_csv_text(text, table->columns[column]);
    }
    pd_print(text, "\n");
    for (size_t row = 0; table->column_count && row < table->row_count; row++)
        for (size_t machine = 0; machine < table->machine_count; machine++) {
            if (!joined_cell(table, row, 0, machine))
                continue;
            print_csv_text(text, table->machines[machine].name);
            for (size_t column = 0; column < table->column_count; column++)
                print_csv_cell(text, joined_cell(table, row, column, machine));
            pd_print(text, "\n");
        }
}
