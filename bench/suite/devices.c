/* The benchmark `devices`. */
#include "bench/parts/master_spaces.h"
#include "bench/report/scores.h"

enum { RUNS_TO_FIT = 2, RUNS_ON_CPU = 2 };

/* Returns the size of the master space. */
static const char *compare_counts(bench *self, const char *method, const char *largest) {
    const size_t counts = FLINT_MIN(PD_COUNT(published_cards), json_array_size(self->devices));
    const double seconds = seconds_for_each(self, 2 * (RUNS_TO_FIT + RUNS_ON_CPU + (int)counts));
    const bool is_published = strcmp(method, "graph") == 0;
    master_space space = fit_master_space(self, method, largest, seconds);
    cell_rate tuned = rate_degree(self, space, seconds, "--method walk --backend cpu");
    cell_rate serial =
        rate_degree(self, space, seconds, "--method %s --backend cpu --threads 1", method);
    cell_rate single = NO_RATE;
    for (size_t k = 0; k < PD_COUNT(published_cards); k++) {
        char flags[256];
        cell_rate rate = k < counts ? rate_degree(self, space, seconds, "--method %s %s", method,
                                                  on_devices(self, k + 1, flags))
                                    : NO_RATE;
        if (!k)
            single = rate;
        begin_row(self, "%zu", k + 1);
        put_text(self, "%s", method);
        put_number(self, rate.seconds);
        put_number(self, rate.cells_per_second / single.cells_per_second);
        put_number(self, rate.cells_per_second / serial.cells_per_second);
        put_number(self, rate.cells_per_second / tuned.cells_per_second);
        put_published(self, is_published ? published_cards[k].over_one_device : NULL);
        put_published(self, is_published ? published_cards[k].over_cpu : NULL);
        put_published(self, is_published ? published_cards[k].over_cluster : NULL);
    }
    return space.size;
}

static void run(bench *self) {
    char problems[64];
    open_devices(self);
    begin_table(self, "Several devices",
                "devices|method|compute seconds|over one device|over one CPU thread|over the tuned "
                "walk|published, over one device|published, over a CPU|published, over a cluster");
    const char *for_graph = compare_counts(self, "graph", "4x5"); /* the paper's */
    const char *for_walk = compare_counts(self, "walk", "5x5");
    (void)snprintf(problems, sizeof problems, "%s, %s", for_graph, for_walk);
    name_problem(self, problems);
    add_note(self,
             "The master space %s for the graph and %s for the walk, on %s, of which there are "
             "%zu. One CPU thread runs the same "
             "method, and the tuned walk has %d. Ratios are of cells a second, since a slow run is "
             "stopped early.",
             for_graph, for_walk, device_kind(self), json_array_size(self->devices), self->threads);
    add_note(self, "Published: GTX 780 cards against MixedVol-2.0, and against MixedVol-3 on a "
                   "cluster of 100 cores. Neither program is available.");
}

const benchmark devices_benchmark = {"devices", "Chen and Mehta, Table 6: one to three devices",
                                     run};
