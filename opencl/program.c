/* Compiles the kernel source, and caches the result. */
#include "opencl/program.h"

#include "core/base/output.h"
#include "core/base/random.h"

#include <inttypes.h>
#include <stdio.h>

extern const unsigned char pd_kernel_source[];
extern const size_t pd_kernel_source_size;

/* Leaves the path empty if there is nowhere to keep a cache. */
static void find_cache_file(const pd_device *device, const char *flags, pd_bytes *path) {
    const char *own = getenv("POLYDEG_CACHE");
    const char *common = getenv("XDG_CACHE_HOME");
    const char *home = getenv("HOME");
    if (own)
        pd_print(path, "%s", own);
    else if (common && *common)
        pd_print(path, "%s/polydeg", common);
    else if (home && *home)
        pd_print(path, "%s/.cache/polydeg", home);

    if (!path->count || pd_make_folder(path->items, NULL) != PD_OK) {
        path->count = 0;
        return;
    }

    uint64_t key = pd_hash(0, pd_kernel_source, pd_kernel_source_size);
    const char *parts[] = {flags, device->facts.name, device->facts.driver};
    for (size_t i = 0; i < PD_COUNT(parts); i++)
        key = pd_hash(key, parts[i], strlen(parts[i]));
    pd_print(path, "/%016" PRIx64 ".bin", key);
    if (path->failed)
        path->count = 0;
}

/* A cached binary ends in its own hash, since drivers may crash on a damaged one. */
static cl_program load_cached(const pd_opencl_target *target, cl_context context, const char *path,
                              const char *flags) {
    pd_bytes binary = {0};
    cl_program program = NULL;
    if (pd_file_read(path, (size_t)1 << 30, &binary, NULL, NULL) == PD_OK &&
        binary.count > sizeof(uint64_t)) {
        size_t size = binary.count - sizeof(uint64_t);
        const unsigned char *data = (const unsigned char *)binary.items;
        if (memcmp(data + size, &(uint64_t){pd_hash(0, data, size)}, sizeof(uint64_t)) == 0)
            program = target->calls.clCreateProgramWithBinary(context, 1, &target->id, &size, &data,
                                                              NULL, NULL);
    }

    if (program &&
        target->calls.clBuildProgram(program, 1, &target->id, flags, NULL, NULL) != CL_SUCCESS) {
        target->calls.clReleaseProgram(program);
        program = NULL;
    }
    pd_array_clear(&binary);
    return program;
}

/* The cache only saves time, so failing to write it is no error. */
static void store_cached(const pd_opencl_target *target, cl_program program, const char *path) {
    pd_bytes binary = {0};
    size_t size = 0;
    if (target->calls.clGetProgramInfo(program, CL_PROGRAM_BINARY_SIZES, sizeof size, &size,
                                       NULL) == CL_SUCCESS &&
        size && PD_RESERVE(&binary, size) &&
        target->calls.clGetProgramInfo(program, CL_PROGRAM_BINARIES, sizeof binary.items,
                                       &binary.items, NULL) == CL_SUCCESS) {
        binary.count = size;
        pd_put(&binary, &(uint64_t){pd_hash(0, binary.items, size)}, sizeof(uint64_t));
        (void)pd_file_replace(NULL, path, &binary, NULL);
    }
    pd_array_clear(&binary);
}

static pd_status compile(const pd_opencl_target *target, cl_context context,
                         const pd_device *device, const char *flags, cl_program *program,
                         pd_error *error) {
    const char *source = (const char *)pd_kernel_source;
    cl_int code;
    *program =
        target->calls.clCreateProgramWithSource(context, 1, &source, &pd_kernel_source_size, &code);
    if (*program)
        code = target->calls.clBuildProgram(*program, 1, &target->id, flags, NULL, NULL);
    if (code == CL_SUCCESS)
        return PD_OK;

    char log[16384] = "";
    if (*program)
        target->calls.clGetProgramBuildInfo(*program, target->id, CL_PROGRAM_BUILD_LOG,
                                            sizeof log - 1, log, NULL);
    return PD_FAIL(error, PD_FAILED, "%s: cannot build the kernels (OpenCL error %d)\n%.800s",
                   device->facts.name, code, log);
}

/* It has a cache of its own, and would compile every kernel once more for ours. */
static bool is_pocl(const pd_opencl_target *target) {
    char version[1024] = "";
    pd_ask_opencl(target, CL_DEVICE_VERSION, version, sizeof version - 1);
    return strstr(version, "PoCL") || strstr(version, "pocl");
}

pd_status pd_opencl_program(const pd_opencl_target *target, cl_context context,
                            const pd_device *device, pd_opencl_build build, cl_program *program,
                            pd_error *error) {
    cl_device_fp_config singles = 0;
    pd_ask_opencl(target, CL_DEVICE_SINGLE_FP_CONFIG, &singles, sizeof singles);
    bool rounds = device->arith == PD_ARITH_F32 && singles & CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT;
    char flags[160];
    (void)snprintf(flags, sizeof flags, "-cl-std=CL1.2 -w -DARITH=%d -DLANES=%d%s%s%s",
                   device->arith, device->lanes, build.optimizes ? "" : " -cl-opt-disable",
                   build.in_global_memory ? " -DIN_GLOBAL_MEMORY" : "",
                   rounds ? " -cl-fp32-correctly-rounded-divide-sqrt" : "");
    pd_bytes path = {0};
    if (!is_pocl(target))
        find_cache_file(device, flags, &path);

    *program = path.count ? load_cached(target, context, path.items, flags) : NULL;
    pd_status status = PD_OK;
    if (!*program && (status = compile(target, context, device, flags, program, error)) == PD_OK &&
        path.count)
        store_cached(target, *program, path.items);
    pd_array_clear(&path);
    return status;
}
