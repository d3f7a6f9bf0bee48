/* The OpenCL devices of this machine, and the calls that reach each. */
#pragma once

#include "core/base/error.h"

#define CL_TARGET_OPENCL_VERSION 120
#ifdef __APPLE__
#include <OpenCL/cl.h>
#else
#include <CL/cl.h>
#endif

/* clang-format off */
#define PD_OPENCL_CALLS(X) \
    X(clGetPlatformIDs) X(clGetPlatformInfo) X(clGetDeviceIDs) X(clGetDeviceInfo) \
    X(clCreateContext) X(clReleaseContext) X(clCreateCommandQueue) X(clReleaseCommandQueue) \
    X(clCreateBuffer) X(clReleaseMemObject) X(clEnqueueWriteBuffer) X(clEnqueueReadBuffer) \
    X(clCreateProgramWithSource) X(clCreateProgramWithBinary) X(clBuildProgram) \
    X(clGetProgramInfo) X(clGetProgramBuildInfo) X(clReleaseProgram) \
    X(clCreateKernel) X(clReleaseKernel) X(clSetKernelArg) X(clEnqueueNDRangeKernel) \
    X(clWaitForEvents) X(clReleaseEvent)
/* clang-format on */

#define PD_OPENCL_POINTER(call) __typeof__(call) *call; /* NOLINT(bugprone-macro-parentheses) */

typedef struct {
    PD_OPENCL_CALLS(PD_OPENCL_POINTER)
} pd_opencl_calls;

typedef struct {
    pd_opencl_calls calls;
    cl_device_id id;
} pd_opencl_target;

enum { PD_MOST_OPENCL_DEVICES = 64 };

typedef struct {
    pd_opencl_target items[PD_MOST_OPENCL_DEVICES];
    int count;
} pd_opencl_targets;

/* Fails, with the cause and the remedy, if there is none. */
pd_status pd_find_opencl_targets(pd_opencl_targets *targets, pd_error *error);

/* False if the device does not answer. */
static inline bool pd_ask_opencl(const pd_opencl_target *target, cl_device_info question,
                                 void *answer, size_t size) {
    return target->calls.clGetDeviceInfo(target->id, question, size, answer, NULL) == CL_SUCCESS;
}
