/* One CPU thread as a device, so that every method runs on the cpu backend too. */
#include "backends/device/device.h"
#include "backends/device/host_kernels.h"
#include "core/base/machine.h"

#include <stdio.h>

static pd_status allocate(pd_device *device, size_t size, void **memory, pd_error *error) {
    (void)device;
    *memory = malloc(size);
    return *memory ? PD_OK : PD_NO_MEMORY(error);
}

static void release(pd_device *device, void *memory) {
    (void)device;
    free(memory);
}

static pd_status write_memory(pd_device *device, void *memory, size_t offset, const void *data,
                              size_t size, pd_error *error) {
    (void)device, (void)error;
    memcpy((char *)memory + offset, data, size);
    return PD_OK;
}

static pd_status read_memory(pd_device *device, void *memory, size_t offset, void *data,
                             size_t size, pd_error *error) {
    return write_memory(device, data, 0, (char *)memory + offset, size, error);
}

static pd_status launch(pd_device *device, pd_kernel kernel, size_t groups, void *const *buffers,
                        size_t local_bytes, void *room, pd_error *error) {
    static pd_host_launch *const launches[] = {pd_host_launch_0, pd_host_launch_1,
                                               pd_host_launch_2};
    int64_t *local = malloc(local_bytes + 1);
    PD_ALLOCATED(local, error);
    launches[device->arith]((int)kernel, groups, buffers, room ? room : local);
    free(local);
    return PD_OK;
}

void pd_name_processor(char name[static PD_NAME_BYTES]) {
    (void)snprintf(name, PD_NAME_BYTES, "CPU");
    FILE *file = fopen("/proc/cpuinfo", "re");
    char line[256];
    while (file && fgets(line, sizeof line, file))
        if (sscanf(line, "model name : %127[^\n]", name) == 1)
            break;
    if (file)
        (void)fclose(file);
}

static pd_device_facts describe_processor(void) {
    pd_device_facts facts = {
        "", "host", false, false, 1, (size_t)1 << 30, (size_t)(pd_memory() / 3)};
    pd_name_processor(facts.name);
    return facts;
}

static pd_status list(pd_device_list *devices, pd_error *error) {
    return PD_PUSH(devices, describe_processor()) ? PD_OK : PD_NO_MEMORY(error);
}

static pd_status open_device(pd_arena *arena, int index, int arith, int lanes, pd_device **device,
                             pd_error *error) {
    (void)index, (void)lanes;
    *device = PD_NEW(arena, pd_device, 1);
    PD_ARENA_OK(arena, error);
    **device = (pd_device){describe_processor(), arith,       1,     allocate, release,
                           write_memory,         read_memory, launch};
    return PD_OK;
}

const pd_driver pd_host_driver = {"cpu", list, open_device};
