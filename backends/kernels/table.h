/* CheckUniq: an open-addressed table over whole keys.
 *
 * A slot names a known cell, or during a launch the candidate that has claimed it. So a comparison
 * reads only keys from earlier launches, and needs no lock and no ordering between groups. */

#define EMPTY_SLOT 0xFFFFFFFFU
#define CANDIDATE 0x80000000U

FUNCTION u32 first_slot(GLOBAL const u32 *key, GLOBAL const i64 *arguments) {
    u64 hash = 0;
    for (i64 part = 0; part < arguments[PD_ARG_KEY_WORDS]; part++) {
        hash = (hash ^ key[part]) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 29;
    }
    return (u32)((hash * 0xBF58476D1CE4E5B9U >> 32) * (u64)arguments[PD_ARG_SLOTS] >> 32);
}

FUNCTION u32 next_slot(u32 slot, GLOBAL const i64 *arguments) {
    return slot + 1 == arguments[PD_ARG_SLOTS] ? 0 : slot + 1;
}

KERNEL(insert_cells) {
    GLOBAL u32 *slots = (GLOBAL u32 *)BUFFER(PD_TABLE_SLOTS),
               *won = (GLOBAL u32 *)BUFFER(PD_TABLE_WON);
    GLOBAL const u32 *known = (GLOBAL const u32 *)BUFFER(PD_TABLE_KNOWN),
                     *candidates = (GLOBAL const u32 *)BUFFER(PD_TABLE_CANDIDATES);

    const i64 words = arguments[PD_ARG_KEY_WORDS];
    BY_THREADS(index, arguments[PD_ARG_COUNT]) {
        GLOBAL const u32 *key = candidates + index * words;
        for (u32 slot = first_slot(key, arguments);; slot = next_slot(slot, arguments)) {
            u32 holder = COMPARE_SWAP(slots + slot, EMPTY_SLOT, CANDIDATE | (u32)index),
                difference = 0;
            GLOBAL const u32 *other =
                holder == EMPTY_SLOT
                    ? key
                    : (holder & CANDIDATE ? candidates : known) + (holder & ~CANDIDATE) * words;
            for (i64 part = 0; part < words; part++)
                difference |= key[part] ^ other[part];
            if (!difference) {
                won[index] = holder == EMPTY_SLOT ? slot : EMPTY_SLOT;
                break;
            }
        }
    }
}

/* Moves the winners to the end of the known cells, which is also the queue. */
KERNEL(settle_cells) {
    const i64 words = arguments[PD_ARG_KEY_WORDS];
    BY_THREADS(index, arguments[PD_ARG_COUNT]) {
        u32 slot = ((GLOBAL const u32 *)BUFFER(PD_TABLE_WON))[index];
        if (slot == EMPTY_SLOT)
            continue;
        u32 place = FETCH_ADD(counters + PD_COUNT_WRITTEN, 1U);
        ((GLOBAL u32 *)BUFFER(PD_TABLE_SLOTS))[slot] = place;
        for (i64 part = 0; part < words; part++)
            ((GLOBAL u32 *)BUFFER(PD_TABLE_KNOWN))[place * words + part] =
                ((GLOBAL const u32 *)BUFFER(PD_TABLE_CANDIDATES))[index * words + part];
    }
}

/* Enters a run of the known cells, from the one numbered in the budget's place, in a fresh table.
 */
KERNEL(rehash_cells) {
    BY_THREADS(index, arguments[PD_ARG_COUNT]) {
        i64 place = arguments[PD_ARG_BUDGET] + index;
        u32 slot = first_slot((GLOBAL const u32 *)BUFFER(PD_TABLE_KNOWN) +
                                  place * arguments[PD_ARG_KEY_WORDS],
                              arguments);
        while (COMPARE_SWAP((GLOBAL u32 *)BUFFER(PD_TABLE_SLOTS) + slot, EMPTY_SLOT, (u32)place) !=
               EMPTY_SLOT)
            slot = next_slot(slot, arguments);
    }
}
