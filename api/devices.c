/* The command `devices`. */
#include "api/call.h"

static pd_status report_devices(pd_call *call) {
    json_t *devices = pd_set(call, "devices", json_array());
    json_t *unavailable = pd_set(call, "unavailable", json_array());
    for (int backend = PD_CPU; backend <= PD_CUDA; backend++) {
        pd_device_list *list;
        const char *name = pd_backend_name(backend);
        if (pd_list_devices(&call->hardware.devices, backend, &list, call->error) != PD_OK) {
            pd_append(call, unavailable,
                      json_pack("{ss so}", "backend", name, "reason",
                                pd_json_text(call->error->message)));
            continue;
        }
        for (size_t k = 0; k < list->count; k++) {
            const pd_device_facts *facts = list->items + k;
            pd_append(call, devices,
                      json_pack("{ss si so so sb sb si}", "backend", name, "index", (int)k, "name",
                                pd_json_text(facts->name), "driver", pd_json_text(facts->driver),
                                "gpu", facts->is_gpu, "integrated", facts->is_integrated, "units",
                                backend == PD_CPU ? call->runner->threads : facts->units));
        }
    }
    return PD_OK;
}

pd_status pd_devices(pd_value **result, pd_error *error) {
    return pd_perform("devices", report_devices, NULL, NULL, result, error);
}
