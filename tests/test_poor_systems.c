/* A file system without flock, a GLPK without threads, and little address space. */
#include "tests/support.h"

#include "core/base/cgroup.h"

#include "core/base/lock.h"

#include <dirent.h>
#include <errno.h>
#include <math.h>
#include <stdatomic.h>
#include <sys/wait.h>
#include <unistd.h>

static atomic_int glpk_problems;

/* NOLINTBEGIN(clang-diagnostic-reserved-identifier) */
void *__real_glp_create_prob(void);

int __wrap_flock(int descriptor, int operation) {
    (void)descriptor, (void)operation;
    errno = ENOSYS;
    return -1;
}

const char *__wrap_glp_config(const char *option) {
    (void)option;
    return NULL;
}

void *__wrap_glp_create_prob(void) {
    glpk_problems++;
    return __real_glp_create_prob();
}
/* NOLINTEND(clang-diagnostic-reserved-identifier) */

TEST(locks_hold_without_flock) {
    pd_arena other_run = {0};
    assert_int_equal(pd_lock_file(&other_run, "proof", &last_error), PD_OK);
    refuse(pd_degree, "@master-space 2x2", "certificate=proof", PD_FAILED, "in use by another run");
    refuse(pd_degree, "@master-space 2x2", "checkpoint=proof", PD_FAILED, "remove proof.lock");
    pd_arena_clear(&other_run);
    expect(compute(pd_degree, "@master-space 2x2", "certificate=proof verify"), "verified=true");
    assert_int_not_equal(access("proof.lock", F_OK), 0);
}

TEST(the_lock_of_a_dead_run_is_taken_over_on_its_host_alone) {
    pid_t child = fork();
    if (child == 0)
        _exit((int)pd_lock_file(test_arena(), "saved", NULL));
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);

    assert_int_equal(shell("sed 's/$/-elsewhere/' saved.lock > far.lock"), 0);
    expect(compute(pd_degree, "@master-space 2x2", "checkpoint=saved"), "degree=14");
    refuse(pd_degree, "@master-space 2x2", "checkpoint=far", PD_FAILED, "in use by another run");
}

/* Each thread that uses GLPK makes a problem of its own. */
TEST(glpk_without_thread_storage_stays_on_one_thread) {
    glpk_problems = 0;
    expect(compute(pd_degree, "@master-space 3x4", "verify glpk=sample threads=4"),
           "verified=true");
    assert_int_equal(glpk_problems, 1);
}

static int count_threads(void) {
    int count = 0;
    DIR *folder = opendir("/proc/self/task");
    while (folder && readdir(folder))
        count++;
    if (folder)
        closedir(folder);
    return count;
}

TEST(one_thread_is_one_thread_in_the_blas_too) {
    int before = count_threads();
    expect(compute(pd_multiplicity, "x^2; y^3", "at=0,0 threads=1"), "multiplicity=6");
    assert_true(count_threads() <= before);
}

TEST(little_address_space_never_hangs) {
#if defined(PD_SANITIZED) || defined(PD_EMULATED)
    skip(); /* both reserve more than these limits */
#endif
    write_text("singular", "x^2 + y^2 = 5; (x - 1)^2 = 0");
    for (int megabytes = 100; megabytes <= 700; megabytes += 50)
        for (int threads = 1; threads <= 2; threads++) {
            int code = shell(
                "ulimit -v %d000; timeout -s KILL 20 polydeg solve singular --json --threads %d",
                megabytes, threads);
            if (code == 0)
                expect(output_json(), "count=2");
            else if (code != 3 || megabytes >= 250)
                fail_msg("exit code %d with %d MB: %s", code, megabytes, last_errors);
        }

    /* Here the plain routines stand in for LAPACK. */
    write_text("deep", "x^2 + i*y^3 + z^2*x; x*y + 2*z^3; z^4 - y^2*x");
    write_text("thin", "x^2 - 9*i; x*y + (3+i)*y - 1; z^2*x - y*x - 2");
    static const char *const runs[] = {"multiplicity deep --at 0,0,0", "precondition thin"};
    for (size_t k = 0; k < PD_COUNT(runs); k++) {
        assert_int_equal(shell("polydeg %s --json", runs[k]), 0);
        const char *hilbert = field(output_json(), "hilbert_function");
        assert_int_equal(shell("ulimit -v 300000; polydeg %s --json", runs[k]), 0);
        expect(output_json(), format("hilbert_function=%s", hilbert));
    }
}

/* A thread's stack is as large as the limit on the stack. */
TEST(a_race_without_threads_ends_and_says_so) {
#if defined(PD_SANITIZED) || defined(PD_EMULATED)
    skip();
#endif
    if (shell("ulimit -s 4000000") != 0)
        skip();
    assert_int_equal(shell("ulimit -s 4000000; ulimit -v 1000000; timeout -s KILL 20 polydeg "
                           "degree --master-space 5x5 --threads 1"),
                     3);
    assert_holds(last_errors, "cannot start a thread");
}

/* `files` are lines of a path below /sys/fs/cgroup, and its content. */
static void expect_limits(const char *groups, const char *files, double bytes, double cores) {
    assert_int_equal(shell("rm -rf root; mkdir -p root/proc/self root/sys/fs/cgroup"), 0);
    write_text("root/proc/self/cgroup", groups);
    for (char **line = split(files, '\n'); *line; line++) {
        const char *path = format("root/sys/fs/cgroup/%s", strsep(line, " "));
        assert_int_equal(shell("mkdir -p $(dirname %s) && echo %s > %s", path, *line, path), 0);
    }
    assert_true(pd_cgroup_bytes("root") == bytes);
    assert_true(pd_cgroup_cores("root") == cores);
}

TEST(limits_come_from_the_own_control_group_and_its_ancestors) {
    expect_limits("0::/slurm/job_7/step_0\n",
                  "slurm/job_7/step_0/memory.max max\nslurm/job_7/memory.max 4096\n"
                  "slurm/memory.max 8192\nslurm/job_8/memory.max 1\n"
                  "slurm/job_7/step_0/cpu.max max 100000\nslurm/cpu.max 250000 100000",
                  4096, 2.5);
    expect_limits("5:cpuset:/other\n4:memory:/job:7\n3:cpuacct,cpu:/job\n0::/\n",
                  "memory/job:7/memory.limit_in_bytes 512\n"
                  "memory/memory.limit_in_bytes 9223372036854771712\n"
                  "cpu/job/cpu.cfs_quota_us 25000\ncpu/job/cpu.cfs_period_us 50000\n"
                  "cpu/cpu.cfs_quota_us -1\ncpu/cpu.cfs_period_us 100000\n"
                  "cpu/other/cpu.cfs_quota_us 1\ncpu/other/cpu.cfs_period_us 100000",
                  512, 0.5);
    expect_limits("0::/\n", "memory.max 64\ncpu.max 300 100", 64, 3);
    expect_limits("4:memory:/docker/unseen\n", "memory/memory.limit_in_bytes 32", 32, INFINITY);
    expect_limits("\nodd\n1:\n0::/a\n", "a/memory.max max\na/cpu.max 5", INFINITY, INFINITY);
}

RUN_TESTS(RUN(limits_come_from_the_own_control_group_and_its_ancestors),
          RUN(locks_hold_without_flock),
          RUN(the_lock_of_a_dead_run_is_taken_over_on_its_host_alone),
          RUN(glpk_without_thread_storage_stays_on_one_thread),
          RUN(one_thread_is_one_thread_in_the_blas_too), RUN(little_address_space_never_hangs),
          RUN(a_race_without_threads_ends_and_says_so))
