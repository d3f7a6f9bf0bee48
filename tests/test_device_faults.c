/* Devices that fail or give wrong answers. */
#include "tests/ranks.h"

/* These run against the stand-in driver. The self-test takes fewer launches than this. */
enum { AFTER_SELF_TEST = 40 };

static void set_fault(const char *kind, int device, int launches) {
    assert_int_equal(setenv("STAND_IN_FAULT", format("%s %d %d", kind, device, launches), 1), 0);
}

TEST(a_failing_device_loses_and_doubles_nothing) {
    for (int launches = AFTER_SELF_TEST; launches < AFTER_SELF_TEST + 1 + rounds(4); launches += 3)
        for (int graph = 0; graph < 2; graph++) {
            set_fault("error", 1, launches);
            expect(compute(pd_degree, graph ? "@master-space 3x4" : "@master-space 3x5",
                           format("backend=cuda device=0,1 threads=2 device-threads=32 verify "
                                  "glpk=off method=%s",
                                  graph ? "graph" : "walk")),
                   format("degree=%d verified=true", graph ? 26762 : 437038));
            assert_holds(last_note, "CUDA_ERROR_LAUNCH_FAILED");
        }
}

TEST(a_rank_may_lose_its_only_device) {
    const char *each = "backend=cuda device-threads=32 verify glpk=off device=";
    const pd_value *result;
    set_fault("error", 1, AFTER_SELF_TEST);
    assert_int_equal(attempt_on_ranks((network){0}, pd_degree, "@master-space 3x5",
                                      format("%s0|%s1", each, each), &result),
                     PD_OK);
    expect(result, "degree=437038 verified=true");
    assert_holds(last_note, "rank 1: ");
    assert_holds(last_note, "CUDA_ERROR_LAUNCH_FAILED");
}

TEST(the_last_device_leaves_a_good_checkpoint) {
    set_fault("error", 0, AFTER_SELF_TEST);
    refuse(pd_degree, "@master-space 3x4",
           "backend=cuda threads=1 device-threads=32 checkpoint=saved certificate=proof", PD_FAILED,
           "CUDA_ERROR_LAUNCH_FAILED");
    expect(compute(pd_degree, "@master-space 3x4",
                   "backend=cpu checkpoint=saved certificate=proof verify glpk=off"),
           "degree=26762 resumed=true verified=true");
}

TEST(bad_devices_are_named) {
    set_fault("wrong", 0, 0);
    refuse(pd_degree, "x - y", "backend=cuda", PD_FAILED, "self-test");
    set_fault("memory", 0, AFTER_SELF_TEST);
    refuse(pd_degree, "@master-space 3x4", "backend=cuda method=graph", PD_FAILED, "OUT_OF_MEMORY");
    set_fault("absent", 0, 0);
    refuse(pd_snf, "1 2 3", "backend=cuda", PD_FAILED, "CUDA_ERROR_NO_DEVICE");
}

TEST(the_kernels_for_global_memory_are_tested_before_their_first_use) {
    set_fault("global", 0, 0);
    expect(compute(pd_degree, "@master-space 3x3", "backend=cuda"), "degree=1620");
    for (int graph = 0; graph < 2; graph++)
        refuse(pd_degree, "@master-space 3x3",
               format("backend=cuda device-local-bytes=8 threads=1 method=%s",
                      graph ? "graph" : "walk"),
               PD_FAILED, "self-test");
    set_fault("none", 0, 0);
    expect(compute(pd_degree, "@master-space 3x3", "backend=cuda device-local-bytes=8"),
           "degree=1620");
}

TEST(auto_takes_a_gpu_only_for_a_job_that_lasts) {
    set_fault("none", 0, 0);
    expect(compute(pd_degree, "@master-space 2x2", "gpu-after=1000"), "backend=cpu");
    expect(compute(pd_degree, "@master-space 3x5", "gpu-after=0.001 width=gmp"),
           "backend=cuda degree=437038");
    set_fault("wrong", -1, 0);
    expect(compute(pd_degree, "@master-space 3x4", "gpu-after=0.001 width=gmp"),
           "backend=cpu degree=26762");
    assert_holds(last_note, "self-test");
}

TEST(the_result_names_only_devices_that_worked) {
    set_fault("error", -1, AFTER_SELF_TEST);
    const pd_value *result = compute(pd_degree, "@master-space 3x5",
                                     "gpu-after=0.001 width=128 device-threads=32 threads=3");
    expect(result, "degree=437038");
    assert_holds(field(result, "device"), "(until it failed)");
    set_fault("memory", -1, 1);
    expect(compute(pd_degree, "@master-space 3x4", "gpu-after=0.001 width=gmp"),
           "backend=cpu device_cells=none");
}

TEST(kernels_that_do_not_load_get_a_remedy) {
    set_fault("old", -1, 0);
    refuse(pd_degree, "x - y", "backend=cuda", PD_FAILED,
           "stand-in 0 (sm_88), its driver has CUDA 11.4");
    assert_holds(last_error.message, "update the driver");
    assert_holds(last_error.message, "--backend opencl");
}

TEST(a_dictionary_may_pass_48_kilobytes) {
    set_fault("none", 0, 0);
    pd_bytes *cube = new_text();
    for (int k = 0; k < 11 << 11; k++)
        pd_print(cube, "%d%c", k / 11 >> k % 11 & 1, (k + 1) % 11 ? ' ' : '\n');
    const pd_value *result;
    assert_int_equal(attempt_until("cells", 0, pd_volume, cube->items,
                                   "backend=cuda method=walk threads=1 device-threads=32", &result),
                     PD_INCOMPLETE);
    expect(result, "backend=cuda host_cells=none");
    assert_true(pd_number(pd_get(result, "device_cells")) > 0);
}

#ifdef PD_SANITIZED
enum { LARGE_CARD_UNITS = 16 }; /* the stand-in is far slower here */
#else
enum { LARGE_CARD_UNITS = 108 }; /* as in an A100 */
#endif

/* The first launches only multiply the jobs, so they are not judged. */
enum { LARGE_CARD_GROUPS = LARGE_CARD_UNITS * 32, JUDGED_LAUNCHES = 6, MOST_LAUNCHES = 100 };

typedef struct {
    int all, judged; /* from the first full one on */
    double filled;
} launch_counts;

static launch_counts count_launches(void) {
    launch_counts counts = {0};
    for (char **line = split(read_text("launches"), '\n'); *line && **line; line++) {
        double groups = strtod(*line, NULL);
        counts.all++;
        if (counts.judged > 0 || groups == LARGE_CARD_GROUPS) {
            counts.filled += groups / LARGE_CARD_GROUPS;
            counts.judged++;
        }
    }
    return counts;
}

static bool has_launched_enough(void *context, const pd_progress *progress) {
    (void)context;
    (void)progress;
    launch_counts counts = count_launches();
    return counts.judged >= JUDGED_LAUNCHES || counts.all >= MOST_LAUNCHES;
}

static void expect_full_launches(const char *way) {
    pd_options *options = options_of(format("%s method=walk threads=4 time-limit=300", way));
    pd_options_on_progress(options, has_launched_enough, NULL);
    pd_problem *problem;
    pd_value **result = new_value();
    write_text("launches", "");
    assert_int_equal(problem_of("@master-space 4x6", options, &problem), PD_OK);
    assert_int_equal(pd_degree(problem, options, result, &last_error), PD_INCOMPLETE);
    pd_problem_free(problem);
    pd_options_free(options);

    launch_counts counts = count_launches();
    assert_true(counts.judged >= JUDGED_LAUNCHES && counts.filled >= 0.8 * counts.judged);
    expect(*result, "backend=cuda");
    assert_string_equal(field(*result, "device"), "stand-in 0");
    double on_device = strtod(field(*result, "device_cells"), NULL);
    assert_true(on_device > 0 && strtod(field(*result, "cells"), NULL) > on_device + 10000);
}

TEST(a_large_card_is_fed_while_the_threads_work) {
    set_fault("none", 0, 0);
    assert_int_equal(setenv("STAND_IN_UNITS", format("%d", LARGE_CARD_UNITS), 1), 0);
    expect_full_launches("backend=cuda");
    expect_full_launches("gpu-after=0.001");
    assert_int_equal(unsetenv("STAND_IN_UNITS"), 0);
}

TEST(a_wrong_value_fails_the_benchmark) {
    set_fault("wrong", 0, AFTER_SELF_TEST);
    assert_int_equal(shell("polydeg bench devices --quick --backend cuda --out records"), 1);
    assert_holds(last_errors, "wrong value");
    assert_int_not_equal(shell("test -e records/devices.json"), 0);
}

RUN_TESTS(RUN(a_failing_device_loses_and_doubles_nothing), RUN(a_rank_may_lose_its_only_device),
          RUN(the_last_device_leaves_a_good_checkpoint), RUN(bad_devices_are_named),
          RUN(the_kernels_for_global_memory_are_tested_before_their_first_use),
          RUN(auto_takes_a_gpu_only_for_a_job_that_lasts),
          RUN(the_result_names_only_devices_that_worked),
          RUN(kernels_that_do_not_load_get_a_remedy), RUN(a_dictionary_may_pass_48_kilobytes),
          RUN(a_large_card_is_fed_while_the_threads_work), RUN(a_wrong_value_fails_the_benchmark))
