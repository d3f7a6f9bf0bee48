/* For each cell, how often it was announced by its parent, less how often it was listed. A cell
 * whose balance is 0 is forgotten. */
#pragma once

#include "verify/keys.h"
#include "verify/reader.h"

typedef struct {
    vf_shape shape;
    uint64_t salt; /* one table's order must not crowd another's slots */
    size_t count, slot_count;
    uint32_t *keys;
    int64_t *balances; /* 0 marks a free slot */
} vf_ledger;

bool vf_book(vf_verdict *verdict, vf_ledger *ledger, const uint32_t *key, int64_t amount);
/* Leaves `from` empty. */
bool vf_transfer(vf_verdict *verdict, vf_ledger *to, vf_ledger *from);
void vf_ledger_clear(vf_ledger *ledger);
