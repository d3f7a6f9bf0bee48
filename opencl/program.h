/* The kernels as an OpenCL program. */
#pragma once

#include "backends/device/device.h"
#include "opencl/platforms.h"

typedef struct {
    bool optimizes, in_global_memory;
} pd_opencl_build;

/* Builds the kernel source for the device, or takes the result from the cache. */
pd_status pd_opencl_program(const pd_opencl_target *target, cl_context context,
                            const pd_device *device, pd_opencl_build build, cl_program *program,
                            pd_error *error);
