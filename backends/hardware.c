/* The walk on the CPU, on devices, or on both. */
#include "backends/hardware.h"

#include "backends/device/walk.h"
#include "core/base/machine.h"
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
    if (index >= plan->fleet.count || plan->fleet.devices[index]->has_failed)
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

static bool has_work_left(const pd_search *search, const pd_tally *tally) {
    return tally->jobs.count && !(search->step_limit && tally->steps >= search->step_limit);
}

/* A run that has lasted a while will pay for a GPU's start. That goes by the run's clock, since in
 * a race the walk may have had little of the time. But any walk first has a moment on the CPU, as
 * a tiny one would not even pay for the look. */
static pd_status await_gpus(pd_backend *backend, pd_search *search, pd_tally *tally,
                            bool *have_joined, pd_error *error) {
    const double moment = 0.02;       /* as a part of the wait */
    const double time_to_fill = 0.25; /* seconds: the first launches only multiply the jobs */
    pd_hardware *self = (pd_hardware *)backend;
    pd_devices_in_use *devices = &self->devices;
    const pd_runner *runner = backend->runner;
    walk_plan *plan = search->context;
    *have_joined = false;
    if (devices->choice.backend != PD_BACKEND_AUTO || runner->in_cluster ||
        !pd_root_fits_device(plan->configuration))
        return PD_OK;

    pd_search on_cpu = *search;
    on_cpu.pause_after = moment * devices->choice.gpu_after;
    on_cpu.pause_not_before = self->started + devices->choice.gpu_after;
    PD_TRY(runner->run(runner, &on_cpu, tally, error));
    if (!has_work_left(search, tally))
        return PD_OK;
    if (!self->has_looked_for_gpus)
        pd_open_gpus(devices);
    self->has_looked_for_gpus = true;
    if (!devices->fleet.count)
        return PD_OK;

    *have_joined = true;
    plan->fleet = devices->fleet;
    search->workers = FLINT_MAX(runner->threads, devices->fleet.count + 1);
    search->shortest_run = time_to_fill;
    return PD_OK;
}

static pd_status run_on_named_devices(pd_backend *backend, pd_search *search, pd_tally *tally,
                                      pd_error *error) {
    const pd_runner *runner = backend->runner;
    walk_plan *plan = search->context;
    plan->fleet = ((pd_hardware *)backend)->devices.fleet;
    plan->devices_left = search->workers = plan->fleet.count;
    plan->needs_a_device = !runner->in_cluster; /* a rank may lose its devices, and then ends */
    if (runner->in_cluster || !plan->fleet.devices[0]->facts.is_gpu ||
        runner->threads <= plan->fleet.count)
        return runner->run(runner, search, tally, error);

    /* A GPU keeps one thread busy, and the others walk beside it. It has the first jobs to itself,
     * or they could end a short walk before it has begun. */
    pd_search first_jobs = *search;
    first_jobs.step_limit = tally->steps + 1;
    PD_TRY(runner->run(runner, &first_jobs, tally, error));
    search->workers = runner->threads;
    return has_work_left(search, tally) ? runner->run(runner, search, tally, error) : PD_OK;
}

static pd_status run_walk(pd_backend *backend, pd_search *search, pd_tally *tally,
                          pd_error *error) {
    const pd_devices_in_use *devices = &((pd_hardware *)backend)->devices;
    if (devices->choice.backend != PD_BACKEND_AUTO && devices->fleet.count)
        return run_on_named_devices(backend, search, tally, error);
    /* A rank other than 0 gets its jobs only within the run. */
    const pd_runner *runner = backend->runner;
    return runner->in_cluster || has_work_left(search, tally)
               ? runner->run(runner, search, tally, error)
               : PD_OK;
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
        .backend = {runner, notes, plan_walk, open_devices, await_gpus, run_walk, explore_graph},
        .tuning = tuning,
        .devices = devices,
        .started = pd_seconds()};
}
