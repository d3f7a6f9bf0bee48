/* The kernels' CUDA dialect in many lanes, against the stand-in driver of stand_in/lanes.h. */
#include "tests/support.h"

TEST(the_backend_suite_passes_in_32_and_64_lanes) {
    for (int lanes = 32; lanes <= 64; lanes += 32)
        if (shell(
                "STAND_IN_LANES=%d POLYDEG_TEST_SMALL=1 POLYDEG_TEST_DEVICE=backend=cuda " BUILD_DIR
                "/tests/test_backends",
                lanes) != 0)
            fail_msg("in %d lanes: %s", lanes, last_errors);
}

/* A kernel that has gone wrong may loop for ever, so its processor time is limited. */
static bool works_without(const char *barrier) {
    return shell("ulimit -c 0; ulimit -t 2; STAND_IN_NO_BARRIER=%s polydeg degree --master-space "
                 "2x3 --backend cuda --threads 1 --json",
                 barrier) == 0 &&
           strcmp(field(output_json(), "degree"), "92") == 0;
}

/* Not all are needed on this input: some follow another at once, or guard only a filter. */
TEST(a_barrier_that_is_taken_out_is_caught) {
    assert_true(works_without("walk.h:0"));
    assert_int_equal(
        shell("cd " SOURCE_DIR "/backends && grep -n 'BARRIER();' kernels/*.h | cut -d: -f1,2"), 0);
    int count = 0, caught = 0;
    for (char **barrier = split(last_output, '\n'); *barrier; barrier++, count++)
        caught += !works_without(*barrier);
    assert_true(count > 0 && 3 * caught > count);
}

RUN_TESTS(RUN(the_backend_suite_passes_in_32_and_64_lanes),
          RUN(a_barrier_that_is_taken_out_is_caught))
