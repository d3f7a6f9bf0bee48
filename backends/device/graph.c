/* The host's side of the graph method: seeds, batches of pivots, and the queue. */
#include "backends/device/graph.h"

#include "backends/device/cell_table.h"
#include "core/base/machine.h"
#include "core/search/pace.h"

typedef struct explorer explorer;

typedef struct {
    pd_worker worker;
    explorer *shared;
    pd_launcher *launcher;
    bool failed;
    uint64_t overflows;
    pd_words *neighbours, *volumes;
    /* For the cells that overflow on the device. */
    pd_dictionary exact;
    pd_ties ties;
    bool *marks;
    int32_t *cell, *key;
    fmpz *volume;
} pivoter;

struct explorer {
    const pd_configuration *configuration;
    size_t key_words;
    bool recording, on_host, is_shared; /* the last if there are several devices */
    pd_cell_table table;                /* on the first device */
    size_t first;                       /* the place there of the batch in hand */
    pd_words *batch;                    /* its keys, if the host or another device needs them */
    pivoter *pivoters, **working;
};

static void toggle(int32_t *key, int32_t label) {
    key[label / 32] = (int32_t)((uint32_t)key[label / 32] ^ 1U << label % 32);
}

static void unpack(const pivoter *self, const int32_t *key) {
    int count = 0;
    for (size_t word = 0; word < self->shared->key_words; word++)
        for (uint32_t bits = (uint32_t)key[word]; bits && count < self->exact.size;
             bits &= bits - 1)
            self->cell[count++] = 32 * (int32_t)word + __builtin_ctz(bits);
}

static pd_status pivot_on_host(pivoter *self, const int32_t *key, pd_error *error) {
    size_t words = self->shared->key_words;
    if (self->launcher->device->arith != PD_ARITH_EXACT)
        return PD_FAIL(error, PD_FAILED,
                       "floating point broke down on this input: a cell came out singular or too "
                       "large; use `--arith exact`");

    if (!pd_load_cell(self->shared->configuration, self->cell, self->marks, &self->exact))
        return PD_FAIL(error, PD_FAILED, "%s: found points that are not a cell",
                       self->launcher->device->facts.name);
    fmpz_set(self->volume, self->exact.determinant);
    for (int column = 0; column < self->exact.size; column++) {
        int row = pd_entering_row(&self->exact, &self->ties, column);
        if (row == PD_NO_ROW)
            continue;
        memcpy(self->key, key, words * sizeof *key);
        toggle(self->key, self->exact.basis[column]);
        toggle(self->key, self->exact.outside[row]);
        PD_ALLOCATED(PD_APPEND(self->neighbours, self->key, words), error);
    }
    return PD_OK;
}

static size_t volume_words(const pivoter *self) {
    return self->launcher->device->arith == PD_ARITH_F32 ? 1 : 2;
}

static void read_volume(const pivoter *self, size_t index) {
    union {
        int64_t exact;
        double f64;
        float f32;
    } value = {0};
    if (!self->shared->on_host)
        memcpy(&value, self->volumes->items + index * volume_words(self),
               volume_words(self) * sizeof(int32_t));

    int arith = self->launcher->device->arith;
    if (arith == PD_ARITH_EXACT)
        fmpz_set_si(self->volume, value.exact);
    else
        fmpz_set_d(self->volume, arith == PD_ARITH_F64 ? value.f64 : (double)value.f32);
}

/* The first device reads its own queue, and writes its own candidates, so no key passes through the
 * host. */
static pd_status launch_in_place(pivoter *self, size_t first, size_t count, size_t candidate_bytes,
                                 pd_error *error) {
    pd_launcher *table = self->shared->table.launcher, *own = self->launcher;
    PD_TRY(pd_reserve(table, PD_TABLE_CANDIDATES, candidate_bytes, error));
    void *keys = own->buffers[PD_GRAPH_KEYS], *new_keys = own->buffers[PD_GRAPH_NEW_KEYS];
    own->buffers[PD_GRAPH_KEYS] = table->buffers[PD_TABLE_KNOWN];
    own->buffers[PD_GRAPH_NEW_KEYS] = table->buffers[PD_TABLE_CANDIDATES];
    own->arguments[PD_ARG_BUDGET] = (int64_t)(self->shared->first + first);
    pd_status status = pd_launch(own, PD_KERNEL_pivot_cells, count, count, 1, error);
    own->buffers[PD_GRAPH_KEYS] = keys;
    own->buffers[PD_GRAPH_NEW_KEYS] = new_keys;
    PD_TRY(status);
    return pd_cell_table_take(&self->shared->table, own->counters[PD_COUNT_WRITTEN], error);
}

static pd_status launch(pivoter *self, size_t first, size_t count, pd_error *error) {
    pd_launcher *launcher = self->launcher;
    size_t words = self->shared->key_words,
           candidate_bytes = count * (size_t)self->exact.size * words * sizeof(int32_t);
    launcher->counters[PD_COUNT_WRITTEN] = 0;
    self->volumes->count = 0;
    PD_TRY(pd_reserve(launcher, PD_GRAPH_VOLUMES, count * sizeof(int64_t), error));
    if (self == self->shared->pivoters) {
        PD_TRY(launch_in_place(self, first, count, candidate_bytes, error));
    } else {
        PD_TRY(pd_upload(launcher, PD_GRAPH_KEYS, self->shared->batch->items + first * words,
                         count * words * sizeof(int32_t), error));
        PD_TRY(pd_reserve(launcher, PD_GRAPH_NEW_KEYS, candidate_bytes, error));
        PD_TRY(pd_launch(launcher, PD_KERNEL_pivot_cells, count, count, 1, error));
        PD_TRY(pd_download_words(launcher, PD_GRAPH_NEW_KEYS,
                                 launcher->counters[PD_COUNT_WRITTEN] * words, self->neighbours,
                                 error));
    }
    return pd_download_words(launcher, PD_GRAPH_VOLUMES, count * volume_words(self), self->volumes,
                             error);
}

static size_t count_overflows(const pivoter *self, size_t count) {
    size_t overflows = 0;
    for (size_t k = 0; k < count; k++) {
        read_volume(self, k);
        overflows += fmpz_is_zero(self->volume) != 0;
    }
    return overflows;
}

/* Candidates that come twice do no harm, so a launch can be repeated with wider entries. */
static pd_status launch_until_it_fits(pivoter *self, size_t first, size_t count, size_t *overflows,
                                      pd_error *error) {
    for (;;) {
        PD_TRY(launch(self, first, count, error));
        *overflows = count_overflows(self, count);
        self->overflows += *overflows;
        if (!pd_should_widen(self->launcher, self->overflows,
                             self->launcher->device->usage.cells + count))
            break;
        PD_TRY(pd_upload_root(self->launcher, self->shared->configuration, true, error));
    }
    self->launcher->device->usage.cells += count - *overflows;
    return PD_OK;
}

static pd_status pivot_range(pivoter *self, size_t first, size_t count, pd_outcome *outcome,
                             pd_error *error) {
    explorer *shared = self->shared;
    size_t overflows = count;
    if (!shared->on_host)
        PD_TRY(launch_until_it_fits(self, first, count, &overflows, error));
    if (!shared->is_shared && (overflows || shared->recording))
        PD_TRY(
            pd_cell_table_read(&shared->table, shared->first + first, count, shared->batch, error));

    for (size_t k = 0; k < count; k++) {
        read_volume(self, k);
        bool overflowed = fmpz_is_zero(self->volume);
        const int32_t *keys =
            overflowed || shared->recording
                ? shared->batch->items + (shared->is_shared * first + k) * shared->key_words
                : NULL;
        if (overflowed || self->shared->recording)
            unpack(self, keys);
        if (overflowed)
            PD_TRY(pivot_on_host(self, keys, error));
        outcome->tally.host_cells += overflowed;
        pd_add_constant(&outcome->tally.sum, self->volume);
        PD_ALLOCATED(!self->shared->recording ||
                         pd_outcome_record(outcome, self->cell, self->exact.size, self->volume),
                     error);
    }

    outcome->tally.cells += count;
    outcome->tally.steps += count;
    return PD_OK;
}

static pd_status run(pd_worker *worker, uint64_t budget, pd_outcome *outcome, pd_error *error) {
    pivoter *self = (pivoter *)worker;
    /* A lone device takes the whole batch in one launch. */
    budget = self->shared->is_shared ? FLINT_MAX(budget, 64 * self->launcher->groups) : UINT64_MAX;
    size_t known = self->neighbours->count;
    pd_status status = PD_OK;
    for (int32_t range[2]; status == PD_OK && pd_next_job(outcome, budget, 2, range);) {
        size_t count = FLINT_MIN((size_t)(range[1] - range[0]), budget);
        status = pivot_range(self, (size_t)range[0], count, outcome, error);
        if (status == PD_OK &&
            !pd_push_range(&outcome->tally.jobs, range[0] + (int32_t)count, range[1]))
            status = PD_NO_MEMORY(error);
    }

    self->failed = status != PD_OK;
    self->launcher->device->has_failed |= self->failed;
    if (self->failed)
        self->neighbours->count = known;
    return status;
}

static pd_status create_worker(void *context, int index, pd_arena *arena, pd_worker **worker,
                               pd_error *error) {
    (void)arena, (void)error;
    *worker = &((explorer *)context)->working[index]->worker;
    return PD_OK;
}

static pd_status prepare(pd_arena *arena, explorer *shared, pd_fleet fleet, int index,
                         pd_error *error) {
    const pd_configuration *configuration = shared->configuration;
    pivoter *self = shared->pivoters + index;
    *self = (pivoter){.worker = {.run = run, .expendable = index > 0},
                      .shared = shared,
                      .neighbours = PD_NEW_ARRAY(arena, pd_words),
                      .volumes = PD_NEW_ARRAY(arena, pd_words),
                      .marks = PD_NEW(arena, bool, configuration->labels.count),
                      .cell = PD_NEW(arena, int32_t, configuration->root.size),
                      .key = PD_NEW(arena, int32_t, shared->key_words),
                      .volume = pd_arena_integers(arena, 1)};
    pd_dictionary_init(arena, &self->exact, configuration->root.size, configuration->root.rows);
    pd_ties_init(arena, &self->ties, &configuration->labels, configuration->root.size);
    PD_TRY(pd_launcher_new(arena, fleet.devices[index], fleet.threads, &self->launcher, error));
    return pd_upload_root(self->launcher, configuration, false, error);
}

static pd_status plant_seeds(pivoter *self, pd_error *error) {
    const pd_configuration *configuration = self->shared->configuration;
    size_t words = self->shared->key_words;
    size_t seeds = FLINT_MIN(256, (size_t)configuration->labels.count);
    for (int k = 0; k < configuration->root.size; k++)
        toggle(self->key, configuration->root.basis[k]);
    PD_ALLOCATED(PD_APPEND(self->neighbours, self->key, words), error);
    if (self->shared->on_host)
        return PD_OK;
    PD_TRY(pd_reserve(self->launcher, PD_GRAPH_NEW_KEYS, seeds * words * sizeof(int32_t), error));
    PD_TRY(pd_upload_root(self->launcher, configuration, true,
                          error)); /* seeds are too few to need narrow entries */
    PD_TRY(pd_launch(self->launcher, PD_KERNEL_extend_seeds, seeds, seeds, 1, error));
    PD_TRY(pd_upload_root(self->launcher, configuration, false, error));
    return pd_download_words(self->launcher, PD_GRAPH_NEW_KEYS,
                             self->launcher->counters[PD_COUNT_WRITTEN] * words, self->neighbours,
                             error);
}

static pd_status explore(pd_arena *arena, const pd_runner *runner, pd_fleet fleet,
                         const pd_configuration *configuration, const pd_search *output,
                         pd_tally *tally, pd_error *error) {
    enum { BATCH_BYTES = 32 << 20 }; /* of neighbours, at most */
    explorer *self = PD_NEW(arena, explorer, 1);
    PD_ARENA_OK(arena, error);
    *self = (explorer){.configuration = configuration,
                       .key_words = (size_t)PD_KEY_WORDS(configuration->labels.count),
                       .recording = output->encode != NULL,
                       .on_host = fleet.devices[0]->arith == PD_ARITH_EXACT &&
                                  !pd_root_fits_device(configuration),
                       .is_shared = fleet.count > 1,
                       .batch = PD_NEW_ARRAY(arena, pd_words),
                       .pivoters = PD_NEW(arena, pivoter, fleet.count),
                       .working = PD_NEW(arena, pivoter *, fleet.count)};
    pd_cell_table *table = &self->table;
    PD_TRY(
        pd_cell_table_init(arena, fleet.devices[0], fleet.threads, self->key_words, table, error));
    for (int index = 0; index < fleet.count; index++)
        PD_TRY(prepare(arena, self, fleet, index, error));
    PD_TRY(plant_seeds(self->pivoters, error));
    size_t most =
        1 + BATCH_BYTES / (self->key_words * sizeof(int32_t) * (size_t)configuration->root.size);
    pd_search search = {.unit = "cells",
                        .job_width = 2,
                        .context = self,
                        .create_worker = create_worker,
                        .sink = output->sink,
                        .encode = output->encode,
                        .commit = output->commit};
    /* A display's watchdog ends a launch of seconds, so a batch follows the measured speed. */
    const double batch_seconds = 0.1;
    pd_pace pace = {0};
    for (size_t done = 0;;) {
        search.workers = 0;
        for (pivoter *each = self->pivoters; each < self->pivoters + fleet.count; each++) {
            PD_TRY(pd_cell_table_add(table, each->neighbours, error));
            each->neighbours->count = 0;
            if (!each->failed)
                self->working[search.workers++] = each;
        }
        size_t paced =
            FLINT_MAX(self->pivoters->launcher->groups, pd_pace_budget(&pace, batch_seconds));
        size_t count = FLINT_MIN(FLINT_MIN(most, paced), table->count - done);
        if (!count)
            return PD_OK;
        PD_TRY(runner->check(runner, "cells", (double)done, 0, error));
        self->first = done;
        if (self->is_shared)
            PD_TRY(pd_cell_table_read(table, done, count, self->batch, error));
        PD_ALLOCATED(self->is_shared ? pd_push_range(&tally->jobs, 0, (int32_t)count)
                                     : PD_APPEND(&tally->jobs, ((int32_t[]){0, (int32_t)count}), 2),
                     error);
        double start = pd_seconds();
        PD_TRY(runner->run(runner, &search, tally, error));
        pd_pace_update(&pace, count, pd_seconds() - start);
        done += count;
    }
}

pd_status pd_explore_graph(const pd_runner *runner, pd_fleet fleet,
                           const pd_configuration *configuration, const pd_search *output,
                           pd_tally *tally, pd_error *error) {
    PD_RETURN_WITH_ARENA(arena,
                         explore(&arena, runner, fleet, configuration, output, tally, error));
}
