/* Scores and published speedups as bars. They measure different things, so each has its chart. */
#include "bench/report/overview.h"

#include "bench/report/page.h"

#include <math.h>

const published_speedups published_cards[3] = {
    {"1.00", "28.33", "0.48"}, {"1.88", "54.12", "0.91"}, {"2.13", "61.00", "1.04"}};

enum { BACKEND, RUNS_ON, SECONDS, RATE }; /* as in SCORE_COLUMNS */

typedef struct {
    const char *machine;
    const json_t *row;
    double rate;
} score;

typedef PD_ARRAY(score) score_list;

static bool add_scores(score_list *scores, const recorded_run *run) {
    const json_t *tables = json_object_get(run->record, "tables"), *rows = NULL;
    for (size_t k = 0; k < json_array_size(tables); k++)
        if (strcmp(text_in(json_array_get(tables, k), "title"), SCORE_TITLE) == 0)
            rows = json_object_get(json_array_get(tables, k), "rows");
    for (size_t k = 0; k < json_array_size(rows); k++) {
        const json_t *row = json_array_get(rows, k);
        double rate = cell_value(json_array_get(row, RATE));
        if (isfinite(rate) && rate > 0 && !PD_PUSH(scores, (score){run->machine, row, rate}))
            return false;
    }
    return true;
}

static int fastest_first(const void *left, const void *right) {
    double a = ((const score *)left)->rate, b = ((const score *)right)->rate;
    return (a < b) - (a > b);
}

static void print_bar(pd_bytes *text, const char *kind, double value, double largest) {
    pd_print(text, "</div><div><span class=\"bar %s\" style=\"width:%.1f%%\"></span>%.3g</div>\n",
             kind, fmax(0.3, 82 * value / largest), value);
}

static void print_scores(pd_bytes *text, const score_list *scores) {
    pd_print(text, "<div class=\"chart\">\n");
    for (const score *each = scores->items; each < scores->items + scores->count; each++) {
        char backend[256], device[256];
        format_cell(json_array_get(each->row, BACKEND), false, backend);
        format_cell(json_array_get(each->row, RUNS_ON), false, device);
        pd_print(text, "<div><b>");
        print_html_text(text, each->machine);
        pd_print(text, "</b>, ");
        print_html_text(text, backend);
        pd_print(text, ": ");
        print_html_text(text, device);
        print_bar(text, strcmp(backend, "cpu") == 0 ? "cpu" : "", each->rate, scores->items->rate);
    }
    pd_print(text, "</div>\n");
}

static void print_unscored(pd_bytes *text, const run_list *runs, const score_list *scores) {
    size_t named = 0;
    for (size_t k = 0; k < runs->count; k++) {
        const char *machine = runs->items[k].machine;
        bool is_known = k > 0 && runs->items[k - 1].machine == machine;
        for (size_t index = 0; index < scores->count; index++)
            is_known |= scores->items[index].machine == machine;
        if (is_known)
            continue;
        pd_print(text, "%s", named++ ? ", " : "<p>Without a score: ");
        print_html_text(text, machine);
    }
    if (named)
        pd_print(text, ". <code>polydeg bench devices</code> takes one.</p>\n");
}

static void print_published(pd_bytes *text) {
    const size_t count = PD_COUNT(published_cards);
    pd_print(text, "<h2>The paper's speedups</h2>\n<p>Chen and Mehta's graph method on the master "
                   "space 4x5, against MixedVol-2.0 on one CPU thread. That program is not "
                   "available, so these are on no common scale with the scores.</p>\n"
                   "<div class=\"chart\">\n");
    for (size_t k = 0; k < count; k++) {
        pd_print(text, "<div>%zu &times; GTX 780", k + 1);
        print_bar(text, "published", strtod(published_cards[k].over_cpu, NULL),
                  strtod(published_cards[count - 1].over_cpu, NULL));
    }
    pd_print(text, "</div>\n");
}

void render_overview(pd_bytes *text, const run_list *runs) {
    score_list scores = {0};
    for (size_t k = 0; k < runs->count; k++)
        text->failed |= !add_scores(&scores, runs->items + k);
    pd_print(text, "<h2>Scores</h2>\n<p>Million cells a second, in the exact walk on the master "
                   "space " SCORE_PROBLEM ". More is faster.</p>\n");
    if (scores.count) {
        qsort(scores.items, scores.count, sizeof *scores.items, fastest_first);
        print_scores(text, &scores);
    }
    print_unscored(text, runs, &scores);
    print_published(text);
    pd_print(text, "<h2>Tables</h2>\n");
    pd_array_clear(&scores);
}
