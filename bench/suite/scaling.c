#include "bench/harness.h"

#include "api/probes.h"

#include <unistd.h>

static void put_speedup(bench *self, timing base, timing time) {
    put_time(self, time);
    put_ratio(self, base, time);
    put_number(self, time.megabytes);
}

static void measure_workers(bench *self) {
    const char *size = self->quick ? "4x4" : "4x5",
               *expected = self->quick ? "degree=1169876" : "degree=50467100";
    begin_table(self, "Threads and ranks", "workers|seconds|times as fast as one|MB");
    timing one = NOT_MEASURED;
    for (int threads = 1; threads <= self->threads;
         threads = threads < self->threads && 2 * threads > self->threads ? self->threads
                                                                          : 2 * threads) {
        timing time = time_polydeg(
            self, expected, "degree --master-space %s --backend cpu --threads %d", size, threads);
        one = threads == 1 ? time : one;
        begin_row(self, "%d thread%s", threads, threads > 1 ? "s" : "");
        put_speedup(self, one, time);
    }
    char program[4200];
    (void)snprintf(program, sizeof program, "%s-mpi", self->program);
    bool has_mpi = is_installed("mpirun") && access(program, X_OK) == 0;
    for (int ranks = 1; ranks <= FLINT_MAX(2, self->threads); ranks *= 2) {
        timing time =
            !has_mpi ? NOT_MEASURED
                     : time_command(self, expected,
                                    "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 "
                                    "OMPI_MCA_rmaps_base_oversubscribe=1 "
                                    "OMPI_MCA_btl_vader_single_copy_mechanism=none mpirun -n %d "
                                    "\"$POLYDEG-mpi\" degree --master-space %s --threads 1 --json",
                                    ranks, size);
        one = ranks == 1 ? time : one;
        begin_row(self, "%d rank%s of 1 thread", ranks, ranks > 1 ? "s" : "");
        put_speedup(self, one, time);
    }
    add_note(self, "The walk of the master space %s. The ranks' times include mpirun.", size);
    begin_table(self, "The cost of checkpoints",
                "saves|compute seconds|one save, ms|cost of a save a minute, %");
    timing plain = time_polydeg(self, expected, "degree --master-space %s --backend cpu", size);
    for (int k = 0; k < 3; k++) {
        const double every = k == 1 ? 1 : 0.01;
        timing time =
            !k ? plain
               : time_command(self, expected,
                              "rm -f saved; \"$POLYDEG\" degree --master-space %s --backend cpu "
                              "--threads %d --checkpoint saved --checkpoint-every %g --json",
                              size, self->threads, every);
        begin_row(self, k ? "every %g s" : "none", every);
        put_number(self, time.compute);
        put_number(self,
                   k ? 1e3 * answer_number(self, "save_seconds") / answer_number(self, "saves")
                     : NAN);
        put_number(self,
                   k ? 100 * answer_number(self, "save_seconds") / answer_number(self, "saves") / 60
                     : NAN);
    }
    add_note(self, "A save is timed within the run, as write, sync and rename, since differences "
                   "between runs are mostly noise. The default is one a minute.");
}

static void simulate(bench *self) {
    static const struct {
        size_t workers;
        double stretch;
    } cases[] = {{100, 1}, {1000, 1}, {10000, 1}, {10000, 100}};
    const char *size = self->quick ? "3x6" : "4x6";
    const double known = self->quick ? 7029180 : 2147783648;
    const uint64_t budget = self->quick ? 300 : 5000;
    pd_job_tree tree = {0};
    double degree = known, per_cell = 0;
    pd_options *options = probe_options(self);
    if (self->status == PD_OK)
        self->status =
            pd_record_master_space(size, options, budget, &tree, &degree, &per_cell, self->error);
    pd_options_free(options);
    if (degree != known)
        bench_fail(self, PD_REJECTED, "wrong value: the recorded walk of %s gave %.0f", size,
                   degree);
    begin_table(
        self, "Many workers, SIMULATED",
        "workers|work, core seconds|simulated seconds|simulated efficiency, %|coordinator busy, %");
    for (size_t k = 0; self->status == PD_OK && k < PD_COUNT(cases); k++) {
        pd_replayed result = {0};
        self->status = pd_replay(
            &tree,
            &(pd_machine_model){cases[k].workers, per_cell * cases[k].stretch, 2e-6, 2e-8, 1e-4},
            &result, self->error);
        begin_row(self, cases[k].stretch > 1 ? "%zu, with every cell %.0f times as long" : "%zu",
                  cases[k].workers, cases[k].stretch);
        put_number(self, result.work);
        put_number(self, result.seconds);
        put_number(self, 100 * result.work / result.seconds / (double)cases[k].workers);
        put_number(self, 100 * result.coordinator_busy / result.seconds);
    }
    add_note(
        self,
        "Nothing here ran on that many workers. The %zu jobs of a real walk of %s, each of at most "
        "%d cells, are replayed through the scheduler's own policy at the measured %.0f ns a cell. "
        "Assumed: a latency of 100 us each way, and a coordinator that takes 2 us for a message "
        "and 20 ns for each job in it.",
        tree.count, size, (int)budget, 1e9 * per_cell);
    pd_array_clear(&tree);
}

static void run(bench *self) {
    measure_workers(self);
    simulate(self);
}

const benchmark scaling_benchmark = {"scaling",
                                     "threads, ranks, checkpoints, and a simulated cluster", run};
