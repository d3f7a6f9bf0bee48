/* The kernels as an OpenCL program. */
#pragma once

#include "backends/device/device.h"

#define CL_TARGET_OPENCL_VERSION 120
#ifdef __APPLE__
#include <OpenCL/cl.h>
#else
#include <CL/cl.h>
#endif

typedef struct {
    bool optimizes, in_global_memory;
} pd_opencl_build;

/* Builds the kernel source for the device, or takes the result from the cache. */
pd_status pd_opencl_program(cl_context context, cl_device_id id, const pd_device *device,
                            pd_opencl_build build, cl_program *program, pd_error *error);
