/* The benchmark `scaling`. */
#include "bench/harness/calls.h"

#include "bench/simulation/master_space_jobs.h"

#include <unistd.h>

static void put_speedup(bench *self, int count, const char *unit, speedup measured) {
    begin_row(self, "%d %s", count, unit);
    put_time(self, measured.slow);
    put_time(self, measured.fast);
    put_time(self, measured.ratio);
    put_number(self, measured.fast.megabytes);
}

static speedup compare_ranks(bench *self, const char *size, const char *expected, int ranks) {
    char program[4200];
    char commands[2][400];
    (void)snprintf(program, sizeof program, "%s-mpi", self->program);
    if (!is_installed("mpirun") || access(program, X_OK) != 0)
        return (speedup){NOT_MEASURED, NOT_MEASURED, NOT_MEASURED};

    for (int k = 0; k < 2; k++)
        (void)snprintf(commands[k], sizeof *commands,
                       "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 "
                       "OMPI_MCA_rmaps_base_oversubscribe=1 "
                       "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe "
                       "OMPI_MCA_btl_vader_single_copy_mechanism=none mpirun -n %d "
                       "\"$POLYDEG-mpi\" degree --master-space %s --method walk --backend cpu "
                       "--threads 1 --json",
                       k ? ranks : 1, size);
    return compare_commands(self, expected, commands[0], commands[1]);
}

/* The powers of two, and then the most. */
static int next_count(int count, int most) {
    return count < most && 2 * count > most ? most : 2 * count;
}

static void measure_workers(bench *self, const char *size, const char *expected) {
    int most = FLINT_MAX(2, self->threads);
    begin_table(self, "Threads and ranks", "workers|one, seconds|these, seconds|times as fast|MB");
    for (int count = 2; count <= most; count = next_count(count, most))
        put_speedup(self, count, "threads",
                    compare_threads(self, expected, count,
                                    "degree --master-space %s --method walk --backend cpu", size));
    for (int count = 2; count <= most; count = next_count(count, most))
        put_speedup(self, count, "ranks of 1 thread",
                    count <= self->threads ? compare_ranks(self, size, expected, count)
                                           : NO_SPEEDUP);
    add_note(self, "The walk of the master space %s. The ranks' times include mpirun.", size);
}

static void measure_checkpoints(bench *self, const char *size, const char *expected) {
    begin_table(self, "The cost of checkpoints",
                "saves|compute seconds|one save, ms|cost of a save a minute, %");
    timing plain =
        time_polydeg(self, expected, "degree --master-space %s --method walk --backend cpu", size);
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
        size_t ranks, threads;
        double stretch;
    } cases[] = {{2, 50, 1},   {100, 1, 1},   {20, 50, 1},   {1000, 1, 1},
                 {200, 50, 1}, {10000, 1, 1}, {200, 50, 100}};

    const char *size = self->quick ? "3x6" : "4x6";
    const double known = self->quick ? 7029180 : 2147783648;
    const uint64_t budget = self->quick ? 300 : 5000;
    pd_job_tree tree = {0};
    double degree = known;
    double per_cell = 0;
    pd_options *options = library_options(self, "");

    if (self->status == PD_OK)
        self->status =
            pd_record_master_space(size, options, budget, &tree, &degree, &per_cell, self->error);
    pd_options_free(options);
    if (degree != known)
        bench_fail(self, PD_REJECTED, "wrong value: the recorded walk of %s gave %.0f", size,
                   degree);
    begin_table(self, "Many workers, SIMULATED",
                "workers|ranks|work, core seconds|longest chain of jobs, seconds|simulated "
                "seconds|simulated efficiency, %|coordinator busy, %");

    for (size_t k = 0; self->status == PD_OK && k < PD_COUNT(cases); k++) {
        size_t workers = cases[k].ranks * cases[k].threads;
        pd_machine_model model = {
            cases[k].ranks, cases[k].threads, per_cell * cases[k].stretch, 2e-6, 2e-8, 1e-4};
        pd_replayed result = {0};
        self->status = pd_replay(&tree, &model, &result, self->error);
        begin_row(self, cases[k].stretch > 1 ? "%zu, with every cell %.0f times as long" : "%zu",
                  workers, cases[k].stretch);
        put_text(self, "%zu", cases[k].ranks);
        put_number(self, result.work);
        put_number(self, result.longest_chain);
        put_number(self, result.seconds);
        put_number(self, 100 * result.work / result.seconds / (double)workers);
        put_number(self, 100 * result.coordinator_busy / result.seconds);
    }

    add_note(
        self,
        "Nothing here ran on that many workers. The %zu jobs of a real walk of %s, each of at most "
        "%d cells, are replayed through the scheduler's own policy at the measured %.0f ns a cell. "
        "Assumed: a latency of 100 us each way, and that the coordinator and each rank's queue "
        "take 2 us for a message and 20 ns for each job in it.",
        tree.count, size, (int)budget, 1e9 * per_cell);
    pd_array_clear(&tree);
}

static void run(bench *self) {
    const char *size = self->quick ? "4x4" : "4x5";
    const char *expected = self->quick ? "degree=1169876" : "degree=50467100";
    measure_workers(self, size, expected);
    measure_checkpoints(self, size, expected);
    simulate(self);
}

const benchmark scaling_benchmark = {"scaling",
                                     "threads, ranks, checkpoints, and a simulated cluster", run};
