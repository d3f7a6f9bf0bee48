/* The benchmark `threads`. */
#include "bench/parts/master_spaces.h"

enum { FEWEST_THREADS = 64, DOUBLINGS = 13, KINDS = 3, EXACT = 2, RUNS_TO_FIT = 2 };

/* Whether the last run, in floating point, gave the degree. */
static void put_verdict(bench *self, master_space space, cell_rate rate) {
    char room[128];
    if (isnan(rate.seconds))
        put_text(self, isnan(rate.cells_per_second) ? "cannot run" : "stopped");
    else
        put_text(self, strcmp(answer_text(self, "degree", room), space.degree) == 0 ? "yes" : "no");
}

static void run(bench *self) {
    static const char *const published[DOUBLINGS][2] = {
        {"0.00", "0.00"},  {"0.00", "0.00"},   {"0.00", "0.00"},   {"0.91", "0.73"},
        {"0.98", "4.14"},  {"1.15", "6.66"},   {"2.20", "10.99"},  {"4.01", "18.71"},
        {"7.99", "35.00"}, {"15.00", "40.10"}, {"16.33", "45.33"}, {"29.47", "44.99"},
        {"28.33", "41.06"}};
    static const char *const kinds[KINDS] = {"f64", "f32", "exact"};
    const double seconds = seconds_for_each(self, RUNS_TO_FIT + 1 + KINDS * (1 + DOUBLINGS));
    open_devices(self);
    const master_space space = fit_master_space(self, "graph", "4x5", seconds); /* the paper's */
    const master_space checked[KINDS] = {{space.size}, {space.size}, space};

    cell_rate serial[KINDS];
    cell_rate tuned = rate_degree(self, space, seconds, "--method walk --backend cpu");
    for (size_t kind = 0; kind < KINDS; kind++)
        serial[kind] =
            rate_degree(self, checked[kind], seconds,
                        "--method graph --arith %s --backend cpu --threads 1", kinds[kind]);

    begin_table(self, "The graph method, by device threads",
                "device threads|f64 speedup|f64 right|f32 speedup|f32 right|exact speedup|exact, "
                "compute seconds|exact against the tuned walk|published f64|published f32");
    name_problem(self, space.size);
    plot_table(self, "1 3 5 8 9", "times as fast as one CPU thread", false);
    for (size_t k = 0; k < PD_COUNT(published); k += self->quick ? 4 : 1) {
        begin_row(self, "%d", FEWEST_THREADS << k);
        cell_rate rate = NO_RATE;
        for (size_t kind = 0; kind < KINDS; kind++) {
            rate = rate_degree(self, checked[kind], seconds,
                               "--method graph --arith %s %s --device-threads %d", kinds[kind],
                               self->on_device, FEWEST_THREADS << k);
            put_number(self, rate.cells_per_second / serial[kind].cells_per_second);
            if (kind != EXACT)
                put_verdict(self, space, rate);
        }
        put_number(self, rate.seconds);
        put_number(self, rate.cells_per_second / tuned.cells_per_second);
        put_published(self, published[k][0]);
        put_published(self, published[k][1]);
    }

    add_note(
        self,
        "The master space %s on %s. A speedup is of cells a second, without set-up, against the "
        "same method and arithmetic on one CPU thread; the tuned walk has %d threads. A run is "
        "stopped after %.2g s, and then has a rate but no answer.",
        space.size, device_kind(self), self->threads, seconds);
    add_note(self, "Published: a GTX 780 against MixedVol-2.0, which is not available.");
}

const benchmark threads_benchmark = {"threads",
                                     "Chen and Mehta, Table 5: 64 to 2^18 device threads", run};
