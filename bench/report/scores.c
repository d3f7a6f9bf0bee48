/* Scores and published speedups as bars. They measure different things, so each has its chart. */
#include "bench/report/scores.h"

#include "bench/report/page.h"

#include <math.h>

const published_speedups published_cards[3] = {
    {"1.00", "28.33", "0.48"}, {"1.88", "54.12", "0.91"}, {"2.13", "61.00", "1.04"}};

enum { BACKEND, RUNS_ON, RATE, TIMES_ONE_CORE }; /* as in SCORE_COLUMNS */

typedef struct {
    const char *machine;
    const json_t *row;
    double rate;
} score;

typedef PD_ARRAY(score) score_list;

static bool add_scores(score_list *scores, const recorded_run *run, const char *title) {
    const json_t *tables = json_object_get(run->record, "tables"), *rows = NULL;
    for (size_t k = 0; k < json_array_size(tables); k++)
        if (strcmp(text_in(json_array_get(tables, k), "title"), title) == 0)
            rows = json_object_get(json_array_get(tables, k), "rows");
    /* The first row is one core. As the unit of the others it needs no bar beside them. */
    for (size_t k = json_array_size(rows) > 1; k < json_array_size(rows); k++) {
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
    pd_print(text, "</div><div><span class=\"bar %s\" style=\"width:%.1f%%\"></span>%.*f", kind,
             fmax(0.3, 62 * value / largest), (value < 100) + (value < 10), value);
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
        double cores = cell_value(json_array_get(each->row, TIMES_ONE_CORE));
        if (isfinite(cores) && cores != 1)
            pd_print(text, " <small>= %.*f cores</small>", (cores < 10) + (cores < 1), cores);
        pd_print(text, "</div>\n");
    }
    pd_print(text, "</div>\n");
}

static void print_unscored(pd_bytes *text, const run_list *runs, const score_list *scores) {
    size_t named = 0;
    for (size_t k = 0; k < runs->count; k = end_of_machine(runs, k)) {
        const char *machine = runs->items[k].machine;
        bool is_known = false;
        for (size_t index = 0; index < scores->count; index++)
            is_known |= scores->items[index].machine == machine;
        if (is_known)
            continue;
        pd_print(text, "%s", named++ ? ", " : "<p>Without a score: ");
        print_html_text(text, machine);
    }
    if (named)
        pd_print(text, ". <code>polydeg bench score</code> takes one.</p>\n");
}

void render_published_speedups(pd_bytes *text) {
    const size_t count = PD_COUNT(published_cards);
    pd_print(text, "<h2>The paper's speedups</h2>\n<p>Chen and Mehta's graph method on the master "
                   "space 4x5, against MixedVol-2.0 on one CPU thread. That program is not "
                   "available, so these are on no common scale with the scores.</p>\n"
                   "<div class=\"chart\">\n");
    for (size_t k = 0; k < count; k++) {
        pd_print(text, "<div>%zu &times; GTX 780", k + 1);
        print_bar(text, "published", strtod(published_cards[k].over_cpu, NULL),
                  strtod(published_cards[count - 1].over_cpu, NULL));
        pd_print(text, "</div>\n");
    }
    pd_print(text, "</div>\n");
}

void render_scores(pd_bytes *text, const run_list *runs) {
    static const char *const titles[] = {SMALL_SCORE_TITLE, LARGE_SCORE_TITLE};
    score_list all = {0};
    pd_print(text, "<h2>Scores</h2>\n<p>Million cells a second in the exact walk, and how many of "
                   "the same machine's cores that is worth.</p>\n");
    for (size_t table = 0; table < PD_COUNT(titles); table++) {
        size_t before = all.count;
        for (size_t k = 0; k < runs->count; k++)
            text->failed |= !add_scores(&all, runs->items + k, titles[table]);
        if (all.count == before)
            continue;
        score_list own = {all.items + before, all.count - before};
        qsort(own.items, own.count, sizeof *own.items, fastest_first);
        pd_print(text, "<h3>%s</h3>\n", titles[table]);
        print_scores(text, &own);
    }
    print_unscored(text, runs, &all);
    pd_array_clear(&all);
}
