/* Kernels that an OpenCL driver compiles wrong. The linker sends their source through here. */
#include "tests/support.h"

#include "opencl/program.h"

/* The linker sets these names. NOLINTBEGIN(*-reserved-identifier,cert-dcl*) */
cl_program __real_clCreateProgramWithSource(cl_context context, cl_uint count, const char **texts,
                                            const size_t *lengths, cl_int *code);

/* The walk for global memory then counts each cell as 1 too large. */
cl_program __wrap_clCreateProgramWithSource(cl_context context, cl_uint count, const char **texts,
                                            const size_t *lengths, cl_int *code) {
    const char *source = format("%.*s", (int)*lengths, *texts), *place = strstr(source, "cells++;");
    assert_true(count == 1 && place);
    const char *faulty = format("%.*s\n#ifdef IN_GLOBAL_MEMORY\nsum++;\n#endif\n%s",
                                (int)(place - source), source, place);
    return __real_clCreateProgramWithSource(context, 1, &faulty, NULL, code);
}
/* NOLINTEND(*-reserved-identifier,cert-dcl*) */

TEST(a_fault_in_the_kernels_for_global_memory_is_found_before_their_use) {
    assert_int_equal(setenv("POLYDEG_CACHE", "", 1), 0);
    expect(compute(pd_degree, "@master-space 3x3", "backend=opencl"), "degree=1620");
    refuse(pd_degree, "@master-space 3x3", "backend=opencl device-local-bytes=8 threads=1",
           PD_FAILED, "self-test");
}

RUN_TESTS(RUN(a_fault_in_the_kernels_for_global_memory_is_found_before_their_use))
