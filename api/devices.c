#include "api/devices.h"

#include "backends/device/self_test.h"
#include "cuda/backend.h"
#include "opencl/backend.h"

#include <dlfcn.h>
#include <unistd.h>

static const pd_driver *const drivers[PD_CUDA + 1] = {
    [PD_CPU] = &pd_host_driver,
#ifdef PD_WITH_OPENCL
    [PD_OPENCL] = &pd_opencl_driver,
#endif
#ifdef PD_WITH_CUDA
    [PD_CUDA] = &pd_cuda_driver,
#endif
};

static pd_status list_devices(pd_call *call, int backend, pd_device_list **list) {
    *list = PD_NEW_ARRAY(call->arena, pd_device_list);
    PD_ARENA_OK(call->arena, call->error);
    if (!drivers[backend])
        return PD_FAIL(call->error, PD_FAILED, "this polydeg was built without %s",
                       backend == PD_CUDA ? "the CUDA toolkit" : "the OpenCL headers");
    return drivers[backend]->list(*list, call->error);
}

static pd_status add_device(pd_call *call, int backend, int index, pd_fleet *fleet) {
    pd_device **device = fleet->devices + fleet->count;
    PD_TRY(drivers[backend]->open(call->arena, index, call->options->arith,
                                  (int)call->options->device_lanes, device, call->error));
    if (backend != PD_CPU)
        PD_TRY(pd_self_test(*device, call->error));
    fleet->count++;
    return PD_OK;
}

static pd_status parse_indices(pd_call *call, const pd_device_list *list, pd_words *indices) {
    const char *text = call->options->devices;
    size_t first_gpu = 0;
    while (first_gpu < list->count && !list->items[first_gpu].is_gpu)
        first_gpu++;
    if (!text)
        return PD_PUSH(indices, (int32_t)(first_gpu < list->count ? first_gpu : 0))
                   ? PD_OK
                   : PD_NO_MEMORY(call->error);
    for (char *end = NULL; !end || *end; text = end + 1) {
        long index = strtol(text, &end, 10);
        if (*text < '0' || *text > '9' || (*end && *end != ','))
            return PD_FAIL(call->error, PD_BAD_INPUT,
                           "`--device` needs numbers such as 0,1, not `%s`",
                           call->options->devices);
        for (size_t k = 0; k < indices->count; k++)
            if (indices->items[k] == index)
                return PD_FAIL(call->error, PD_BAD_INPUT, "`--device` names device %ld twice",
                               index);
        if (index >= (long)list->count)
            return PD_FAIL(call->error, PD_FAILED,
                           "it has no device %ld; `polydeg devices` lists them", index);
        PD_ALLOCATED(PD_PUSH(indices, (int32_t)index), call->error);
    }
    return PD_OK;
}

static pd_status open_named(pd_call *call, int backend, pd_fleet *fleet) {
    pd_device_list *list;
    pd_words *indices = PD_NEW_ARRAY(call->arena, pd_words);
    PD_TRY(list_devices(call, backend, &list));
    PD_TRY(parse_indices(call, list, indices));
    int count = backend == PD_CPU ? call->scheduler.runner.threads : (int)indices->count;
    *fleet = (pd_fleet){PD_NEW(call->arena, pd_device *, count), 0, call->options->device_threads};
    PD_ARENA_OK(call->arena, call->error);
    for (int k = 0; k < count; k++)
        PD_TRY(add_device(call, backend, backend == PD_CPU ? 0 : indices->items[k], fleet));
    return PD_OK;
}

pd_status pd_open_fleet(pd_call *call, int backend, pd_fleet *fleet) {
    pd_status status = open_named(call, backend, fleet);
    if (status == PD_FAILED)
        pd_describe(call->error, "the %s backend cannot run: %s",
                    pd_choice_name(call->arena, "backend", backend), call->error->message);
    return status;
}

pd_status pd_named_backend(pd_call *call, int *backend) {
    *backend = call->options->backend == PD_BACKEND_AUTO ? PD_CPU : call->options->backend;
    if (*backend == PD_CPU && call->options->devices && strcmp(call->options->devices, "0") != 0)
        return PD_FAIL(call->error, PD_BAD_INPUT,
                       "`--device` needs `--backend opencl` or `--backend cuda`");
    return PD_OK;
}

bool pd_may_have_gpu(void) {
    static const char *const nodes[] = {"/dev/nvidiactl", "/dev/kfd", "/dev/dri/renderD128",
                                        "/dev/dxg"};
    for (size_t k = 0; k < PD_COUNT(nodes); k++)
        if (access(nodes[k], F_OK) == 0)
            return true;
    return drivers[PD_CUDA] && dlopen("libcuda.so.1", RTLD_LAZY | RTLD_LOCAL);
}

void pd_open_gpus(pd_call *call, int *backend, pd_fleet *fleet) {
    for (int candidate = PD_CUDA; candidate > PD_CPU && !fleet->count; candidate--) {
        pd_device_list *list;
        if (list_devices(call, candidate, &list) != PD_OK)
            continue;
        *fleet = (pd_fleet){PD_NEW(call->arena, pd_device *, list->count), 0,
                            call->options->device_threads};
        for (size_t index = 0; fleet->devices && index < list->count; index++)
            if (list->items[index].is_gpu &&
                add_device(call, candidate, (int)index, fleet) != PD_OK)
                pd_tell(&call->scheduler.notes, "%s; going on without it", call->error->message);
        *backend = fleet->count ? candidate : *backend;
    }
}

void pd_report_fleet(pd_call *call, int backend, pd_fleet fleet) {
    pd_bytes names = {0};
    pd_device_list *processors;
    for (int k = 0; backend != PD_CPU && k < fleet.count; k++)
        pd_print(&names, "%s%s", k ? ", " : "", fleet.devices[k]->facts.name);
    if (backend == PD_CPU && list_devices(call, PD_CPU, &processors) == PD_OK)
        pd_print(&names, "%s", processors->items->name);
    pd_set(call, "backend", json_string(pd_choice_name(call->arena, "backend", backend)));
    pd_set(call, "device", pd_json_bytes(&names));
}

static pd_status report_devices(pd_call *call) {
    json_t *devices = pd_set(call, "devices", json_array()),
           *unavailable = pd_set(call, "unavailable", json_array());
    for (int backend = PD_CPU; backend <= PD_CUDA; backend++) {
        pd_device_list *list;
        const char *name = pd_choice_name(call->arena, "backend", backend);
        if (list_devices(call, backend, &list) != PD_OK) {
            pd_append(call, unavailable,
                      json_pack("{ss so}", "backend", name, "reason",
                                pd_json_text(call->error->message)));
            continue;
        }
        for (size_t k = 0; k < list->count; k++) {
            const pd_device_facts *facts = list->items + k;
            pd_append(call, devices,
                      json_pack("{ss si so so sb si}", "backend", name, "index", (int)k, "name",
                                pd_json_text(facts->name), "driver", pd_json_text(facts->driver),
                                "gpu", facts->is_gpu, "units",
                                backend == PD_CPU ? call->scheduler.runner.threads : facts->units));
        }
    }
    return PD_OK;
}

pd_status pd_devices(pd_value **result, pd_error *error) {
    return pd_perform(report_devices, NULL, NULL, result, error);
}
