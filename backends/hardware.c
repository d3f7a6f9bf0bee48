/* The walk on the CPU, on devices, or on both. */
#include "backends/hardware.h"

#include "backends/device/walk.h"
#include "core/triangulation/estimate.h"

typedef struct {
    const pd_configuration *configuration;
    pd_cpu_tuning tuning;
    pd_fleet fleet; /* the first workers; any others use the CPU */
    bool recording;
    bool needs_a_device; /* the backend was named */
    atomic_int devices_left;
} walk_plan;

static pd_status create_worker(void *context, int index, pd_arena *arena, pd_worker **worker,
                               pd_error *error) {
    walk_plan *plan = context;
    PD_TRY(pd_create_cpu_walker(arena, plan->configuration, plan->tuning, plan->recording, worker,
                                error));
    if (index >= plan->fleet.count)
        return PD_OK;

    pd_device_walk walk = {plan->fleet.devices[index],
                           plan->fleet.threads,
                           plan->configuration,
                           plan->recording,
                           *worker,
                           plan->needs_a_device ? &plan->devices_left : NULL};
    return pd_create_device_walker(arena, &walk, worker, error);
}

static double guess_cells(void *context) {
    const walk_plan *plan = context;
    return pd_guess_cells(plan->configuration);
}

static pd_status plan_walk(pd_backend *backend, pd_arena *arena,
                           const pd_configuration *configuration, bool recording, pd_search *search,
                           pd_error *error) {
    const pd_hardware *self = (pd_hardware *)backend;
    walk_plan *plan = PD_NEW(arena, walk_plan, 1);
    PD_ARENA_OK(arena, error);
    *plan =
        (walk_plan){.configuration = configuration, .tuning = self->tuning, .recording = recording};
    *search = (pd_search){.unit = "cells",
                          .job_width = configuration->root.size,

                          .context = plan,
                          .create_worker = create_worker,
                          .guess = guess_cells};
    plan->tuning.may_narrow |= plan->tuning.vectors == PD_VECTORS_AUTO;
    return pd_choose_vectors(&plan->tuning.vectors, error);
}

static pd_status open_devices(pd_backend *backend, bool for_graph, pd_error *error) {
    pd_hardware *self = (pd_hardware *)backend;
    if (self->devices.fleet.count)
        return PD_OK;
    PD_TRY(pd_settle_backend(&self->devices, error));
    if (self->devices.backend == PD_CPU && !for_graph)
        return PD_OK;
    return pd_open_fleet(&self->devices, backend->runner->threads, error);
}

static pd_status run_walk(pd_backend *backend, pd_search *search, pd_tally *tally,
                          pd_error *error) {
    pd_devices_in_use *devices = &((pd_hardware *)backend)->devices;
    const pd_runner *runner = backend->runner;
    walk_plan *plan = search->context;
    search->workers = devices->fleet.count;
    /* A GPU keeps one thread busy, and the others walk beside it. A rank of a cluster may lose its
     * devices, and then ends. */
    if (devices->fleet.count && devices->fleet.devices[0]->facts.is_gpu && !runner->in_cluster)
        search->workers = FLINT_MAX(runner->threads, devices->fleet.count);
    plan->needs_a_device = devices->choice.backend != PD_BACKEND_AUTO && !runner->in_cluster;
    plan->devices_left = devices->fleet.count;

    /* A job that is still running after a while will pay for a GPU's start. A tiny one would not
     * even pay for the look. */
    if (devices->choice.backend == PD_BACKEND_AUTO && !runner->in_cluster &&
        pd_root_fits_device(plan->configuration)) {
        if (!devices->fleet.count) {
            search->pause_after = devices->choice.gpu_after;
            PD_TRY(runner->run(runner, search, tally, error));
            search->pause_after = 0;
            if (!tally->jobs.count || (search->step_limit && tally->steps >= search->step_limit))
                return PD_OK;
            if (pd_may_have_gpu(devices))
                pd_open_gpus(devices);
        }
        if (devices->fleet.count)
            search->workers = FLINT_MAX(runner->threads, devices->fleet.count + 1);
    }
    plan->fleet = devices->fleet;
    return runner->run(runner, search, tally, error);
}

static pd_status explore_graph(pd_backend *backend, const pd_configuration *configuration,
                               const pd_search *output, pd_tally *tally, pd_error *error) {
    const pd_hardware *self = (pd_hardware *)backend;
    return pd_explore_graph(backend->runner, self->devices.fleet, configuration, output, tally,
                            error);
}

pd_hardware pd_hardware_new(const pd_runner *runner, const pd_listener *notes, pd_cpu_tuning tuning,
                            pd_devices_in_use devices) {
    devices.backend = PD_CPU;
    return (pd_hardware){
        .backend = {runner, notes, plan_walk, open_devices, run_walk, explore_graph},
        .tuning = tuning,
        .devices = devices};
}
