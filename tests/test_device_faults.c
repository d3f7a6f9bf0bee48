/* Devices that fail or give wrong answers. */
#include "tests/ranks.h"

#include <limits.h>
#include <unistd.h>

/* These run against the stand-in driver. The self-test takes fewer launches than this. */
enum { AFTER_SELF_TEST = 40 };

static void set_fault(const char *kind, int device, int launches) {
    assert_int_equal(setenv("STAND_IN_FAULT", format("%s %d %d", kind, device, launches), 1), 0);
}

TEST(a_failing_device_loses_and_doubles_nothing) {
    for (int launches = AFTER_SELF_TEST; launches < AFTER_SELF_TEST + 1 + rounds(4); launches += 3)
        for (int graph = 0; graph < 2; graph++) {
            /* On a busy machine the sound device may finish before the other gets that far. */
            for (int tries = 0; tries == 0 || (!*last_note && tries < 20); tries++) {
                set_fault("error", 1, launches);
                expect(compute(pd_degree, graph ? "@master-space 3x4" : "@master-space 3x5",
                               format("backend=cuda device=0,1 threads=2 device-threads=32 verify "
                                      "glpk=off method=%s",
                                      graph ? "graph" : "walk")),
                       format("degree=%d verified=true", graph ? 26762 : 437038));
            }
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
    expect(compute(pd_degree, "@master-space 3x5", "gpu-after=0.001 width=gmp"),
           "backend=cpu degree=437038");
    assert_holds(last_note, "self-test");
}

TEST(the_result_names_only_devices_that_worked) {
    set_fault("error", -1, AFTER_SELF_TEST);
    const pd_value *result = compute(pd_degree, "@master-space 3x5",
                                     "gpu-after=0.001 width=128 device-threads=32 threads=3");
    expect(result, "degree=437038");
    assert_holds(field(result, "device"), "(until it failed)");
    set_fault("memory", -1, 1);
    expect(compute(pd_degree, "@master-space 3x5", "gpu-after=0.001 width=gmp"),
           "backend=cpu device_cells=none");
}

TEST(kernels_that_do_not_load_get_a_remedy) {
    set_fault("old", -1, 0);
    refuse(pd_degree, "x - y", "backend=cuda", PD_FAILED,
           "stand-in 0 (sm_88), its driver has CUDA 11.4");
    assert_holds(last_error.message, "update the driver");
    assert_holds(last_error.message, "--backend opencl");
    set_fault("full", -1, 0);
    refuse(pd_degree, "x - y", "backend=cuda", PD_FAILED, "memory is full");
    assert_null(strstr(last_error.message, "toolkit"));
}

TEST(a_driver_that_does_not_start_is_explained_under_auto_too) {
    static const char *const causes[][2] = {
        {"stub", "libcuda.so.1 is the CUDA toolkit's stub library"},
        {"mismatch", "Reboot"},
        {"absent", "CUDA_VISIBLE_DEVICES"}};
    for (size_t k = 0; k < PD_COUNT(causes); k++) {
        set_fault(causes[k][0], -1, 0);
        refuse(pd_degree, "x - y", "backend=cuda", PD_FAILED, causes[k][1]);
        expect(compute(pd_degree, "@master-space 3x5", "gpu-after=0.001 width=gmp"),
               "backend=cpu degree=437038");
        assert_holds(last_note, causes[k][1]);
    }
}

TEST(a_busy_card_leads_on_to_the_next) {
    static const char *const faults[] = {"busy", "full", "memory"};
    for (size_t k = 0; k < PD_COUNT(faults); k++) {
        set_fault(faults[k], 0, 0);
        const pd_value *result = compute(pd_degree, "@master-space 2x3", "backend=cuda");
        expect(result, "degree=92");
        assert_string_equal(field(result, "device"), "stand-in 1");
        assert_holds(last_note, "Device 1 is tried instead");
        refuse(pd_degree, "x - y", "backend=cuda device=0", PD_FAILED, "`--device`");
    }
    set_fault("busy", -1, 0);
    refuse(pd_degree, "x - y", "backend=cuda", PD_FAILED, "exclusive mode");
}

TEST(a_run_is_on_cuda_only_if_a_card_had_a_part_in_it) {
    set_fault("none", 0, 0);
    expect(compute(pd_volume, "0 0\n1 99999999\n77777777 1\n-5 -3", "backend=cuda"),
           "backend=cpu device_cells=0");
    assert_holds(last_note, "the CPU found every cell");
    expect(compute(pd_snf, "[[99999999999, 1], [3, 4]]", "backend=cuda"), "backend=cpu");
    expect(compute(pd_snf, "[[9, 1], [3, 4]]", "backend=cuda"), "backend=cuda");
    for (int round = 0; round < rounds(10); round++)
        expect(compute(pd_degree, "@master-space 2x2", "backend=cuda threads=8"), "backend=cuda");
}

static int count_lines(const char *file) {
    int count = 0;
    for (char **line = split(read_text(file), '\n'); *line; line++)
        count++;
    return count;
}

static void begin_logs(void) {
    char folder[PATH_MAX];
    assert_non_null(getcwd(folder, sizeof folder));
    assert_int_equal(setenv("STAND_IN_LOG", folder, 1), 0);
    write_text("contexts", "");
    write_text("modules", "");
}

static pd_status run_with(const pd_options *options, const char *input, const pd_value **result) {
    pd_problem *problem;
    pd_value **value = new_value();
    assert_int_equal(problem_of(input, options, &problem), PD_OK);
    pd_status status = pd_degree(problem, options, value, &last_error);
    pd_problem_free(problem);
    *result = *value;
    return status;
}

TEST(a_card_stays_open_between_calls_until_it_fails) {
    const pd_value *first, *second;
    set_fault("none", 0, 0);
    begin_logs();
    pd_options *narrow = options_of("backend=cuda method=graph device-local-bytes=8 threads=1");
    pd_options *usual = options_of("backend=cuda method=graph threads=1");
    pd_options_share_devices(usual, narrow);
    assert_int_equal(run_with(narrow, "@master-space 2x3", &first), PD_OK);
    pd_options_free(narrow);

    set_fault("global", 0, 0); /* which would show, had the limit on local memory stayed */
    assert_int_equal(run_with(usual, "@master-space 2x3", &second), PD_OK);
    expect(second, format("degree=92 device_cells=%s", field(first, "device_cells")));
    assert_true(pd_number(pd_get(second, "device_seconds")) > 0);
    assert_true(pd_number(pd_get(second, "device_seconds")) < pd_number(pd_get(second, "seconds")));
    assert_int_equal(count_lines("modules"), 1);

    set_fault("error", 0, 0);
    assert_int_equal(run_with(usual, "@master-space 2x3", &second), PD_FAILED);
    set_fault("none", 0, 0);
    assert_int_equal(run_with(usual, "@master-space 2x3", &second), PD_OK);
    assert_int_equal(count_lines("contexts"), 2);
    pd_options_free(usual);
}

TEST(a_list_opens_its_card_once) {
    set_fault("none", 0, 0);
    for (int threads = 1; threads <= 3; threads += 2) {
        begin_logs();
        assert_int_equal(
            shell("for k in $(seq 2 41); do printf 'x^%%s*y = z^3\\n\\n' $k; done > list && "
                  "polydeg degree list --each --backend cuda --threads %d --json | grep -c "
                  "'\"backend\": \"cuda\"'",
                  threads),
            0);
        assert_string_equal(last_output, "40\n");
        assert_int_equal(count_lines("contexts"), 1);
        assert_in_range(count_lines("modules"), 1, threads);
    }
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
    expect(result, "backend=cuda host_cells=0");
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
    const pd_value *result;
    write_text("launches", "");
    assert_int_equal(run_with(options, "@master-space 4x6", &result), PD_INCOMPLETE);
    pd_options_free(options);

    launch_counts counts = count_launches();
    assert_true(counts.judged >= JUDGED_LAUNCHES && counts.filled >= 0.8 * counts.judged);
    expect(result, "backend=cuda");
    assert_string_equal(field(result, "device"), "stand-in 0");
    double on_device = strtod(field(result, "device_cells"), NULL);
    assert_true(on_device > 0 && strtod(field(result, "cells"), NULL) > on_device + 10000);
}

TEST(a_large_card_is_fed_while_the_threads_work) {
    set_fault("none", 0, 0);
    assert_int_equal(setenv("STAND_IN_UNITS", format("%d", LARGE_CARD_UNITS), 1), 0);
    expect_full_launches("backend=cuda");
    expect_full_launches("gpu-after=0.001");
    assert_int_equal(unsetenv("STAND_IN_UNITS"), 0);
}

static bool has_launched(void *context, const pd_progress *progress) {
    (void)context, (void)progress;
    return count_launches().all > 5 /* more than those of the self-test */;
}

/* Descent leads this race, and the walk would need 24 seconds of it to have had one of its own. */
TEST(auto_goes_by_the_time_of_the_run) {
    const pd_value *result;
    set_fault("none", 0, 0);
    assert_int_equal(setenv("STAND_IN_UNITS", "1", 1), 0);
    write_text("launches", "");
    pd_options *options = options_of("gpu-after=1 threads=1 time-limit=20");
    pd_options_on_progress(options, has_launched, NULL);
    assert_int_equal(run_with(options, "@master-space 5x6", &result), PD_INCOMPLETE);
    pd_options_free(options);
    assert_int_equal(unsetenv("STAND_IN_UNITS"), 0);
    assert_true(pd_number(pd_get(result, "device_cells")) > 0);
    assert_true(pd_number(pd_get(result, "seconds")) > 1);
}

TEST(a_wrong_value_fails_the_benchmark) {
    set_fault("wrong", 0, AFTER_SELF_TEST);
    assert_int_equal(shell("polydeg bench devices --quick --backend cuda --out records"), 1);
    assert_holds(last_errors, "wrong value");
    assert_int_not_equal(shell("test -e records/devices.json"), 0);
}

TEST(a_benchmark_opens_each_free_card_once) {
    set_fault("busy", 0, 0);
    begin_logs();
    assert_int_equal(shell("polydeg bench score --quick --backend cuda --out records"), 0);
    assert_holds(last_errors, "Device 0 is left out");
    assert_holds(last_output, "| cuda | stand-in 1 |");
    assert_int_equal(count_lines("contexts"), 1);
    assert_int_equal(count_lines("modules"), 1);
}

RUN_TESTS(RUN(a_benchmark_opens_each_free_card_once),
          RUN(a_failing_device_loses_and_doubles_nothing), RUN(a_rank_may_lose_its_only_device),
          RUN(the_last_device_leaves_a_good_checkpoint), RUN(bad_devices_are_named),
          RUN(the_kernels_for_global_memory_are_tested_before_their_first_use),
          RUN(auto_takes_a_gpu_only_for_a_job_that_lasts),
          RUN(the_result_names_only_devices_that_worked),
          RUN(kernels_that_do_not_load_get_a_remedy), RUN(a_dictionary_may_pass_48_kilobytes),
          RUN(a_large_card_is_fed_while_the_threads_work),
          RUN(a_driver_that_does_not_start_is_explained_under_auto_too),
          RUN(a_busy_card_leads_on_to_the_next),
          RUN(a_run_is_on_cuda_only_if_a_card_had_a_part_in_it),
          RUN(a_card_stays_open_between_calls_until_it_fails), RUN(a_list_opens_its_card_once),
          RUN(auto_goes_by_the_time_of_the_run), RUN(a_wrong_value_fails_the_benchmark))
