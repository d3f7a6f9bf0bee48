/* The build leaves out what does not work. */
#include "tests/support.h"

#include <sys/stat.h>

TEST(an_nvcc_that_rejects_the_compiler_is_left_out) {
#ifndef PD_WITH_CUDA
    skip();
#endif
    write_text("too-new", "#!/bin/sh\necho 'error: unsupported GNU version' >&2\nexit 1\n");
    assert_int_equal(chmod("too-new", 0700), 0);
    assert_int_equal(shell("NVCC_CCBIN=$PWD/too-new cmake -S " SOURCE_DIR
                           " -B trial -DPOLYDEG_MPI=OFF "
                           "-DPOLYDEG_TESTS=OFF -DCMAKE_EXPORT_COMPILE_COMMANDS=ON"),
                     0);
    assert_holds(last_output, "Left out: the CUDA backend, since nvcc does not work here");
    assert_null(strstr(read_text("trial/compile_commands.json"), "PD_WITH_CUDA"));
}

TEST(a_broken_opencl_is_left_out) {
    assert_int_equal(shell("mkdir -p broken/CL && echo 'not C' > broken/CL/cl_icd.h"), 0);
    assert_int_equal(shell("cmake -S " SOURCE_DIR " -B other -DOpenCL_INCLUDE_DIR=$PWD/broken "
                           "-DPOLYDEG_MPI=OFF -DPOLYDEG_CUDA=OFF -DPOLYDEG_TESTS=OFF "
                           "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON"),
                     0);
    assert_holds(last_output, "Left out: the OpenCL backend");
    assert_null(strstr(read_text("other/compile_commands.json"), "PD_WITH_OPENCL"));
}

/* The `num` of a factorization is its length, in every FLINT. */
TEST(the_source_uses_nothing_that_one_flint_or_one_libc_alone_has) {
    assert_int_equal(shell("cd " SOURCE_DIR " && grep -rnE --include='*.[ch]' "
                           "'_mat_struct\\)\\{|mp_limb_t|mp_ptr|qsort_r|>[rc]\\b|[.>](num|den)\\b' "
                           "api backends bench cli core | grep -vE '(factors|roots)->num'"),
                     1);
}

/* tsort fails on a loop. */
TEST(the_folders_of_the_core_include_one_another_one_way) {
    assert_int_equal(shell("cd " SOURCE_DIR " && grep -r '^#include \"core/' core | "
                           "sed -E 's|/[^/]*:#include \"| |; s|/[^/]*$||' | tsort"),
                     0);
    assert_holds(last_output, "core/volume/descent\n");
    assert_string_equal(last_errors, "");
}

TEST(no_type_is_defined_twice) {
    assert_int_equal(shell("cd " SOURCE_DIR " && grep -rhoE '\\} pd_[a-z_]+;' "
                           "api backends core include | sort | uniq -d"),
                     0);
    assert_string_equal(last_output, "");
}

RUN_TESTS(RUN(the_folders_of_the_core_include_one_another_one_way), RUN(no_type_is_defined_twice),
          RUN(an_nvcc_that_rejects_the_compiler_is_left_out), RUN(a_broken_opencl_is_left_out),
          RUN(the_source_uses_nothing_that_one_flint_or_one_libc_alone_has))
