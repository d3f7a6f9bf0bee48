/* The backend of the core: this machine's threads and devices. */
#pragma once

#include "backends/cpu/walker.h"
#include "backends/device/fleet.h"
#include "core/triangulation/backend.h"

typedef struct {
    pd_backend backend;
    pd_cpu_tuning tuning;
    pd_devices_in_use devices;
    double started; /* by pd_seconds */
    bool has_looked_for_gpus;
} pd_hardware;

pd_hardware pd_hardware_new(const pd_runner *runner, const pd_listener *notes, pd_cpu_tuning tuning,
                            pd_devices_in_use devices);
