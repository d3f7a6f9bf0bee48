/* One call of the API: its memory, its scheduler, and the result that it builds. */
#pragma once

#include "api/commands.h"
#include "api/json.h"
#include "api/options.h"
#include "backends/scheduler/scheduler.h"
#include "core/base/output.h"
#include "core/io/convert.h"

typedef struct {
    pd_arena *arena; /* a result that could not be built marks it as failed too */
    const pd_problem *problem;
    const pd_options *options;
    pd_scheduler scheduler;
    const pd_runner *runner; /* the scheduler's */
    pd_hardware hardware;
    pd_claims files;
    json_t *result;
    pd_error *error;
} pd_call;

typedef pd_status pd_body(pd_call *call);

/* Runs the body of the named command, and hands over its result. */
pd_status pd_perform(const char *command, pd_body *body, const pd_problem *problem,
                     const pd_options *options, pd_value **result, pd_error *error);
/* The same for a command that needs a problem. */
pd_status pd_compute(const char *command, pd_body *body, const pd_problem *problem,
                     const pd_options *options, pd_value **result, pd_error *error);
/* Sets up a call without a result, in place. */
pd_status pd_begin_call(pd_call *call, pd_arena *arena, const pd_options *options, pd_error *error);

/* Opens a file that must differ from the inputs and the other outputs. */
pd_status pd_open_output(pd_call *call, const char *role, const char *path, pd_output **output);

/* These take over the value, which may be NULL after a failed allocation, and return it borrowed.
 */
json_t *pd_set(pd_call *call, const char *key, json_t *value);
json_t *pd_set_in(pd_call *call, json_t *object, const char *key, json_t *value);
json_t *pd_append(pd_call *call, json_t *list, json_t *value);

/* Whether it has opened any besides the CPU. */
static inline bool pd_has_devices(const pd_call *call) {
    return call->hardware.devices.backend != PD_CPU && call->hardware.devices.fleet.count;
}
/* Sets the keys that count what devices did. `backend` and `device` name those that had a part in
 * the result, which none had unless the way to it `is_by_devices`; or else the CPU. */
void pd_report_devices(pd_call *call, bool is_by_devices);
/* The time since the call began. */
void pd_set_seconds(pd_call *call);
/* The part of it that went into setting up, which ended at this time. */
void pd_set_setup_seconds(pd_call *call, double ended);
