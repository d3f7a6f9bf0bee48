/* The host's side of CheckUniq: the known cells on a device, in the order of their discovery. */
#pragma once

#include "backends/device/launcher.h"

typedef struct {
    pd_launcher *launcher;
    size_t key_words, count, room, slots;
} pd_cell_table;

pd_status pd_cell_table_init(pd_arena *arena, pd_device *device, size_t threads, size_t key_words,
                             pd_cell_table *table, pd_error *error);
/* Adds the keys that are new. The table starts with no room, and grows or fails; it never drops
 * one. */
pd_status pd_cell_table_add(pd_cell_table *table, const pd_words *keys, pd_error *error);
/* The same for keys that a kernel has left in the buffer of candidates. */
pd_status pd_cell_table_take(pd_cell_table *table, size_t count, pd_error *error);
pd_status pd_cell_table_read(pd_cell_table *table, size_t first, size_t count, pd_words *keys,
                             pd_error *error);
