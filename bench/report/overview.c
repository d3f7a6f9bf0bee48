/* Cells a second and speedups as bars, beside the published speedups. */
#include "bench/report/overview.h"

#include "bench/report/page.h"

#include <math.h>

/* The columns of the table of `devices`. */
enum { DEVICES, METHOD, SECONDS, OVER_ONE_THREAD = 4, OVER_TUNED_WALK, PUBLISHED = 7 };

typedef struct {
    const char *machine;
    char what[320];
    double rate, speedup; /* NaN where there is none */
    bool is_published;
} chart_row;

typedef PD_ARRAY(chart_row) chart;

static double entry(const json_t *row, size_t column) {
    return cell_value(json_array_get(row, column));
}

/* A record that does not count its cells is of 3x4, or of 3x6 on a GPU and 3x5 elsewhere. */
static double cells_in(const json_t *record, const json_t *table) {
    if (json_is_number(json_object_get(table, "cells")))
        return json_number_value(json_object_get(table, "cells"));
    if (json_is_true(json_object_get(record, "quick")))
        return 26762;
    return strcmp(text_in(record, "device_kind"), "a GPU") == 0 ? 7029180 : 437038;
}

static const json_t *devices_table(const json_t *record) {
    return strcmp(text_in(record, "name"), "devices") == 0
               ? json_array_get(json_object_get(record, "tables"), 0)
               : NULL;
}

static bool add_machine(chart *bars, const recorded_run *run) {
    const json_t *table = devices_table(run->record), *rows = json_object_get(table, "rows");
    double cells = cells_in(run->record, table);
    bool fits = true;
    for (size_t k = 0; k < json_array_size(rows); k++) {
        const json_t *row = json_array_get(rows, k);
        chart_row bar = {run->machine, "", cells / entry(row, SECONDS),
                         entry(row, OVER_ONE_THREAD)};
        char method[256];
        format_cell(json_array_get(row, METHOD), method);
        if (!(isfinite(bar.rate) && bar.rate > 0))
            continue;
        (void)snprintf(bar.what, sizeof bar.what, "%.40s, %.20s: %g x %.40s", method,
                       text_in(run->record, "backend"), entry(row, DEVICES),
                       text_in(run->record, "device_kind"));
        fits = fits && PD_PUSH(bars, bar);
        if (strcmp(method, "walk") != 0 || entry(row, DEVICES) != 1)
            continue;
        bar.rate /= entry(row, OVER_TUNED_WALK);
        bar.speedup /= entry(row, OVER_TUNED_WALK);
        (void)snprintf(bar.what, sizeof bar.what, "walk, cpu: %d threads",
                       (int)json_integer_value(json_object_get(run->record, "threads")));
        fits = fits && PD_PUSH(bars, bar);
    }
    return fits;
}

static bool add_published(chart *bars, const json_t *table) {
    const json_t *rows = json_object_get(table, "rows");
    bool fits = true;
    for (size_t k = 0; k < json_array_size(rows); k++) {
        const json_t *row = json_array_get(rows, k);
        chart_row bar = {"Chen and Mehta", "", NAN, entry(row, PUBLISHED), true};
        (void)snprintf(bar.what, sizeof bar.what, "graph, cuda: %g x GTX 780", entry(row, DEVICES));
        fits = fits && (isnan(bar.speedup) || PD_PUSH(bars, bar));
    }
    return fits;
}

static void print_bar(pd_bytes *text, double value, double largest, const char *unit) {
    pd_print(text, "<td>");
    if (isfinite(value) && value > 0)
        pd_print(text, "<span class=\"bar\" style=\"width:%.1f%%\"></span>%.3g%s",
                 fmax(0.3, 70 * value / largest), value, unit);
}

static void print_chart(pd_bytes *text, const chart *bars) {
    double rate = 0, speedup = 0;
    for (size_t k = 0; k < bars->count; k++) {
        rate = fmax(rate, bars->items[k].rate);
        speedup = fmax(speedup, bars->items[k].speedup);
    }

    pd_print(text, "<table class=\"chart words\">\n<tr><th>machine<th>method and backend"
                   "<th>cells a second<th>speedup over one CPU thread\n");
    for (const chart_row *bar = bars->items; bar < bars->items + bars->count; bar++) {
        pd_print(text, "<tr%s><td>", bar->is_published ? " class=\"published\"" : "");
        print_html_text(text,
                        bar > bars->items && bar[-1].machine == bar->machine ? "" : bar->machine);
        pd_print(text, "<td>");
        print_html_text(text, bar->what);
        print_bar(text, bar->rate / 1e6, rate / 1e6, " million");
        print_bar(text, bar->speedup, speedup, "");
        pd_print(text, "\n");
    }
    pd_print(text,
             "</table>\n<p>A speedup is over one thread of the same machine that runs the same "
             "method. The published ones are over MixedVol-2.0. <a href=\"#devices\">devices</a> "
             "has the times, and the master space that each machine ran.</p>\n");
}

void render_overview(pd_bytes *text, const run_list *runs) {
    chart bars = {0};
    const json_t *table = NULL;
    for (size_t k = 0; k < runs->count; k++)
        if (devices_table(runs->items[k].record)) {
            table = devices_table(runs->items[k].record);
            text->failed |= !add_machine(&bars, runs->items + k);
        }
    text->failed |= !add_published(&bars, table);

    if (bars.count)
        print_chart(text, &bars);
    else
        pd_print(text,
                 "<p>With a record of <code>polydeg bench devices</code>, a chart here compares "
                 "the machines and their backends.</p>\n");
    pd_array_clear(&bars);
}
