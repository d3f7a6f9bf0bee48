/* From the user's choice of backend and devices to open devices. */
#include "backends/device/fleet.h"

#include <unistd.h>

const char *pd_backend_name(int backend) {
    static const char *const names[] = {"auto", "cpu", "opencl", "cuda"};
    return names[backend];
}

pd_status pd_list_devices(const pd_devices_in_use *devices, int backend, pd_device_list **list,
                          pd_error *error) {
    *list = PD_NEW_ARRAY(devices->arena, pd_device_list);
    PD_ARENA_OK(devices->arena, error);
    if (!devices->drivers[backend])
        return PD_FAIL(error, PD_FAILED, "this polydeg was built without %s",
                       backend == PD_CUDA ? "the CUDA toolkit" : "the OpenCL headers");
    return pd_pool_list(devices->pool, devices->drivers[backend], *list, error);
}

static pd_status add_device(pd_devices_in_use *devices, int backend, int index, bool *is_busy,
                            pd_error *error) {
    pd_device **device = devices->fleet.devices + devices->fleet.count;
    pd_device_key key = {devices->drivers[backend], index, devices->choice.arith,
                         (int)devices->choice.lanes};
    if (backend == PD_CPU) /* which costs nothing to open, and needs no self-test */
        PD_TRY(key.driver->open(devices->arena, index, key.arith, key.lanes, device, error));
    else
        PD_TRY(pd_pool_borrow(devices->pool, devices->arena, key, devices->notes, device, is_busy,
                              error));
    if (devices->choice.local_bytes)
        (*device)->facts.local_bytes =
            FLINT_MIN((*device)->facts.local_bytes, devices->choice.local_bytes);
    devices->fleet.count++;
    return PD_OK;
}

/* A card of its own, then a GPU that shares the processor's memory, then anything else. */
static int merit_of(const pd_device_facts *facts) {
    return facts->is_gpu * (facts->is_integrated ? 1 : 2);
}

static bool is_among_best(const pd_device_list *list, size_t index) {
    for (size_t other = 0; other < list->count; other++)
        if (merit_of(list->items + other) > merit_of(list->items + index))
            return false;
    return true;
}

static pd_status parse_indices(const char *whole, const pd_device_list *list, pd_words *indices,
                               pd_error *error) {
    const char *text = whole;
    for (char *end = NULL; !end || *end; text = end + 1) {
        long index = strtol(text, &end, 10);
        if (*text < '0' || *text > '9' || (*end && *end != ','))
            return PD_FAIL(error, PD_BAD_INPUT, "`--device` needs numbers such as 0,1, not `%s`",
                           whole);
        for (size_t k = 0; k < indices->count; k++)
            if (indices->items[k] == index)
                return PD_FAIL(error, PD_BAD_INPUT, "`--device` names device %ld twice", index);
        if (index >= (long)list->count)
            return PD_FAIL(error, PD_FAILED, "it has no device %ld; `polydeg devices` lists them",
                           index);
        PD_ALLOCATED(PD_PUSH(indices, (int32_t)index), error);
    }
    return PD_OK;
}

static void begin_fleet(pd_devices_in_use *devices, size_t room) {
    devices->fleet = (pd_fleet){.devices = PD_NEW(devices->arena, pd_device *, room),
                                .threads = devices->choice.threads};
}

/* The first of the best that is not busy. */
static pd_status open_free_device(pd_devices_in_use *devices, const pd_device_list *list,
                                  pd_error *error) {
    pd_error failure = {""};
    bool is_busy = true;
    for (size_t index = 0; is_busy && index < list->count; index++) {
        if (!is_among_best(list, index))
            continue;
        if (*failure.message)
            pd_tell(devices->notes, "%s\n  Device %zu is tried instead.", failure.message, index);
        if (add_device(devices, devices->backend, (int)index, &is_busy, &failure) == PD_OK)
            return PD_OK;
    }
    return PD_FAIL(error, PD_FAILED, "%s", failure.message);
}

static pd_status open_chosen(pd_devices_in_use *devices, int threads, pd_error *error) {
    int backend = devices->backend;
    pd_device_list *list;
    pd_words *indices = PD_NEW_ARRAY(devices->arena, pd_words);
    PD_TRY(pd_list_devices(devices, backend, &list, error));
    if (devices->choice.indices)
        PD_TRY(parse_indices(devices->choice.indices, list, indices, error));

    int count = backend == PD_CPU ? threads : (int)indices->count;
    begin_fleet(devices, (size_t)FLINT_MAX(1, count));
    PD_ARENA_OK(devices->arena, error);
    bool is_busy;
    for (int k = 0; k < count; k++)
        PD_TRY(add_device(devices, backend, backend == PD_CPU ? 0 : indices->items[k], &is_busy,
                          error));
    return count ? PD_OK : open_free_device(devices, list, error);
}

pd_status pd_open_fleet(pd_devices_in_use *devices, int threads, pd_error *error) {
    pd_status status = open_chosen(devices, threads, error);
    if (status == PD_FAILED && error)
        pd_describe(error, "the %s backend cannot run: %s", pd_backend_name(devices->backend),
                    error->message);
    return status;
}

pd_status pd_settle_backend(pd_devices_in_use *devices, pd_error *error) {
    const pd_device_choice *choice = &devices->choice;
    devices->backend = choice->backend == PD_BACKEND_AUTO ? PD_CPU : choice->backend;
    if (devices->backend == PD_CPU && choice->indices && strcmp(choice->indices, "0") != 0)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "`--device` needs `--backend opencl` or `--backend cuda`");
    return PD_OK;
}

static bool is_installed(const pd_driver *driver) {
    return driver && driver->is_installed && driver->is_installed();
}

/* Cheap, and wrong only in saying yes. To ask OpenCL would load all of its drivers. */
static bool may_have_gpu(const pd_devices_in_use *devices) {
    static const char *const nodes[] = {"/dev/nvidiactl", "/dev/kfd", "/dev/dri/renderD128",
                                        "/dev/dxg"};
    for (size_t k = 0; k < PD_COUNT(nodes); k++)
        if (access(nodes[k], F_OK) == 0)
            return true;
    return is_installed(devices->drivers[PD_CUDA]);
}

static void go_on_without(const pd_devices_in_use *devices, const pd_error *error) {
    pd_tell(devices->notes, "%s\n  The run goes on without it; `--backend cpu` looks for no GPU.",
            error->message);
}

void pd_open_gpus(pd_devices_in_use *devices) {
    if (!may_have_gpu(devices))
        return;
    for (int backend = PD_CUDA; backend > PD_CPU && !devices->fleet.count; backend--) {
        pd_device_list *list;
        pd_error error;
        bool is_busy;
        if (pd_list_devices(devices, backend, &list, &error) != PD_OK) {
            if (is_installed(devices->drivers[backend]))
                go_on_without(devices, &error);
            continue;
        }

        begin_fleet(devices, list->count);
        for (size_t index = 0; devices->fleet.devices && index < list->count; index++)
            if (list->items[index].is_gpu && is_among_best(list, index) &&
                add_device(devices, backend, (int)index, &is_busy, &error) != PD_OK)
                go_on_without(devices, &error);
        if (devices->fleet.count)
            devices->backend = backend;
    }
}
