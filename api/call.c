/* What every command does before and after its own work. */
#include "api/call.h"

#include "backends/cluster/cluster.h"
#include "core/base/machine.h"
#include "core/store/run_files.h"
#include "cuda/backend.h"
#include "opencl/backend.h"

static const pd_driver *const drivers[PD_CUDA + 1] = {
    [PD_CPU] = &pd_host_driver,
#ifdef PD_WITH_OPENCL
    [PD_OPENCL] = &pd_opencl_driver,
#endif
#ifdef PD_WITH_CUDA
    [PD_CUDA] = &pd_cuda_driver,
#endif
};

/* Of the version, and of the options that shape the jobs and the files of a shared search. */
static uint64_t fingerprint_of(const pd_options *options) {
    const uint64_t shape[] = {options->seed, options->cells != NULL, options->certificate != NULL,
                              pd_names_compact_file(options->certificate), options->verify};
    const char *method = options->method ? options->method : "";
    uint64_t hash = pd_hash(0, PD_VERSION, sizeof PD_VERSION);
    hash = pd_hash(hash, method, strlen(method));
    return pd_hash(hash, shape, sizeof shape);
}

static void release_pool(void *pool) {
    pd_pool_release(*(pd_device_pool **)pool);
}

/* Without options, the call has one of its own. NULL without memory. */
static pd_device_pool *pool_for(pd_arena *arena, const pd_options *options) {
    if (options->pool)
        return options->pool;
    pd_device_pool **own = PD_OWNED(arena, pd_device_pool *, 1, release_pool);
    return own ? *own = pd_pool_new() : NULL;
}

pd_status pd_begin_call(pd_call *call, pd_arena *arena, const pd_options *options,
                        pd_error *error) {
    *call = (pd_call){.arena = arena, .options = options, .error = error};
    pd_device_pool *pool = pool_for(arena, options);
    PD_ALLOCATED(pool, error);

    pd_scheduler *scheduler = &call->scheduler;
    *scheduler = pd_scheduler_new(options->threads ? (int)options->threads : pd_pool_cores(pool));
    scheduler->time_limit = options->time_limit;
    scheduler->progress = options->progress;
    scheduler->progress_context = options->progress_context;
    scheduler->notes = options->reading.notes;
    if (options->cluster)
        pd_join_cluster(scheduler, options->cluster, fingerprint_of(options));
    call->runner = &scheduler->runner;

    pd_devices_in_use devices = {.arena = arena,
                                 .pool = pool,
                                 .notes = &scheduler->notes,
                                 .drivers = drivers,
                                 .choice = options->devices};
    call->hardware = pd_hardware_new(call->runner, &scheduler->notes, options->tuning, devices);
    return PD_OK;
}

/* The primes that stand for them must not get into any answer, nor into a proof. */
static pd_status refuse_symbols(const char *command, const pd_call *call) {
    const pd_options *options = call->options;
    const char *option = options->verify           ? " --verify"
                         : options->certificate    ? " --certificate"
                         : options->tolerance >= 0 ? " --tolerance"
                                                   : "";
    if ((pd_command_named(command)->traits & PD_TAKES_SYMBOLS) && !*option)
        return PD_OK;
    return PD_FAIL(call->error, PD_BAD_INPUT,
                   "%s: `%s%s` needs a value for each parameter, as in `--parameters k=3/4`",
                   call->problem->name, command, option);
}

static pd_status run_body(const char *command, pd_body *body, pd_call *call) {
    PD_ALLOCATED(call->result, call->error);
    PD_TRY(pd_check_options(call->options, command, call->error));
    if (call->options->skip)
        return PD_FAIL(call->error, PD_BAD_INPUT, "`--skip` needs `--each`");

    const pd_problem *problem = call->problem;
    if (problem && problem->system.symbols.count)
        PD_TRY(refuse_symbols(command, call));
    if (problem) {
        PD_TRY(pd_claim_input(&call->files, "input", problem->name, problem->file, call->error));
        PD_TRY(
            pd_claim_input(&call->files, "right sides", "--rhs", problem->rhs_file, call->error));
    }
    if (problem && problem->format) {
        pd_bytes account = {0};
        pd_print_account(&account, problem, pd_command_named(command)->purpose);
        pd_set(call, "read_as", pd_json_bytes(&account));
    }
    return body(call);
}

pd_status pd_perform(const char *command, pd_body *body, const pd_problem *problem,
                     const pd_options *options, pd_value **result, pd_error *error) {
    pd_arena arena = {0};
    pd_error unwanted;
    pd_call call;
    pd_status status =
        pd_begin_call(&call, &arena, pd_options_or_defaults(options), error ? error : &unwanted);
    call.problem = problem;
    call.result = json_object();

    if (status == PD_OK)
        status = run_body(command, body, &call);
    if (arena.failed)
        status = PD_NO_MEMORY(error);
    pd_array_clear(&call.files);
    pd_arena_clear(&arena);

    if (status == PD_BAD_INPUT || status == PD_FAILED || call.runner->is_helper ||
        !json_object_size(call.result)) {
        json_decref(call.result);
        call.result = NULL;
    }
    *result = (pd_value *)call.result;
    return status;
}

pd_status pd_compute(const char *command, pd_body *body, const pd_problem *problem,
                     const pd_options *options, pd_value **result, pd_error *error) {
    *result = NULL;
    if (!problem)
        return PD_FAIL(error, PD_BAD_INPUT, "no problem was given");
    return pd_perform(command, body, problem, options, result, error);
}

pd_status pd_open_output(pd_call *call, const char *role, const char *path, pd_output **output) {
    return pd_output_open(call->arena, &call->files, role, path, output, call->error);
}

json_t *pd_set_in(pd_call *call, json_t *object, const char *key, json_t *value) {
    bool stored = json_object_set_new(object, key, value) == 0;
    call->arena->failed |= !stored;
    return stored ? value : NULL;
}

json_t *pd_set(pd_call *call, const char *key, json_t *value) {
    return pd_set_in(call, call->result, key, value);
}

json_t *pd_append(pd_call *call, json_t *list, json_t *value) {
    bool stored = json_array_append_new(list, value) == 0;
    call->arena->failed |= !stored;
    return stored ? value : NULL;
}

void pd_set_seconds(pd_call *call) {
    pd_set(call, "seconds", json_real(pd_seconds() - call->scheduler.started));
}

void pd_set_setup_seconds(pd_call *call, double ended) {
    pd_set(call, "setup_seconds", json_real(ended - call->scheduler.started));
}

static void report_usage(pd_call *call, const pd_fleet *fleet) {
    pd_device_usage total = {0};
    for (int k = 0; k < fleet->count; k++) {
        const pd_device_usage *own = &fleet->devices[k]->usage;
        total.cells += own->cells;
        total.launches += own->launches;
        total.seconds += own->seconds;
        total.bytes += own->bytes;
    }
    pd_set(call, "device_cells", pd_json_count(total.cells));
    pd_set(call, "device_launches", pd_json_count(total.launches));
    pd_set(call, "device_seconds", json_real(total.seconds));
    pd_set(call, "device_bytes", pd_json_count(total.bytes));
}

void pd_report_devices(pd_call *call, bool is_by_devices) {
    const pd_devices_in_use *devices = &call->hardware.devices;
    pd_bytes names = {0};
    if (pd_has_devices(call))
        report_usage(call, &devices->fleet);
    for (int k = 0; is_by_devices && pd_has_devices(call) && k < devices->fleet.count; k++) {
        const pd_device *device = devices->fleet.devices[k];
        if (device->usage.cells || device->usage.pivots)
            pd_print(&names, "%s%s%s", names.count ? ", " : "", device->facts.name,
                     device->has_failed ? " (until it failed)" : "");
    }

    int backend = names.count ? devices->backend : PD_CPU;
    if (backend == PD_CPU) {
        const char *processor = pd_pool_processor_name(devices->pool);
        pd_put(&names, processor, strlen(processor));
    }
    pd_set(call, "backend", json_string(pd_backend_name(backend)));
    pd_set(call, "device", pd_json_bytes(&names));
}
