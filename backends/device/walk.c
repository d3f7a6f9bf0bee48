/* Sends jobs to the walk kernel, and collects sums, cells and new jobs. */
#include "backends/device/walk.h"

typedef struct {
    pd_worker worker;
    pd_launcher *launcher;
    pd_worker *host;
    const pd_configuration *configuration;
    atomic_int *devices_left; /* optional: the last to fail then ends the run */
    uint64_t overflows;
    size_t size;
    bool recording, root_fits;
    pd_words *received, *flagged;
    int64_t *totals;
} device_walker;

static pd_status collect_cells(device_walker *self, pd_outcome *outcome, pd_error *error) {
    pd_launcher *launcher = self->launcher;
    size_t groups = (size_t)launcher->arguments[PD_ARG_GROUPS];
    PD_TRY(pd_download(launcher, PD_WALK_TOTALS, 0, self->totals, 2 * groups * sizeof(int64_t),
                       error));
    for (size_t group = 0; group < groups; group++) {
        outcome->tally.cells += (uint64_t)self->totals[2 * group];
        outcome->tally.steps += (uint64_t)self->totals[2 * group];
        fmpz *total = pd_term_of(&outcome->tally.sum, 0);
        fmpz_add_si(total, total, self->totals[2 * group + 1]);
    }

    self->received->count = 0;
    PD_TRY(pd_download_words(launcher, PD_WALK_RECORDS,
                             launcher->counters[PD_COUNT_RECORDED] * (self->size + 1),
                             self->received, error));
    for (size_t at = 0; at < self->received->count; at += self->size + 1)
        PD_ALLOCATED(pd_outcome_record(outcome, self->received->items + at, (int)self->size,
                                       &(fmpz){self->received->items[at + self->size]}),
                     error);
    return PD_OK;
}

static pd_status collect_jobs(device_walker *self, pd_words *jobs, pd_error *error) {
    size_t taken = FLINT_MIN(jobs->count, self->launcher->counters[PD_COUNT_TAKEN] * self->size);
    jobs->count -= taken;
    memmove(jobs->items, jobs->items + taken, jobs->count * sizeof(int32_t));
    self->received->count = 0;
    PD_TRY(pd_download_words(self->launcher, PD_WALK_NEW_JOBS,
                             self->launcher->counters[PD_COUNT_WRITTEN] * self->size,
                             self->received, error));

    for (size_t at = 0; at < self->received->count; at += self->size) {
        int32_t *job = self->received->items + at;
        pd_words *list = *job < 0 ? self->flagged : jobs;
        if (*job < 0)
            *job = ~*job;
        PD_ALLOCATED(PD_APPEND(list, job, self->size), error);
    }
    return PD_OK;
}

static size_t job_room(const device_walker *self) {
    return (PD_SPARE_MOVES + self->size + 1) * self->size * sizeof(int32_t);
}

static size_t frame_room(const device_walker *self) {
    size_t rows = (size_t)self->configuration->root.rows,
           bits = (size_t)self->launcher->arguments[PD_ARG_BITS];
    return (2 + PD_DEVICE_LEVELS * PD_FRAME_WORDS(self->size, rows, bits)) * sizeof(int64_t);
}

static pd_status set_root(device_walker *self, bool wide, pd_error *error) {
    PD_TRY(pd_upload_root(self->launcher, self->configuration, wide, error));
    pd_limit_groups(self->launcher, FLINT_MAX(job_room(self), frame_room(self)));
    self->worker.batch_size = FLINT_MAX(2, self->launcher->groups);
    return PD_OK;
}

static pd_status launch(device_walker *self, uint64_t budget, pd_outcome *outcome,
                        pd_error *error) {
    /* The upper bounds keep a launch far below a display's watchdog. */
    enum { LEAST_CELLS = 32, MOST_ON_GPU = 1 << 11, MOST_ON_CPU = 1 << 16 };
    pd_launcher *launcher = self->launcher;
    pd_words *jobs = &outcome->tally.jobs;
    size_t count = jobs->count / self->size;
    size_t groups = FLINT_MIN(count, launcher->groups);
    /* A CPU runs few groups at a time, and would run the others late. So there they share one
     * budget. */
    bool is_gpu = launcher->device->facts.is_gpu;
    size_t cells = FLINT_MAX(LEAST_CELLS, is_gpu ? FLINT_MIN(budget / groups, MOST_ON_GPU)
                                                 : FLINT_MIN(budget, MOST_ON_CPU));
    size_t patience = FLINT_MAX(LEAST_CELLS, cells / (is_gpu ? 16 : 128));
    size_t looks = (cells / patience + 1) * (is_gpu ? groups : 1);

    launcher->arguments[PD_ARG_BUDGET] = (int64_t)cells;
    launcher->arguments[PD_ARG_PATIENCE] = (int64_t)patience;
    launcher->arguments[PD_ARG_LOOKS] = (int64_t)looks;
    memset(launcher->counters, 0, sizeof launcher->counters);
    PD_TRY(pd_upload(launcher, PD_WALK_JOBS, jobs->items, jobs->count * sizeof(int32_t), error));
    PD_TRY(pd_reserve(launcher, PD_WALK_NEW_JOBS,
                      groups * job_room(self) + jobs->count * sizeof(int32_t), error));
    PD_TRY(pd_reserve(launcher, PD_WALK_TOTALS, groups * frame_room(self), error));
    PD_TRY(pd_reserve(launcher, PD_WALK_RECORDS,
                      self->recording * FLINT_MIN(groups * cells, (looks + 2 * groups) * patience) *
                          (self->size + 1) * sizeof(int32_t),
                      error));
    PD_TRY(pd_launch(launcher, PD_KERNEL_walk_subtrees, count, count, 1, error));
    PD_TRY(collect_cells(self, outcome, error));
    return collect_jobs(self, jobs, error);
}

static pd_status take_turn(device_walker *self, uint64_t budget, pd_outcome *outcome,
                           pd_error *error) {
    pd_tally *tally = &outcome->tally;
    self->flagged->count = 0;
    uint64_t before = tally->cells;
    if (self->root_fits)
        PD_TRY(launch(self, budget, outcome, error));
    self->launcher->device->usage.cells += tally->cells - before;
    self->overflows += self->flagged->count / self->size;
    if (pd_should_widen(self->launcher, self->overflows, self->launcher->device->usage.cells)) {
        PD_ALLOCATED(PD_APPEND(&tally->jobs, self->flagged->items, self->flagged->count), error);
        return set_root(self, true, error);
    }

    before = tally->cells;
    if (!self->root_fits)
        PD_TRY(self->host->run(self->host, budget, outcome, error));

    /* Each flagged cell must be passed, or the device would meet it again. */
    for (size_t at = 0, share = 1 + budget * self->size / (self->flagged->count + 1);
         at < self->flagged->count; at += self->size) {
        pd_words others = tally->jobs;
        tally->jobs = (pd_words){0};
        pd_status status = PD_APPEND(&tally->jobs, self->flagged->items + at, self->size)
                               ? self->host->run(self->host, tally->steps + share, outcome, error)
                               : PD_NO_MEMORY(error);
        if (status == PD_OK && !PD_APPEND(&others, tally->jobs.items, tally->jobs.count))
            status = PD_NO_MEMORY(error);
        pd_array_clear(&tally->jobs);
        tally->jobs = others;
        PD_TRY(status);
    }
    tally->host_cells += tally->cells - before;
    return PD_OK;
}

static pd_status note_failure(device_walker *self, pd_device *device, pd_status status) {
    if (status != PD_OK) {
        device->has_failed = true;
        self->worker.expendable =
            !self->devices_left || atomic_fetch_sub(self->devices_left, 1) > 1;
    }
    return status;
}

static pd_status run(pd_worker *worker, uint64_t budget, pd_outcome *outcome, pd_error *error) {
    device_walker *self = (device_walker *)worker;
    return note_failure(self, self->launcher->device, take_turn(self, budget, outcome, error));
}

static pd_status prepare(pd_arena *arena, device_walker *self, const pd_device_walk *walk,
                         pd_error *error) {
    PD_TRY(pd_launcher_new(arena, walk->device, walk->threads, &self->launcher, error));
    self->launcher->arguments[PD_ARG_RECORDING] = walk->recording;
    self->totals = PD_NEW(arena, int64_t, 2 * self->launcher->groups);
    PD_ARENA_OK(arena, error);
    return set_root(self, walk->starts_wide, error);
}

pd_status pd_create_device_walker(pd_arena *arena, const pd_device_walk *walk, pd_worker **worker,
                                  pd_error *error) {
    device_walker *self = PD_NEW(arena, device_walker, 1);
    PD_ARENA_OK(arena, error);
    *self = (device_walker){.worker = {.run = run},
                            .host = walk->host,
                            .configuration = walk->configuration,
                            .devices_left = walk->devices_left,
                            .size = (size_t)walk->configuration->root.size,
                            .recording = walk->recording,
                            .root_fits = pd_root_fits_device(walk->configuration),
                            .received = PD_NEW_ARRAY(arena, pd_words),
                            .flagged = PD_NEW_ARRAY(arena, pd_words)};
    *worker = &self->worker;
    return note_failure(self, walk->device, prepare(arena, self, walk, error));
}
