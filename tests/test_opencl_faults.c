/* OpenCL drivers that are set up badly, or compile the kernels wrong. */
#include "tests/support.h"

#include "opencl/platforms.h"

static __typeof__(clCreateProgramWithSource) *create_program;

/* The walk for global memory then counts each cell as 1 too large. */
static cl_program create_faulty_program(cl_context context, cl_uint count, const char **texts,
                                        const size_t *lengths, cl_int *code) {
    const char *source = format("%.*s", (int)*lengths, *texts), *place = strstr(source, "cells++;");
    assert_true(count == 1 && place);
    const char *faulty = format("%.*s\n#ifdef IN_GLOBAL_MEMORY\nsum++;\n#endif\n%s",
                                (int)(place - source), source, place);
    return create_program(context, 1, &faulty, NULL, code);
}

/* The linker sets these names. NOLINTBEGIN(*-reserved-identifier,cert-dcl*) */
pd_status __real_pd_find_opencl_targets(pd_opencl_targets *targets, pd_error *error);

pd_status __wrap_pd_find_opencl_targets(pd_opencl_targets *targets, pd_error *error) {
    PD_TRY(__real_pd_find_opencl_targets(targets, error));
    create_program = targets->items->calls.clCreateProgramWithSource;
    for (int k = 0; k < targets->count; k++)
        targets->items[k].calls.clCreateProgramWithSource = create_faulty_program;
    return PD_OK;
}
/* NOLINTEND(*-reserved-identifier,cert-dcl*) */

TEST(a_fault_in_the_kernels_for_global_memory_is_found_before_their_use) {
    assert_int_equal(setenv("POLYDEG_CACHE", "", 1), 0);
    expect(compute(pd_degree, "@master-space 3x3", "backend=opencl"), "degree=1620");
    refuse(pd_degree, "@master-space 3x3", "backend=opencl device-local-bytes=8 threads=1",
           PD_FAILED, "self-test");
}

/* These tests need PoCL to be the only driver. */
static void need_pocl_alone(void) {
    if (getenv("OCL_ICD_VENDORS") || shell("test \"$(ls /etc/OpenCL/vendors)\" = pocl.icd") != 0)
        skip();
}

/* PoCL plays NVIDIA's driver, and a library with no call of OpenCL plays a missing loader. PoCL
 * finds its own files by the path that it was first loaded from, so that is preloaded. */
TEST(nvidias_driver_is_found_without_its_icd_file_or_a_loader) {
    need_pocl_alone();
    assert_int_equal(shell("mkdir no-loader nvidia && polydeg devices --json"), 0);
    const char *usual = field(output_json(), "devices");
    assert_int_equal(
        shell("folder=$(dirname $(ldd " PROGRAM_DIR
              "/polydeg | awk '$1 == \"libm.so.6\" { print $3 }'))\n"
              "ln -s $folder/libm.so.6 no-loader/libOpenCL.so.1\n"
              "ln -s $folder/$(cat /etc/OpenCL/vendors/pocl.icd) nvidia/libnvidia-opencl.so.1"),
        0);

    const char *job = "polydeg degree --master-space 2x3 --backend opencl --json";
    assert_int_equal(shell("LD_LIBRARY_PATH=no-loader %s", job), 3);
    assert_holds(last_errors, "libOpenCL.so.1 cannot be loaded");
    assert_int_equal(
        shell("LD_PRELOAD=$(readlink nvidia/*) LD_LIBRARY_PATH=no-loader:nvidia %s", job), 0);
    expect(output_json(), "degree=92 backend=opencl");
    assert_int_equal(shell("LD_LIBRARY_PATH=nvidia polydeg devices --json"), 0);
    assert_string_equal(field(output_json(), "devices"), usual);
}

TEST(a_home_that_pocl_cannot_write_gets_a_remedy) {
    need_pocl_alone();
    assert_int_equal(shell("env -u XDG_CACHE_HOME -u POCL_CACHE_DIR HOME=/dev/null "
                           "polydeg degree --master-space 2x2 --backend opencl"),
                     3);
    assert_holds(last_errors, "set POCL_CACHE_DIR");
}

TEST(a_driver_leaves_the_signals_to_the_program) {
    assert_int_equal(signal_when("polydeg degree --master-space 5x5 --backend opencl --checkpoint "
                                 "saved --checkpoint-every 0.02 --time-limit 100",
                                 "test -e saved", "USR1"),
                     4);
    assert_holds(last_errors, "interrupted");
}

RUN_TESTS(RUN(a_driver_leaves_the_signals_to_the_program),
          RUN(a_fault_in_the_kernels_for_global_memory_is_found_before_their_use),
          RUN(nvidias_driver_is_found_without_its_icd_file_or_a_loader),
          RUN(a_home_that_pocl_cannot_write_gets_a_remedy))
