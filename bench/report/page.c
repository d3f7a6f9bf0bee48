/* The page's style, its machines, its contents and its tables. */
#include "bench/report/page.h"

#include <ctype.h>

static const table_style heading = {print_html_text, "<tr><th>", "<th>", ""},
                         rows = {print_html_text, "<tr><td>", "<td>", ""};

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
        "body{font:15px/1.4 sans-serif;max-width:80em;margin:1em auto;padding:0 1em;color:#222}\n"
        "h1{margin:.3em 0}h2{margin:1.5em 0 .3em}p{color:#555;margin:.5em 0}img{max-width:100%}\n"
        "table{border-collapse:collapse;margin:.7em 0;font-size:14px}\n"
        "th,td{border-bottom:1px solid #ddd;padding:.2em .5em;text-align:right}\n"
        "th{background:#f3f3f3}td:first-child,th:first-child,.words *{text-align:left}\n"
        ".chart{width:100%}.chart td:nth-child(n+3){width:27%;white-space:nowrap}\n"
        ".bar{display:inline-block;height:.9em;margin-right:.4em;background:#2b6cb0}\n"
        ".published .bar{background:#c05621}\n"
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

static void render_machines(pd_bytes *text, const run_list *runs) {
    static const char *const columns[] = {"CPU",      "cores",  "backend", "device", "driver",
                                          "compiler", "commit", "date",    "sizes"};
    pd_print(text,
             "<h2 id=\"the_machines\">Machines</h2>\n<table class=\"words\">\n<tr><th>machine");
    for (size_t column = 0; column < PD_COUNT(columns); column++)
        pd_print(text, "<th>%s", columns[column]);

    for (size_t first = 0, end = 0; first < runs->count; first = end) {
        while (end < runs->count && runs->items[end].machine == runs->items[first].machine)
            end++;
        pd_print(text, "\n<tr><td>");
        print_html_text(text, runs->items[first].machine);
        for (size_t column = 0; column < PD_COUNT(columns); column++)
            print_facts(text, runs, first, end, (int)column);
    }
    pd_print(text, "\n</table>\n<p>");
    print_html_text(text, text_in(runs->items->record, "method"));
    pd_print(text, "</p>\n");
}

void render_front_matter(pd_bytes *text, const run_list *runs) {
    pd_print(text, "<h2>Contents</h2>\n<ol>\n<li><a href=\"#the_machines\">Machines</a>\n");
    for (const json_t *record = NULL; (record = next_benchmark(runs, record));) {
        const char *name = text_in(record, "name");
        pd_print(text, "<li><a href=\"#%s\">%s</a>: ", name, name);
        print_html_text(text, text_in(record, "title"));
        pd_print(text, "\n");
    }
    pd_print(text, "</ol>\n");
    render_machines(text, runs);
}

void begin_section(pd_bytes *text, const json_t *record) {
    pd_print(text, "<h2 id=\"%s\">%s: ", text_in(record, "name"), text_in(record, "name"));
    print_html_text(text, text_in(record, "title"));
    pd_print(text, "</h2>\n");
}

/* As an image, an SVG can run no script. */
static void print_image(pd_bytes *text, const pd_bytes *svg) {
    pd_print(text, "<img alt=\"a plot of the table below\" src=\"data:image/svg+xml,");
    for (const unsigned char *at = (const unsigned char *)svg->items; *at; at++)
        pd_print(text, isalnum(*at) || strchr(" .,-=/:'()", *at) ? "%c" : "%%%02X", *at);
    pd_print(text, "\">\n");
}

void render_html_table(pd_bytes *text, const joined_table *table, const pd_bytes *svg) {
    pd_print(text, "<h3>");
    print_html_text(text, text_in(table->model, "title"));
    pd_print(text, "</h3>\n");
    if (svg->count)
        print_image(text, svg);
    pd_print(text, "<table>\n");
    print_table_heading(text, &heading, table);
    print_table_rows(text, &rows, table);
    pd_print(text, "</table>\n");
    print_table_notes(text, &(table_style){print_html_text, "<p>", "", "</p>"}, table);
}
