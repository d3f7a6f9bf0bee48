/* Gathers the ratios of all tables by machine and peer, and draws their ranges. */
#include "bench/report/peers.h"

#include "bench/report/page.h"

#include <math.h>

/* A table names a peer by its command, and then perhaps its method. */
static const struct {
    const char *command, *name;
} peers[] = {{"Normaliz", "Normaliz"}, {"lrs", "lrs"},
             {"Singular", "Singular"}, {"PARI", "PARI/GP"},
             {"phc", "PHCpack"},       {"gfan", "gfan"},
             {"poly.x", "PALP"},       {"qconvex", "Qhull, in floating point"}};

/* The chart's scale, which is logarithmic. */
#define LEAST_RATIO 0.1
#define GREATEST_RATIO 1e4

typedef PD_ARRAY(double) ratio_list;

static bool starts_with(const json_t *cell, const char *start) {
    return json_is_string(cell) && strncmp(json_string_value(cell), start, strlen(start)) == 0;
}

#define NO_COLUMN SIZE_MAX

static size_t find_column(const json_t *table, const char *name) {
    const json_t *columns = json_object_get(table, "columns");
    for (size_t k = 0; k < json_array_size(columns); k++) {
        const char *own = json_string_value(json_array_get(columns, k));
        if (own && strcmp(own, name) == 0)
            return k;
    }
    return NO_COLUMN;
}

/* The peer of a ratio is in its row, if the table has a column for that. Otherwise it heads the
 * column before the ratio, which has the peer's time. */
static bool add_ratios(ratio_list *ratios, const json_t *table, const char *command) {
    const json_t *columns = json_object_get(table, "columns"),
                 *rows = json_object_get(table, "rows");
    size_t peer = find_column(table, "peer"), ratio = 1;
    while (ratio < json_array_size(columns) &&
           !starts_with(json_array_get(columns, ratio), "times as fast"))
        ratio++;
    for (size_t k = 0; ratio < json_array_size(columns) && k < json_array_size(rows); k++) {
        const json_t *row = json_array_get(rows, k);
        const json_t *name =
            peer != NO_COLUMN ? json_array_get(row, peer) : json_array_get(columns, ratio - 1);
        double value = cell_value(json_array_get(row, ratio));
        if (starts_with(name, command) && isfinite(value) && value > 0 && !PD_PUSH(ratios, value))
            return false;
    }
    return true;
}

/* In percent of the chart's width. */
static double position_of(double ratio) {
    return 70 * fmin(1, fmax(0, log(ratio / LEAST_RATIO) / log(GREATEST_RATIO / LEAST_RATIO)));
}

static void print_range(pd_bytes *text, const char *name, ratio_list *ratios) {
    double median = pd_median(ratios->items, (int)ratios->count);
    double least = ratios->items[0], greatest = ratios->items[ratios->count - 1];
    pd_print(text, "<div><b>%s</b>, %zu task%s: %.*f", name, ratios->count,
             ratios->count == 1 ? "" : "s", median < 10, median);
    if (ratios->count > 1)
        pd_print(text, " (%.*f to %.*f)", least < 10, least, greatest < 10, greatest);
    pd_print(text,
             "</div><div class=\"scale\"><span class=\"bar range\" "
             "style=\"left:%.1f%%;width:%.1f%%\"></span>"
             "<i style=\"left:%.1f%%\"></i><i class=\"median\" style=\"left:%.1f%%\"></i></div>\n",
             position_of(least), position_of(greatest) - position_of(least), position_of(1),
             position_of(median));
}

static void print_machine(pd_bytes *text, const recorded_run *first, const recorded_run *end) {
    ratio_list ratios = {0};
    for (size_t peer = 0; peer < PD_COUNT(peers); peer++) {
        ratios.count = 0;
        for (const recorded_run *run = first; run < end; run++) {
            const json_t *tables = json_object_get(run->record, "tables");
            for (size_t k = 0; k < json_array_size(tables); k++)
                text->failed |=
                    !add_ratios(&ratios, json_array_get(tables, k), peers[peer].command);
        }
        if (ratios.count)
            print_range(text, peers[peer].name, &ratios);
    }
    pd_array_clear(&ratios);
}

void render_peers(pd_bytes *text, const run_list *runs) {
    bool is_begun = false;
    for (size_t first = 0, end; first < runs->count; first = end) {
        pd_bytes chart = {0};
        end = end_of_machine(runs, first);
        print_machine(&chart, runs->items + first, runs->items + end);
        if (chart.count && !is_begun)
            pd_print(text, "<h2>Against other programs</h2>\n<p>How many times as fast polydeg is: "
                           "the median over all tasks in the tables below, and the range. The "
                           "scale is logarithmic, and left of the line the peer is faster.</p>\n");
        if (chart.count) {
            pd_print(text, "<h3>On ");
            print_html_text(text, runs->items[first].machine);
            pd_print(text, "</h3>\n<div class=\"chart\">\n%s</div>\n", chart.items);
        }
        is_begun |= chart.count > 0;
        text->failed |= chart.failed;
        pd_array_clear(&chart);
    }
}
