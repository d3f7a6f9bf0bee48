/* Tables as CSV, Markdown and scripts of gnuplot. */
#include "bench/report/render.h"

#include <ctype.h>
#include <math.h>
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

/* gnuplot substitutes nothing between single quotes. */
static void print_gnuplot_text(pd_bytes *text, const char *raw) {
    for (const unsigned char *at = (const unsigned char *)raw; *at; at++)
        pd_print(text, *at == '\'' ? "%c'" : "%c",
                 *at < ' ' || *at == '`' || *at == '\\' ? ' ' : *at);
}

void print_table_row(pd_bytes *text, const table_style *style, const char *machine,
                     const json_t *cells) {
    pd_print(text, "%s", style->row_start);
    if (machine)
        style->escape(text, machine);
    for (size_t k = 0; k < json_array_size(cells); k++) {
        const json_t *cell = json_array_get(cells, k);
        char content[256];
        format_cell(cell, content);
        if (style->bare_numbers && json_is_object(cell) &&
            !json_is_true(json_object_get(cell, "at_least")))
            (void)snprintf(content, sizeof content, "%g", cell_value(cell));
        pd_print(text, "%s", k || machine ? style->between : "");
        style->escape(text, content);
    }
    pd_print(text, "%s\n", style->row_end);
}

void print_table_heading(pd_bytes *text, const table_style *style, const joined_table *table) {
    print_table_row(text, style, table->compared ? "machine" : NULL,
                    json_object_get(table->model, "columns"));
}

void print_table_rows(pd_bytes *text, const table_style *style, const joined_table *table) {
    for (size_t index = 0, printed = 1; printed; index++) {
        printed = 0;
        for (size_t k = 0; k < table->runs->count; k++) {
            const json_t *row = json_array_get(json_object_get(table_of(table, k), "rows"), index);
            if (row)
                print_table_row(text, style, table->compared ? table->runs->items[k].machine : NULL,
                                row);
            printed += row != NULL;
        }
    }
}

/* A note that every run has is given once. */
void print_table_notes(pd_bytes *text, const table_style *style, const joined_table *table) {
    for (size_t k = 0; k < table->runs->count; k++) {
        const json_t *notes = json_object_get(table_of(table, k), "notes");
        for (size_t index = 0; index < json_array_size(notes); index++) {
            const json_t *note = json_array_get(notes, index);
            bool common = true;
            for (size_t other = 0; other < table->runs->count; other++)
                common = common &&
                         (!table_of(table, other) ||
                          json_equal(
                              note, json_array_get(json_object_get(table_of(table, other), "notes"),
                                                   index)));
            if (!json_is_string(note) || (common && table_of(table, k) != table->model))
                continue;
            pd_print(text, "%s", style->row_start);
            style->escape(text, common ? "" : table->runs->items[k].machine);
            pd_print(text, "%s", common ? "" : ": ");
            style->escape(text, json_string_value(note));
            pd_print(text, "%s\n", style->row_end);
        }
    }
}

void render_markdown(pd_bytes *text, const run_list *runs, const char *name) {
    static const table_style rows = {print_markdown_text, "| ", " | ", " |"};
    static const table_style notes = {print_markdown_text, "", "", "\n"};
    for (joined_table table = {.runs = runs, .name = name}; next_table(&table);) {
        pd_print(text, "## %s: ", name);
        print_markdown_text(text, text_in(table.model, "title"));
        pd_print(text, "\n\n");
        print_table_heading(text, &rows, &table);
        for (size_t k = 0;
             k < json_array_size(json_object_get(table.model, "columns")) + table.compared; k++)
            pd_print(text, "|---");
        pd_print(text, "|\n");
        print_table_rows(text, &rows, &table);
        pd_print(text, "\n");
        print_table_notes(text, &notes, &table);
    }
}

void render_csv(pd_bytes *text, const joined_table *table) {
    static const table_style style = {print_csv_text, "", ",", "", true};
    joined_table named = *table;
    named.compared = true;
    print_table_heading(text, &style, &named);
    print_table_rows(text, &style, &named);
}

static void print_series(pd_bytes *data, const json_t *rows, size_t column, const json_t *labels,
                         bool bars) {
    for (size_t k = 0; k < json_array_size(bars ? labels : rows); k++) {
        const json_t *row = bars ? NULL : json_array_get(rows, k);
        for (size_t other = 0; bars && other < json_array_size(rows); other++)
            if (json_equal(json_array_get(json_array_get(rows, other), 0),
                           json_array_get(json_array_get(labels, k), 0)))
                row = json_array_get(rows, other);
        double x = bars ? (double)k : cell_value(json_array_get(row, 0));
        double y = cell_value(json_array_get(row, column));
        pd_print(data, y > 0 && isfinite(x + y) ? "%.9g %.6g\n" : "%.9g NaN\n", isfinite(x) ? x : 1,
                 y);
    }
}

void render_plot_script(pd_bytes *text, const joined_table *table, const char *image) {
    const json_t *plot = json_object_get(table->model, "plot");
    const json_t *columns = json_object_get(plot, "columns");
    const json_t *names = json_object_get(table->model, "columns");
    const json_t *labels = json_object_get(table->model, "rows");
    bool bars = json_is_true(json_object_get(plot, "bars"));
    char label[256];

    pd_print(text,
             "set terminal svg size 900,%zu noenhanced font 'sans,13' background 'white'\nset "
             "output '%s'\nset grid\nset title '",
             bars ? 150 + 34 * json_array_size(labels) : 480, image);
    print_gnuplot_text(text, text_in(table->model, "title"));
    pd_print(text, "'\nset key below\nset logscale %s\nset %slabel '", bars ? "x" : "xy",
             bars ? "x" : "y");
    print_gnuplot_text(text, text_in(plot, "unit"));
    pd_print(text,
             bars ? "'\nset xrange [*<1:*]\nset yrange [%zu-0.4:-0.6]\nset ytics ("
                  : "'\nset xlabel '",
             json_array_size(labels));

    for (size_t k = 0; k < (bars ? json_array_size(labels) : 1); k++) {
        format_cell(json_array_get(bars ? json_array_get(labels, k) : names, 0), label);
        pd_print(text, "%s", !bars ? "" : k ? ", '" : "'");
        print_gnuplot_text(text, label);
        pd_print(text, bars ? "' %zu" : "'", k);
    }

    pd_print(text, "%s\n", bars ? ")" : "");
    pd_bytes command = {0};
    size_t series = 0, total = 0;
    for (size_t k = 0; k < table->runs->count; k++)
        total += table_of(table, k) ? json_array_size(columns) : 0;

    for (size_t k = 0; k < table->runs->count; k++)
        for (size_t index = 0; table_of(table, k) && index < json_array_size(columns);
             index++, series++) {
            size_t column = (size_t)json_integer_value(json_array_get(columns, index));
            double height = 0.7 / (double)total;
            double offset = (double)series * height - 0.35;
            pd_print(text, "$series%zu << END\n", series);
            print_series(text, json_object_get(table_of(table, k), "rows"), column, labels, bars);
            pd_print(text, "END\n");
            pd_print(&command, "%s$series%zu ", series ? ", \\\n     " : "plot ", series);
            pd_print(
                &command,
                bars ? "using 2:1:(1):2:($1+%.3f):($1+%.3f) with boxxyerror fill solid 0.8 title '"
                     : "with linespoints lw 2 title '",
                offset, offset + height);
            format_cell(json_array_get(names, column), label);
            print_gnuplot_text(&command, table->compared ? table->runs->items[k].machine : "");
            print_gnuplot_text(&command, table->compared ? ": " : "");
            print_gnuplot_text(&command, label);
            pd_print(&command, "'");
        }

    pd_print(text, "%s\n", pd_bytes_text(&command));
    text->failed |= command.failed;
    pd_array_clear(&command);
}
