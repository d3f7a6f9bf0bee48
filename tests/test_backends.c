/* What every backend must do alike. */
#include "tests/support.h"

#include "tests/smith_check.h"

/* The conformance suite. POLYDEG_TEST_DEVICE holds the options that choose what is tested, and
 * POLYDEG_TEST_SMALL keeps it to what a simulator can bear. */
static const char *device(void) {
    keep_devices_open();
    return getenv("POLYDEG_TEST_DEVICE") ? getenv("POLYDEG_TEST_DEVICE") : "backend=cpu";
}

static bool is_small(void) {
    return getenv("POLYDEG_TEST_SMALL") != NULL;
}

static const char *sorted_cells(pd_computation *computation, const char *input, const char *options,
                                const pd_value **result) {
    *result = compute(computation, input, format("cells=cells %s", options));
    assert_int_equal(shell("sort cells | cksum"), 0);
    return last_output;
}

/* Returns the fewest cells that a method left to the host. */
static double check_same_cells(pd_computation *computation, const char *input,
                               const char *options) {
    const pd_value *result;
    const char *expected =
        sorted_cells(computation, input, format("backend=cpu %s", options), &result);
    double left = 1e300;
    for (int graph = 0; graph < 2; graph++) {
        assert_string_equal(
            sorted_cells(computation, input,
                         format("%s threads=%d method=%s %s", device(),
                                strstr(device(), "cpu") ? 3 : 1, graph ? "graph" : "walk", options),
                         &result),
            expected);
        bool has_worked = pd_number(pd_get(result, "device_cells")) > 0;
        assert_holds(has_worked ? device() : "cpu", field(result, "backend"));
        assert_true(!has_worked || (pd_number(pd_get(result, "device_launches")) > 0 &&
                                    pd_number(pd_get(result, "device_bytes")) > 0));
        if (graph || !strstr(device(), "cpu"))
            left = FLINT_MIN(left, strtod(field(result, "host_cells"), NULL) /
                                       strtod(field(result, "cells"), NULL));
    }
    return left;
}

/* The table of the graph method starts with no room at all, so each of these makes it grow. */
TEST(every_method_finds_the_same_cells) {
    pd_random random = {9};
    assert_true(check_same_cells(pd_degree, is_small() ? "@master-space 2x3" : "@master-space 3x4",
                                 "") == 0);
    check_same_cells(pd_degree, is_small() ? "@master-space 2x2" : "@master-space 3x3",
                     "seed=5 lifting-range=2 device-threads=64");
    if (!is_small())
        check_same_cells(pd_degree, "x^2 = 1", "");
    for (int round = 0; round < (is_small() ? 1 : rounds(8)); round++)
        check_same_cells(pd_volume,
                         random_rows(&random, round % 2 ? 18 : 44, round % 2 ? 5 : 3, 2, 0),
                         format("seed=%d lifting-range=%d", round, round % 3 ? 1000 : 1));
}

TEST(what_overflows_is_finished_by_the_host) {
    pd_random random = {10};
    int shared = 0;
    for (int round = 0; round < 40 && shared < (is_small() ? 1 : 3); round++) {
        double left = check_same_cells(pd_volume, random_rows(&random, 14, 3, 21, 0), "");
        shared += left > 0 && left < 1;
    }
    assert_true(shared > 0);
    if (!is_small())
        assert_true(check_same_cells(pd_volume, random_rows(&random, 12, 3, 5, 70), "") == 1);
}

TEST(dictionaries_in_global_memory) {
    pd_random random = {12};
    check_same_cells(pd_degree, is_small() ? "@master-space 2x2" : "@master-space 3x3",
                     "device-local-bytes=256");
    if (!is_small())
        check_same_cells(pd_volume, random_rows(&random, 30, 4, 4, 0), "device-local-bytes=256");
}

TEST(floating_point_is_marked_and_certified) {
    for (int bits = 32; bits <= 64; bits += 32)
        expect(compute(pd_degree, is_small() ? "@master-space 2x2" : "@master-space 2x3",
                       format("%s arith=f%d verify", device(), bits)),
               format("degree=%d exact=false method=graph verified=true", is_small() ? 14 : 92));
    expect(compute(pd_degree, "@master-space 2x2", format("%s verify", device())),
           "degree=14 exact=true verified=true");
}

TEST(smith_forms) {
    pd_random random = {11};
    int overflowed = 0, count = is_small() ? 4 : rounds(24);
    for (int round = 0; round < count; round++) {
        const pd_value *result =
            check_smith_form(random_rows(&random, between(&random, 2, 6), between(&random, 2, 6),
                                         round % 2 ? 3 : 1000000, round == 2 ? 40 : 0),
                             device());
        overflowed += pd_is_true(pd_get(result, "finished_on_host"));
    }
    assert_true(overflowed > 1 && overflowed < count);
}

TEST(a_missing_device_is_a_failure) {
    refuse(pd_degree, "x - y", format("%s device=99", device()),
           strstr(device(), "cpu") ? PD_BAD_INPUT : PD_FAILED, "device");
}

RUN_TESTS(RUN(every_method_finds_the_same_cells), RUN(what_overflows_is_finished_by_the_host),
          RUN(dictionaries_in_global_memory), RUN(floating_point_is_marked_and_certified),
          RUN(smith_forms), RUN(a_missing_device_is_a_failure))
