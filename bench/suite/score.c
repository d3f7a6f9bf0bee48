/* The benchmark `score`: the steady rate of the walk, on two problems that nothing finishes. */
#include "bench/harness/calls.h"
#include "bench/report/scores.h"
#include "core/base/random.h"

/* Besides the threads and all devices together: one core, and the first device. */
enum { MOST_RUNS = 2 * 4 };

typedef struct {
    pd_computation *compute;
    pd_problem *endless;
    pd_problem *small; /* of the same kind: its answer is checked, as that of the other cannot be */
    double one_core;   /* cells a second */
} workload;

static void take_score(bench *self, workload *work, const char *flags, size_t devices) {
    const double longest = self->quick ? 0.3 : 3;
    double seconds = fmax(0.3, fmin(longest, self->settings->fit / (1.5 * MOST_RUNS)));
    (void)rate_call(self, (timed_call){work->compute, work->small, "verified=true"},
                    "--method walk --verify true --glpk off %s", flags);
    double rate =
        rate_call(self, (timed_call){work->compute, work->endless, NULL, seconds, seconds / 6},
                  "--method walk %s", flags)
            .cells_per_second;
    if (work->one_core == 0)
        work->one_core = rate;

    /* What the host finishes for a device is no work of the device's. */
    double cells = answer_number(self, "cells"), own_cells = answer_number(self, "device_cells");
    if (devices)
        rate = own_cells > 0 ? rate * own_cells / cells : NAN;
    double walked = answer_number(self, "seconds") - answer_number(self, "setup_seconds");
    put_number(self, 1e-6 * rate);
    put_number(self, rate / work->one_core);
    put_number(self, 100 * own_cells / cells);
    put_number(self, 100 * answer_number(self, "device_seconds") / (walked * (double)devices));
    put_number(self, own_cells / answer_number(self, "device_launches"));
    put_number(self, answer_number(self, "device_bytes") / own_cells);
}

static void take_scores(bench *self, const char *title, workload *work) {
    char flags[256];
    begin_table(self, title, SCORE_COLUMNS);
    begin_row(self, "cpu");
    put_text(self, "one core");
    take_score(self, work, "--backend cpu --threads 1", 0);
    if (self->threads > 1) {
        begin_row(self, "cpu");
        put_text(self, "%d threads", self->threads);
        take_score(self, work, "--backend cpu", 0);
    }

    size_t count = strcmp(self->backend, "cpu") == 0 ? 0 : json_array_size(self->devices);
    if (count > 0) {
        begin_row(self, "%s", self->backend);
        put_text(self, "%s", text_in(json_array_get(self->devices, 0), "name"));
        take_score(self, work, on_devices(self, 1, flags), 1);
    }
    if (count > 1) {
        begin_row(self, "%s", self->backend);
        put_text(self, "%zu devices", count);
        take_score(self, work, on_devices(self, count, flags), count);
    }
    pd_problem_free(work->endless);
    pd_problem_free(work->small);
}

/* The first of one fixed sequence of corners of a cube. */
static pd_problem *corners_of_cube(bench *self, size_t count) {
    enum { DIMENSION = 38, MOST = 80 };
    int64_t entries[MOST * DIMENSION];
    pd_random random = {DIMENSION};
    pd_problem *problem = NULL;
    assert(count <= MOST);
    for (size_t k = 0; k < PD_COUNT(entries); k++)
        entries[k] = (int64_t)pd_random_below(&random, 2);
    if (self->status == PD_OK)
        self->status =
            pd_problem_from_integers(entries, count, DIMENSION, NULL, &problem, self->error);
    return problem;
}

static void run(bench *self) {
    open_devices(self);
    take_scores(self, SMALL_SCORE_TITLE,
                &(workload){pd_degree, master_space_of(self, "5x6"), master_space_of(self, "3x4")});
    add_note(self,
             "Each walk is stopped after some seconds, and its first sixth is left out. Before it, "
             "the same hardware finds a smaller volume of the kind, which the verifier checks.");
    take_scores(self, LARGE_SCORE_TITLE,
                &(workload){pd_volume, corners_of_cube(self, 80), corners_of_cube(self, 43)});
    add_note(self, "A device's score counts only the cells that it found itself, so it has none "
                   "where it left them all to the host.");
}

const benchmark score_benchmark = {
    "score", "the steady rate of the walk, on small and on large determinants", run};
