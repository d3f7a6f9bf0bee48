/* The walk on a device, as a worker. */
#pragma once

#include "backends/device/root.h"

typedef struct {
    pd_device *device;
    size_t threads; /* work-items in a launch, or 0 */
    const pd_configuration *configuration;
    bool recording;
    pd_worker *host;          /* finishes what overflows */
    atomic_int *devices_left; /* optional: the last of them to fail ends the run */
    bool starts_wide;         /* and never tries narrow entries */
} pd_device_walk;

pd_status pd_create_device_walker(pd_arena *arena, const pd_device_walk *walk, pd_worker **worker,
                                  pd_error *error);
