/* One user's buffers on a device, and the launches on them. */
#pragma once

#include "backends/device/device.h"

typedef struct {
    pd_device *device;
    size_t groups; /* the most in one launch */
    /* The last is for dictionaries that local memory cannot hold. */
    void *buffers[PD_KERNEL_BUFFERS + 1];
    size_t capacities[PD_KERNEL_BUFFERS + 1], local_bytes;
    int64_t arguments[PD_ARG_TOTAL];
    uint32_t counters[PD_COUNT_TOTAL]; /* sent before a launch, and fetched after it */
} pd_launcher;

/* `threads` is the number of work-items in a launch, or 0 to fit the device. */
pd_status pd_launcher_new(pd_arena *arena, pd_device *device, size_t threads,
                          pd_launcher **launcher, pd_error *error);
/* The contents are lost if the buffer has to grow. */
pd_status pd_reserve(pd_launcher *launcher, int buffer, size_t size, pd_error *error);
pd_status pd_upload(pd_launcher *launcher, int buffer, const void *data, size_t size,
                    pd_error *error);
/* Into room that was reserved. */
pd_status pd_upload_part(pd_launcher *launcher, int buffer, size_t offset, const void *data,
                         size_t size, pd_error *error);
pd_status pd_download(pd_launcher *launcher, int buffer, size_t offset, void *data, size_t size,
                      pd_error *error);
/* Appends words from the start of the buffer. */
pd_status pd_download_words(pd_launcher *launcher, int buffer, size_t count, pd_words *words,
                            pd_error *error);
/* Sets the count, and launches enough groups for `items` of which each takes `per_group`. */
pd_status pd_launch(pd_launcher *launcher, pd_kernel kernel, size_t count, size_t items,
                    size_t per_group, pd_error *error);
