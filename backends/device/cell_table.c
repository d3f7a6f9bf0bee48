/* Grows and fills the device's table of known cells. */
#include "backends/device/cell_table.h"

enum { MOST_IN_LAUNCH = 1 << 21 };

pd_status pd_cell_table_init(pd_arena *arena, pd_device *device, size_t threads, size_t key_words,
                             pd_cell_table *table, pd_error *error) {
    *table = (pd_cell_table){.key_words = key_words};
    PD_TRY(pd_launcher_new(arena, device, threads, &table->launcher, error));
    table->launcher->arguments[PD_ARG_KEY_WORDS] = (int64_t)key_words;
    return PD_OK;
}

pd_status pd_cell_table_read(pd_cell_table *table, size_t first, size_t count, pd_words *keys,
                             pd_error *error) {
    size_t key_bytes = table->key_words * sizeof(int32_t);
    keys->count = 0;
    PD_ALLOCATED(PD_RESERVE(keys, count * table->key_words), error);
    keys->count = count * table->key_words;
    return pd_download(table->launcher, PD_TABLE_KNOWN, first * key_bytes, keys->items,
                       count * key_bytes, error);
}

static pd_status grow(pd_cell_table *table, size_t needed, pd_words *copy, pd_error *error) {
    pd_launcher *launcher = table->launcher;
    size_t key_bytes = table->key_words * sizeof(int32_t);
    if (needed >= INT32_MAX)
        return PD_FAIL(
            error, PD_FAILED,
            "the table of `graph` cannot hold more than 2^31 cells; `--method walk` needs none");

    table->room = FLINT_MAX(
        needed, FLINT_MIN(FLINT_MIN(2 * needed, INT32_MAX),
                          launcher->device->facts.largest_buffer / FLINT_MAX(key_bytes, 6) - 1));
    table->slots = table->room / 2 * 3 + 2;
    PD_TRY(pd_cell_table_read(table, 0, table->count, copy, error));
    PD_TRY(pd_reserve(launcher, PD_TABLE_KNOWN, table->room * key_bytes, error));
    PD_TRY(pd_upload(launcher, PD_TABLE_KNOWN, copy->items, table->count * key_bytes, error));
    pd_array_clear(copy);
    PD_ALLOCATED(PD_RESERVE(copy, table->slots), error);
    memset(copy->items, 0xFF, table->slots * sizeof(int32_t));
    PD_TRY(pd_upload(launcher, PD_TABLE_SLOTS, copy->items, table->slots * sizeof(int32_t), error));
    launcher->arguments[PD_ARG_SLOTS] = (int64_t)table->slots;

    for (size_t first = 0; first < table->count; first += MOST_IN_LAUNCH) {
        size_t count = FLINT_MIN(MOST_IN_LAUNCH, table->count - first);
        launcher->arguments[PD_ARG_BUDGET] = (int64_t)first;
        PD_TRY(pd_launch(launcher, PD_KERNEL_rehash_cells, count, count,
                         (size_t)launcher->device->lanes, error));
    }
    return PD_OK;
}

pd_status pd_cell_table_take(pd_cell_table *table, size_t count, pd_error *error) {
    pd_launcher *launcher = table->launcher;
    /* On a CPU one group does best, since threads would fight over the same cache lines. */
    size_t per_group = launcher->device->lanes > 1 ? (size_t)launcher->device->lanes : INT32_MAX;
    if (!count)
        return PD_OK;
    pd_words copy = {0};
    pd_status status = table->count + count > table->room
                           ? grow(table, table->count + count, &copy, error)
                           : PD_OK;
    pd_array_clear(&copy);
    PD_TRY(status);

    PD_TRY(pd_reserve(launcher, PD_TABLE_WON, count * sizeof(int32_t), error));
    launcher->counters[PD_COUNT_WRITTEN] = (uint32_t)table->count;
    PD_TRY(pd_launch(launcher, PD_KERNEL_insert_cells, count, count, per_group, error));
    PD_TRY(pd_launch(launcher, PD_KERNEL_settle_cells, count, count, per_group, error));
    table->count = launcher->counters[PD_COUNT_WRITTEN];
    return PD_OK;
}

pd_status pd_cell_table_add(pd_cell_table *table, const pd_words *keys, pd_error *error) {
    size_t total = keys->count / table->key_words;
    for (size_t first = 0; first < total; first += MOST_IN_LAUNCH) {
        size_t count = FLINT_MIN(MOST_IN_LAUNCH, total - first);
        PD_TRY(pd_upload(table->launcher, PD_TABLE_CANDIDATES,
                         keys->items + first * table->key_words,
                         count * table->key_words * sizeof(int32_t), error));
        PD_TRY(pd_cell_table_take(table, count, error));
    }
    return PD_OK;
}
