/* Picks the devices of a run, and opens them. */
#pragma once

#include "backends/device/graph.h"
#include "backends/device/pool.h"

/* In the order of their names. */
enum { PD_BACKEND_AUTO, PD_CPU, PD_OPENCL, PD_CUDA };
#define PD_BACKEND_NAMES "auto|cpu|opencl|cuda"

typedef struct {
    int backend;
    const char *indices; /* such as "0,1", or NULL for the first GPU that is not busy */
    int arith;
    uint64_t threads, lanes, local_bytes; /* 0 to fit the device */
    double gpu_after;                     /* seconds into the run at which `auto` looks for a GPU */
} pd_device_choice;

typedef struct {
    pd_arena *arena; /* gives the devices back to the pool */
    pd_device_pool *pool;
    const pd_listener *notes;
    const pd_driver *const *drivers; /* by backend; NULL where polydeg was built without it */
    pd_device_choice choice;
    int backend; /* in use, and so never `auto` */
    pd_fleet fleet;
} pd_devices_in_use;

const char *pd_backend_name(int backend);
pd_status pd_list_devices(const pd_devices_in_use *devices, int backend, pd_device_list **list,
                          pd_error *error);
/* Sets the backend that the choice comes to, where no GPU is looked for. */
pd_status pd_settle_backend(pd_devices_in_use *devices, pd_error *error);
/* Its chosen devices, self-tested; for the cpu backend, one for each of `threads`. */
pd_status pd_open_fleet(pd_devices_in_use *devices, int threads, pd_error *error);
/* The GPUs of the first backend that has one that works; perhaps none. Integrated ones count only
 * where there is no other. What is installed but does not work gets a note. */
void pd_open_gpus(pd_devices_in_use *devices);
