/* For each cell, how often it was announced by its parent, less how often it was listed. A cell
 * whose balance is 0 is forgotten. */
#pragma once

#include "verify/cells/keys.h"
#include "verify/reader.h"

typedef struct {
    vf_shape shape;
    uint64_t salt; /* one table's order must not crowd another's slots */
    size_t count, slot_count;
    uint32_t *keys;
    int64_t *amounts; /* 0 marks a free slot */
} vf_balances;

bool vf_add_balance(vf_verdict *verdict, vf_balances *balances, const uint32_t *key,
                    int64_t amount);
/* Leaves `from` empty. */
bool vf_transfer(vf_verdict *verdict, vf_balances *to, vf_balances *from);
void vf_balances_clear(vf_balances *balances);
