/* All that a backend has to provide: find devices, move buffers, launch kernels. */
#pragma once

#include "backends/kernels/protocol.h"
#include "core/base/array.h"

#define PD_KERNEL_ID(name) PD_KERNEL_##name,
typedef enum { PD_KERNELS(PD_KERNEL_ID) PD_KERNEL_COUNT } pd_kernel;

enum { PD_KERNEL_BUFFERS = 7 }; /* the arguments, five of data, and the counters */
enum { PD_NAME_BYTES = 128 };

typedef struct {
    char name[PD_NAME_BYTES], driver[PD_NAME_BYTES];
    bool is_gpu, is_integrated; /* the latter shares its memory with the processor */
    int units;
    size_t local_bytes, largest_buffer;
} pd_device_facts;

typedef PD_ARRAY(pd_device_facts) pd_device_list;

/* What a device has done for one call, not counting its self-tests. */
typedef struct {
    uint64_t cells, pivots; /* that it has found, and those of a Smith form that it has isolated */
    uint64_t launches, bytes; /* the latter copied either way */
    double seconds;           /* from the start of each launch until the host saw its end */
} pd_device_usage;

/* For one thread at a time. Every call has finished its work when it returns. */
typedef struct pd_device pd_device;
struct pd_device {
    pd_device_facts facts;
    int arith, lanes;
    pd_status (*allocate)(pd_device *device, size_t size, void **memory, pd_error *error);
    void (*release)(pd_device *device, void *memory);
    pd_status (*write)(pd_device *device, void *memory, size_t offset, const void *data,
                       size_t size, pd_error *error);
    pd_status (*read)(pd_device *device, void *memory, size_t offset, void *data, size_t size,
                      pd_error *error);
    /* With `room`, a buffer, the groups' dictionaries are there and not in local memory. */
    pd_status (*launch)(pd_device *device, pd_kernel kernel, size_t groups, void *const *buffers,
                        size_t local_bytes, void *room, pd_error *error);
    /* Optional: compiles the kernels again, without the driver's optimizer. */
    pd_status (*rebuild_plainly)(pd_device *device, pd_error *error);
    /* Set while the kernels for global memory have yet to pass their test. */
    pd_status (*admit_global)(pd_device *device, pd_error *error);
    const pd_listener *notes;

    pd_device_usage usage;
    bool has_failed;
    bool
        is_busy; /* set by the backend at a failure that other programs on the device would cause */
};

typedef struct {
    const char *name;
    /* Fails, with the reason, if there is no device. */
    pd_status (*list)(pd_device_list *devices, pd_error *error);
    /* The arena closes the device. `lanes` is a wish, and 0 leaves it to the backend. */
    pd_status (*open)(pd_arena *arena, int index, int arith, int lanes, pd_device **device,
                      pd_error *error);
    /* Optional, for a driver that is there for GPUs alone: if so, its failure is worth a note. */
    bool (*is_installed)(void);
} pd_driver;

extern const pd_driver pd_host_driver;

void pd_name_processor(char name[static PD_NAME_BYTES]);
