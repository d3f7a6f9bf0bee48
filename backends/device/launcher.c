/* Sizes, fills and reads the buffers of launches. */
#include "backends/device/launcher.h"

#include "core/base/machine.h"

/* Every call of a device passes through here. One that has failed is not lent again. */
static pd_status watched(pd_device *device, pd_status status) {
    device->has_failed |= status != PD_OK;
    return status;
}

static void clear_launcher(void *item) {
    pd_launcher *self = item;
    for (int k = 0; k <= PD_KERNEL_BUFFERS; k++)
        if (self->buffers[k])
            self->device->release(self->device, self->buffers[k]);
}

pd_status pd_launcher_new(pd_arena *arena, pd_device *device, size_t threads,
                          pd_launcher **launcher, pd_error *error) {
    enum { WARPS_PER_UNIT = 32, TASKS_PER_CORE = 4 }; /* enough to hide latency, and to even out */
    pd_launcher *self = *launcher = PD_OWNED(arena, pd_launcher, 1, clear_launcher);
    PD_ARENA_OK(arena, error);

    self->device = device;
    self->local_bytes = sizeof(int64_t);
    size_t groups_per_unit = device->facts.is_gpu ? WARPS_PER_UNIT : TASKS_PER_CORE;
    self->groups = (size_t)device->facts.units * groups_per_unit;
    if (threads)
        self->groups = (threads + (size_t)device->lanes - 1) / (size_t)device->lanes;
    for (int k = 0; k < PD_KERNEL_BUFFERS; k++)
        PD_TRY(pd_reserve(self, k, sizeof self->arguments, error));
    return PD_OK;
}

pd_status pd_reserve(pd_launcher *launcher, int buffer, size_t size, pd_error *error) {
    pd_device *device = launcher->device;
    if (size <= launcher->capacities[buffer])
        return PD_OK;
    if (size > device->facts.largest_buffer)
        return PD_FAIL(error, PD_FAILED,
                       "%s: out of memory: %zu MiB are needed in one piece, and it gives %zu",
                       device->facts.name, size >> 20, device->facts.largest_buffer >> 20);

    size = FLINT_MIN(FLINT_MAX(size, launcher->capacities[buffer] / 2 * 3),
                     device->facts.largest_buffer);
    if (launcher->buffers[buffer])
        device->release(device, launcher->buffers[buffer]);
    launcher->buffers[buffer] = NULL;
    launcher->capacities[buffer] = 0;
    PD_TRY(watched(device, device->allocate(device, size, launcher->buffers + buffer, error)));
    launcher->capacities[buffer] = size;
    return PD_OK;
}

pd_status pd_upload_part(pd_launcher *launcher, int buffer, size_t offset, const void *data,
                         size_t size, pd_error *error) {
    pd_device *device = launcher->device;
    assert(offset + size <= launcher->capacities[buffer]);
    device->usage.bytes += size;
    return size ? watched(device, device->write(device, launcher->buffers[buffer], offset, data,
                                                size, error))
                : PD_OK;
}

pd_status pd_upload(pd_launcher *launcher, int buffer, const void *data, size_t size,
                    pd_error *error) {
    PD_TRY(pd_reserve(launcher, buffer, size, error));
    return pd_upload_part(launcher, buffer, 0, data, size, error);
}

pd_status pd_download(pd_launcher *launcher, int buffer, size_t offset, void *data, size_t size,
                      pd_error *error) {
    pd_device *device = launcher->device;
    if (offset + size > launcher->capacities[buffer])
        return watched(device,
                       PD_FAIL(error, PD_FAILED, "%s: reports more results than it had room for",
                               device->facts.name));
    device->usage.bytes += size;
    return size ? watched(device, device->read(device, launcher->buffers[buffer], offset, data,
                                               size, error))
                : PD_OK;
}

pd_status pd_download_words(pd_launcher *launcher, int buffer, size_t count, pd_words *words,
                            pd_error *error) {
    PD_ALLOCATED(PD_RESERVE(words, count), error);
    PD_TRY(pd_download(launcher, buffer, 0, words->items + words->count, count * sizeof(int32_t),
                       error));
    words->count += count;
    return PD_OK;
}

pd_status pd_launch(pd_launcher *launcher, pd_kernel kernel, size_t count, size_t items,
                    size_t per_group, pd_error *error) {
    pd_device *device = launcher->device;
    size_t groups = FLINT_MAX(1, FLINT_MIN(launcher->groups, (items + per_group - 1) / per_group));
    launcher->arguments[PD_ARG_GROUPS] = (int64_t)groups;
    launcher->arguments[PD_ARG_COUNT] = (int64_t)count;
    /* A kernel without a dictionary takes one word, and has no variant for global memory. */
    bool is_local = launcher->local_bytes <= FLINT_MAX(sizeof(int64_t), device->facts.local_bytes);
    launcher->arguments[PD_ARG_ROOM] = is_local ? 0 : (int64_t)(launcher->local_bytes / 8);
    if (!is_local && device->admit_global)
        PD_TRY(watched(device, device->admit_global(device, error)));
    if (!is_local)
        PD_TRY(pd_reserve(launcher, PD_KERNEL_BUFFERS, groups * launcher->local_bytes, error));
    PD_TRY(pd_upload(launcher, 0, launcher->arguments, sizeof launcher->arguments, error));
    PD_TRY(pd_upload(launcher, PD_KERNEL_BUFFERS - 1, launcher->counters, sizeof launcher->counters,
                     error));

    double start = pd_seconds();
    PD_TRY(watched(device,
                   device->launch(device, kernel, groups, launcher->buffers,
                                  is_local ? launcher->local_bytes : 0,
                                  is_local ? NULL : launcher->buffers[PD_KERNEL_BUFFERS], error)));
    device->usage.seconds += pd_seconds() - start;
    device->usage.launches++;
    return pd_download(launcher, PD_KERNEL_BUFFERS - 1, 0, launcher->counters,
                       sizeof launcher->counters, error);
}
