/* The page's style, its machines and its tables. */
#include "bench/report/page.h"

#include "bench/report/render.h"

#include <ctype.h>
#include <stdio.h>

void print_html_text(pd_bytes *text, const char *raw) {
    for (const unsigned char *at = (const unsigned char *)raw; *at; at++)
        pd_print(text, strchr("<>&\"'", *at) ? "&#%d;" : "%c", *at < ' ' ? ' ' : *at);
}

void begin_page(pd_bytes *text) {
    pd_print(
        text, "%s",
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\">\n"
        "<meta name=\"viewport\" content=\"width=device-width\">\n"
        "<title>polydeg benchmarks</title>\n<style>\n"
        "body{font:15px/1.4 sans-serif;max-width:84em;margin:1em auto;padding:0 1em;color:#222}\n"
        "h1{margin:.3em 0}h2{margin:1em 0 .2em;font-size:1.2em}h3{margin:.8em 0 "
        ".2em;font-size:1em}\n"
        "p{color:#555;margin:.4em "
        "0;max-width:60em}img{width:100%;min-width:540px;max-width:760px}\n"
        "details{border-top:1px solid #ccc;padding:.4em 0}summary{cursor:pointer}\n"
        ".wide{overflow-x:auto}table{border-collapse:collapse;margin:.5em 0;font-size:13px}\n"
        "th,td{border-bottom:1px solid #ddd;padding:.15em .35em;text-align:right}\n"
        "th{background:#f3f3f3}th[colspan]{text-align:center}.first{border-left:1px solid #bbb}\n"
        ".machines th{font-size:11px;font-weight:normal}.words *,.key{text-align:left}\n"
        ".chart{display:grid;grid-template-columns:30em 1fr;gap:.15em 1em;align-items:center;"
        "max-width:64em}\n"
        "@media(max-width:50em){.chart{grid-template-columns:1fr}}\n"
        ".bar{display:inline-block;height:.9em;margin-right:.4em;background:#2b6cb0}\n"
        ".scale{position:relative;height:1.2em}.scale "
        "*{position:absolute}.range{top:.15em;background:#a3c4e8}\n"
        ".scale i{height:1.4em;border-left:1px solid #222}.scale "
        ".median{height:1.2em;border-left:4px solid #2b6cb0}\n"
        ".cpu{background:#90a4b8}.published{background:#c05621}\n"
        "</style>\n<h1>polydeg benchmarks</h1>\n");
}

static void fact_of(const json_t *record, int column, char text[static 256]) {
    const json_t *build = json_object_get(record, "build");
    const json_t *machine = json_object_get(record, "machine");
    const json_t *device = json_array_get(json_object_get(record, "devices"), 0);
    const char *const texts[] = {text_in(machine, "cpu"),
                                 NULL,
                                 text_in(record, "backend"),
                                 text_in(device, "name"),
                                 text_in(device, "driver"),
                                 text_in(build, "compiler"),
                                 text_in(build, "commit"),
                                 text_in(record, "date"),
                                 json_is_true(json_object_get(record, "quick")) ? "quick" : "full"};
    if (texts[column])
        (void)snprintf(text, 256, "%s", texts[column]);
    else
        (void)snprintf(text, 256, "%d", (int)json_integer_value(json_object_get(machine, "cores")));
}

/* The distinct values that the records from `first` to before `end` have in the column. */
static void print_facts(pd_bytes *text, const run_list *runs, size_t first, size_t end,
                        int column) {
    const char *before = "";
    pd_print(text, "<td>");
    for (size_t k = first; k < end; k++) {
        char fact[256], earlier_fact[256];
        fact_of(runs->items[k].record, column, fact);
        bool is_new = *fact;
        for (size_t earlier = first; is_new && earlier < k; earlier++) {
            fact_of(runs->items[earlier].record, column, earlier_fact);
            is_new = strcmp(fact, earlier_fact) != 0;
        }
        if (!is_new)
            continue;
        pd_print(text, "%s", before);
        print_html_text(text, fact);
        before = "<br>";
    }
}

void render_machines(pd_bytes *text, const run_list *runs) {
    static const char *const columns[] = {"CPU",      "cores",  "backend", "device", "driver",
                                          "compiler", "commit", "date",    "sizes"};
    pd_print(text,
             "<details id=\"the_machines\"><summary><b>The machines</b>, and the method</summary>\n"
             "<div class=\"wide\"><table class=\"words\">\n<tr><th>machine");
    for (size_t column = 0; column < PD_COUNT(columns); column++)
        pd_print(text, "<th>%s", columns[column]);

    for (size_t first = 0, end; first < runs->count; first = end) {
        end = end_of_machine(runs, first);
        pd_print(text, "\n<tr><td>");
        print_html_text(text, runs->items[first].machine);
        for (size_t column = 0; column < PD_COUNT(columns); column++)
            print_facts(text, runs, first, end, (int)column);
    }
    pd_print(text, "\n</table></div>\n<p>");
    print_html_text(text, text_in(runs->items->record, "method"));
    pd_print(text, " A dash is a figure that was not measured.</p></details>\n");
}

void begin_section(pd_bytes *text, const json_t *record) {
    pd_print(text, "<details id=\"%s\"%s><summary><b>%s</b>: ", text_in(record, "name"),
             is_about_devices(record) ? " open" : "", text_in(record, "name"));
    print_html_text(text, text_in(record, "title"));
    pd_print(text, "</summary>\n");
}

void end_section(pd_bytes *text) {
    pd_print(text, "</details>\n");
}

/* As an image, an SVG can run no script. */
static void print_image(pd_bytes *text, const pd_bytes *svg) {
    pd_print(
        text,
        "<div class=\"wide\"><img alt=\"a plot of the table below\" src=\"data:image/svg+xml,");
    for (const unsigned char *at = (const unsigned char *)svg->items; *at; at++)
        pd_print(text, isalnum(*at) || strchr(" .,-=/:'()", *at) ? "%c" : "%%%02X", *at);
    pd_print(text, "\"></div>\n");
}

static const char *class_of(const joined_table *table, const shown_column *at) {
    if (at->column < table->key_width)
        return " class=\"key\"";
    return table->machine_count > 1 && at[-1].column != at->column ? " class=\"first\"" : "";
}

static void print_heading(pd_bytes *text, const joined_table *table) {
    const shown_column *end = table->shown + table->shown_count;
    const bool compares = table->shown_count > table->column_count;
    pd_print(text, "<tr>");
    for (const shown_column *at = table->shown; at < end; at++) {
        if (at->machine == EVERY_MACHINE || !compares)
            pd_print(text, "<th%s%s>", class_of(table, at), compares ? " rowspan=\"2\"" : "");
        else if (at->machine == 0)
            pd_print(text, "<th%s colspan=\"%zu\">", class_of(table, at), table->machine_count);
        else
            continue;
        print_html_text(text, table->columns[at->column]);
    }

    pd_print(text, "%s", compares ? "\n<tr class=\"machines\">" : "");
    for (const shown_column *at = table->shown; compares && at < end; at++)
        if (at->machine != EVERY_MACHINE) {
            pd_print(text, "<th%s>", class_of(table, at));
            print_html_text(text, table->machines[at->machine].label);
        }
}

/* The spread of a time shows where the pointer rests on it. */
static void print_row(pd_bytes *text, const joined_table *table, size_t row) {
    pd_print(text, "\n<tr>");
    for (const shown_column *at = table->shown; at < table->shown + table->shown_count; at++) {
        const json_t *cell = joined_cell(table, row, at->column, at->machine);
        char content[256];
        pd_print(text, "<td%s", class_of(table, at));
        format_cell(cell, true, content);
        if (json_is_object(cell)) {
            pd_print(text, " title=\"");
            print_html_text(text, content);
            pd_print(text, "\"");
        }
        format_cell(cell, false, content);
        pd_print(text, ">");
        print_html_text(text, content);
    }
}

void render_html_table(pd_bytes *text, const joined_table *table, const pd_bytes *svg) {
    pd_print(text, "<h3>");
    print_html_text(text, table->title);
    pd_print(text, "</h3>\n");
    if (svg->count)
        print_image(text, svg);
    pd_print(text, "<div class=\"wide\"><table>\n");
    print_heading(text, table);
    for (size_t row = 0; row < table->row_count; row++)
        if (has_content(table, row))
            print_row(text, table, row);
    pd_print(text, "\n</table></div>\n");
    print_table_notes(text, table, print_html_text, "<p>", "</p>\n");
}
