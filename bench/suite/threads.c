/* The benchmark `threads`. */
#include "bench/parts/master_spaces.h"

enum { FEWEST_THREADS = 64, DOUBLINGS = 13, KINDS = 3 };

/* At best, twice the threads halve the time, until the device is full. */
static master_space choose_space(bench *self) {
    if (self->quick)
        return (master_space){"2x4", "584"};
    timing serial = time_degree(self, trial_space, "--method graph --backend cpu --threads 1");
    timing full = time_degree(self, trial_space, "--method graph %s", self->on_device);
    timing fewest = time_degree(self, trial_space, "--method graph %s --device-threads %d",
                                self->on_device, FEWEST_THREADS);
    double seconds = serial.compute;
    for (int k = 0; k < DOUBLINGS; k++)
        seconds += fmax(ldexp(fewest.compute, -k), full.compute);
    return fit_master_space(self, KINDS * seconds);
}

static void run(bench *self) {
    static const char *const published[DOUBLINGS][2] = {
        {"0.00", "0.00"},  {"0.00", "0.00"},   {"0.00", "0.00"},   {"0.91", "0.73"},
        {"0.98", "4.14"},  {"1.15", "6.66"},   {"2.20", "10.99"},  {"4.01", "18.71"},
        {"7.99", "35.00"}, {"15.00", "40.10"}, {"16.33", "45.33"}, {"29.47", "44.99"},
        {"28.33", "41.06"}};
    static const char *const kinds[KINDS] = {"f64", "f32", "exact"};
    const master_space space = choose_space(self);
    const char *size = space.size, *degree = space.degree;
    char expected[64];
    char room[128];

    (void)snprintf(expected, sizeof expected, "degree=%s", degree);
    timing serial[PD_COUNT(kinds)];
    timing tuned = time_degree(self, space, "--method walk --backend cpu");
    for (size_t kind = 0; kind < PD_COUNT(kinds); kind++)
        serial[kind] = time_polydeg(
            self, kind == 2 ? expected : NULL,
            "degree --master-space %s --method graph --arith %s --backend cpu --threads 1", size,
            kinds[kind]);

    begin_table(self, "The graph method, by device threads",
                "device threads|f64 speedup|f64 right|f32 speedup|f32 right|exact speedup|exact, "
                "compute seconds|exact against the tuned walk|published f64|published f32");
    name_problem(self, space);
    plot_table(self, "1 3 5 8 9", "times as fast as one CPU thread", false);
    for (size_t k = 0; k < PD_COUNT(published); k += self->quick ? 4 : 1) {
        begin_row(self, "%d", FEWEST_THREADS << k);
        timing time = NOT_MEASURED;
        for (size_t kind = 0; kind < PD_COUNT(kinds); kind++) {
            time = time_polydeg(
                self, kind == 2 ? expected : NULL,
                "degree --master-space %s --method graph --arith %s %s --device-threads %d", size,
                kinds[kind], self->on_device, FEWEST_THREADS << k);
            put_number(self, serial[kind].compute / time.compute);
            if (kind < 2)
                put_text(self, "%s",
                         !time.repeats                                            ? "cannot run"
                         : strcmp(answer_text(self, "degree", room), degree) == 0 ? "yes"
                                                                                  : "no");
        }
        put_number(self, time.compute);
        put_number(self, tuned.compute / time.compute);
        put_published(self, published[k][0]);
        put_published(self, published[k][1]);
    }

    add_note(self,
             "The master space %s on %s. A speedup is of compute time, without set-up, against the "
             "same method and arithmetic on one CPU thread; "
             "the tuned walk has %d threads.",
             size, device_kind(self), self->threads);
    add_note(self, "Published: a GTX 780 against MixedVol-2.0, which is not available.");
}

const benchmark threads_benchmark = {"threads",
                                     "Chen and Mehta, Table 5: 64 to 2^18 device threads", run};
