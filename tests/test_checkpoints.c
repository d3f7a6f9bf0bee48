/* Runs that are killed, stopped and resumed, alone and under MPI. */
#include "tests/support.h"

#include <signal.h>

#include <unistd.h>

/* The widest numbers make a small problem last long enough to be killed in. */
#define SLOW_RUN "degree --master-space 3x4 --width gmp --backend cpu --json"
#define MPIRUN                                                                                     \
    "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 "                                   \
    "OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_btl_vader_single_copy_mechanism=none "           \
    "OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_odls_base_sigkill_timeout=0 "                         \
    "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe "                                        \
    "mpirun"

/* Saves follow each other without a pause, so many kills land in one. */
TEST(killed_at_random_moments) {
    pd_random random = {15};
    int kills = 0;
    for (int round = 0; kills < rounds(30); round++) {
        const char *files = format("--checkpoint saved%d --certificate proof%d%s --cells cells%d",
                                   round, round, round % 2 ? ".zst" : "", round);
        int code = 137;
        for (int tries = 0; code == 137; tries++, kills++)
            code = shell("timeout -s KILL %.3f polydeg " SLOW_RUN
                         " %s --checkpoint-every 0.0001 --threads %d",
                         between(&random, 10, 60 + 10 * tries) / 1000.0, files,
                         between(&random, 1, 3));
        kills--;
        assert_int_equal(code, 0);
        expect(output_json(), "degree=26762");
        assert_int_equal(shell("polydeg " SLOW_RUN " %s --verify --glpk off", files), 0);
        expect(output_json(), "degree=26762 resumed=true verified=true");
        assert_int_equal(
            shell("test $(grep -c '^cell ' cells%d) = %s", round, field(output_json(), "cells")),
            0);
    }
}

TEST(signals_and_limits_save) {
    double before = 0;
    static const char *const signals[] = {"TERM", "INT", "HUP", "USR1"};
    assert_true(signal(SIGHUP, SIG_DFL) != SIG_ERR); /* the tests may run under nohup */
    for (size_t k = 0; k < PD_COUNT(signals); k++) {
        const char *progress = format(
            "awk '$1 == \"sum\" && $2 > %.0f { found = 1 } END { exit !found }' long", before);
        assert_int_equal(signal_when("polydeg degree --master-space 5x5 --checkpoint long "
                                     "--checkpoint-every 0.02 --json",
                                     progress, signals[k]),
                         4);
        expect(output_json(), format("degree=none resumed=%s", k ? "true" : "false"));
        assert_true(strtod(field(output_json(), "lower_bound"), NULL) > before);
        before = strtod(field(output_json(), "lower_bound"), NULL);
    }
}

TEST(a_run_under_nohup_outlives_its_terminal) {
    assert_int_equal(signal_when("nohup polydeg degree --master-space 5x5 --checkpoint detached "
                                 "--checkpoint-every 0.02 --time-limit 1",
                                 "test -e detached", "HUP"),
                     4);
    assert_holds(last_errors, "time limit");
}

static void assert_refused(const char *change, const char *flags, const char *reason) {
    assert_int_equal(shell("cp good bad && %s && cp bad before", change), 0);
    assert_int_equal(shell("polydeg degree %s --checkpoint bad", flags), 2);
    assert_holds(last_errors, reason);
    assert_string_equal(last_output, "");
    assert_int_equal(shell("cmp bad before"), 0);
}

TEST(foreign_checkpoints_are_refused_and_left_alone) {
    const char *same = "--master-space 5x5";
    assert_int_equal(
        signal_when(format("polydeg degree %s --checkpoint good", same), "test -e good", "TERM"),
        4);
    assert_refused("sed -i 's/^sum /sum 1/' bad", same, "damaged");
    assert_refused("head -c 150 good > bad", same, "cut short");
    assert_refused(": > bad", same, "not a polydeg checkpoint");
    assert_refused("sed -i '1s/2/3/' bad", same, "newer polydeg");
    assert_refused("true", "--master-space 3x3", "another problem");
    assert_refused("true", "--master-space 5x5 --seed 2", "--seed 1");
    assert_refused("true", "--master-space 5x5 --lifting-range 9", "another lifting");
    assert_refused("true", "--master-space 5x5 --certificate late", "without `--certificate`");
}

TEST(two_runs_cannot_share_one) {
    assert_int_equal(shell("polydeg degree --master-space 6x6 --checkpoint busy --time-limit 60 & "
                           "until test -e busy; do sleep 0.02; done\n"
                           "polydeg degree --master-space 6x6 --checkpoint busy --time-limit 5; "
                           "code=$?; kill $!; wait; exit $code"),
                     3);
    assert_holds(last_errors, "in use by another run");
}

TEST(a_full_disk_keeps_the_last_good_one) {
    assert_int_equal(
        shell("ulimit -f 400; polydeg " SLOW_RUN " --checkpoint tight --certificate tight.txt"), 3);
    assert_string_equal(last_output, "");
    assert_int_equal(shell("cp tight before; (ulimit -f 0; polydeg " SLOW_RUN
                           " --checkpoint tight --certificate tight.txt); test $? = 3 && cmp tight "
                           "before && test ! -e tight.txt"),
                     0);
    assert_int_equal(shell("polydeg " SLOW_RUN
                           " --checkpoint tight --certificate tight.txt --verify --glpk off"),
                     0);
    expect(output_json(), "degree=26762 resumed=true verified=true");
}

static void require_mpi(void) {
    if (access(PROGRAM_DIR "/polydeg-mpi", X_OK) != 0)
        skip();
}

TEST(ranks_share_the_work) {
    require_mpi();
    assert_int_equal(shell(MPIRUN " -n 3 polydeg-mpi " SLOW_RUN " --threads 2 --verify --glpk off"),
                     0);
    expect(output_json(), "degree=26762 verified=true");
    assert_int_equal(
        shell("polydeg generate cyclic 8 > system; for method in tree homotopy; do " MPIRUN
              " -n 2 polydeg-mpi mixed-volume system --method $method --cells mixed --threads 1 && "
              "tail -n 1 mixed; done"),
        0);
    assert_holds(last_output, "tree\ntotal 2560\n");
    assert_holds(last_output, "homotopy\ntotal 2560\n");
    assert_int_equal(
        shell("echo junk > junk; " MPIRUN " -n 2 polydeg-mpi " SLOW_RUN " --checkpoint junk"), 2);
    assert_int_equal(shell(MPIRUN " -n 2 polydeg-mpi structure --master-space 2x2 --json"), 0);
    assert_holds(last_errors, "on the first alone");
    expect(output_json(), "dimension=6");
    assert_int_equal(shell("ldd " PROGRAM_DIR "/polydeg | grep -i libmpi"), 1);
}

/* MPICH reports a message that is left unmatched, and Open MPI may wait for it. */
TEST(a_failure_on_one_rank_ends_the_job_cleanly) {
    require_mpi();
    static const char *const cases[][3] = {
        {"degree curve", "degree empty", "another input"},
        {"degree empty", "degree curve", "another input"},
        {"degree curve", "degree absent", "rank 1: absent: cannot open"},
        {"degree absent", "degree curve", "absent: cannot open"},
        {"degree curve", "structure curve", "another command"},
    };

    write_text("curve", "x*y = z^2");
    write_text("empty", "x = 1; x = 2");
    for (size_t k = 0; k < PD_COUNT(cases); k++) {
        assert_int_equal(shell("timeout -s KILL 60 env " MPIRUN
                               " -n 1 polydeg-mpi %s : -n 1 polydeg-mpi %s",
                               cases[k][0], cases[k][1]),
                         2);
        assert_holds(last_errors, cases[k][2]);
        assert_null(strstr(last_output, "degree"));
        assert_null(strstr(last_errors, "MPI_ABORT"));
        assert_null(strstr(last_errors, "nmatched"));
    }
}

TEST(one_rank_is_killed) {
    require_mpi();
    const char *run = "degree --master-space 3x5 --json --checkpoint ranks --certificate ranks.zst "
                      "--checkpoint-every 0.01";
    for (int victim = 0; victim < 3; victim++) {
        int code =
            shell("cp ranks before; rm -f pid?; " MPIRUN
                  " -n 3 sh -c 'echo $$ > pid${OMPI_COMM_WORLD_RANK:-$PMI_RANK}; exec polydeg-mpi "
                  "%s --width gmp --threads 1' &\n"
                  "until test -s pid%d && test -e ranks && ! cmp -s ranks before && ! grep -q "
                  "'^cells 0' ranks; do kill -0 $! || exit 0; sleep 0.01; done; kill -KILL $(cat "
                  "pid%d); wait $!",
                  run, victim, victim);
        assert_int_not_equal(code, 0);
        assert_string_equal(strchr(last_output, '{') ? last_output : "", "");
    }
    assert_int_equal(shell(MPIRUN " -n 2 polydeg-mpi %s --verify --glpk off", run), 0);
    expect(output_json(), "degree=437038 resumed=true verified=true");
}

RUN_TESTS(RUN(killed_at_random_moments), RUN(signals_and_limits_save),
          RUN(a_run_under_nohup_outlives_its_terminal),
          RUN(foreign_checkpoints_are_refused_and_left_alone), RUN(two_runs_cannot_share_one),
          RUN(a_full_disk_keeps_the_last_good_one), RUN(ranks_share_the_work),
          RUN(a_failure_on_one_rank_ends_the_job_cleanly), RUN(one_rank_is_killed))
