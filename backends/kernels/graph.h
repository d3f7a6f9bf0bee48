/* Extend and Pivot of Chen and Mehta, section 4. A cell travels as its key, the set of its labels.
 */

/* Offsets within one group's memory have 32 bits, which saves registers.
 * NOLINTBEGIN(bugprone-implicit-widening-of-multiplication-result) */

/* The key of the cell across `column`, or with NO_ROW of the cell itself. For one lane alone. */
FUNCTION void write_key(const dictionary *cell, i32 column, i32 row, GLOBAL u32 *keys,
                        GLOBAL u32 *counters) {
    i32 words = PD_KEY_WORDS(LABELS(cell));
    GLOBAL u32 *key = keys + (i64)FETCH_ADD(counters + PD_COUNT_WRITTEN, 1U) * words;
    for (i32 part = 0; part < words; part++)
        key[part] = MARKS(cell)[part];
    if (row != NO_ROW) {
        key[cell->basis[column] / 32] ^= 1U << cell->basis[column] % 32;
        key[OUTSIDE(cell)[row] / 32] ^= 1U << OUTSIDE(cell)[row] % 32;
    }
}

/* Phase two: lowers a point's height over the lower facets that hold the marked points, and marks
 * it if that reaches zero. False on overflow. */
FUNCTION bool extend(dictionary *cell, i32 label) {
    i32 target = 0;
    while (target < cell->rows && OUTSIDE(cell)[target] != label)
        target++;

    /* Exact steps cannot cycle, but rounded ones can. */
    for (i32 steps = 0; target < cell->rows && OUTSIDE(cell)[target] == label; steps++) {
        i32 column = -1;
        number steepest = 0;
        for (i32 k = 0; k < cell->size; k++)
            if (ENTRY(cell, k, target) < steepest && !MARKED(cell, cell->basis[k])) {
                steepest = ENTRY(cell, k, target);
                column = k;
            }
        if (column < 0 || steps > 4 * cell->size)
            return true;
        i32 row = entering_row(cell, column);
        if (row == NO_ROW || !pivot(cell, column, row))
            return false;
    }

    BARRIER();
    if (LANE == 0)
        MARKS(cell)[label / 32] |= 1U << label % 32;
    BARRIER();
    return true;
}

/* Seed s extends the empty face by point s and then by
 * the points after it. Seeds only spread the search, so one that overflows is dropped. */
FUNCTION void extend_each(dictionary cell, BUFFERS, i32 group) {
    for (i32 seed = group; seed < arguments[PD_ARG_COUNT]; seed += (i32)arguments[PD_ARG_GROUPS]) {
        BARRIER();
        BY_LANES(part, PD_KEY_WORDS(LABELS(&cell)))
            MARKS(&cell)[part] = 0;
        load_frame(&cell, cell.root);
        bool fits = true;
        for (i32 k = 0; fits && k < cell.size; k++)
            fits = extend(&cell, (seed + k) % LABELS(&cell));
        BARRIER();
        if (fits && LANE == 0) {
            for (i32 k = 0; k < cell.size; k++)
                MARKS(&cell)[cell.basis[k] / 32] |= 1U << cell.basis[k] % 32;
            write_key(&cell, 0, NO_ROW, (GLOBAL u32 *)BUFFER(PD_GRAPH_NEW_KEYS), counters);
        }
    }
}

/* Takes keys from the one numbered in the budget's place. Writes the neighbours' keys, and each
 * cell's volume, or 0 on overflow. */
FUNCTION void pivot_each(dictionary cell, BUFFERS, i32 group) {
    const i64 count = arguments[PD_ARG_COUNT],
              share = (count + arguments[PD_ARG_GROUPS] - 1) / arguments[PD_ARG_GROUPS];
    const i32 words = PD_KEY_WORDS(LABELS(&cell));
    bool fits = false;

    for (i64 index = group * share; index < count && index < (group + 1) * share; index++) {
        BARRIER();
        BY_LANES(part, words)
            MARKS(&cell)
        [part] = ((GLOBAL const u32 *)BUFFER(
            PD_GRAPH_KEYS))[(arguments[PD_ARG_BUDGET] + index) * words + part];
        BARRIER();
        /* Cells next in the queue are near each other, but rounding errors must not pile up. */
        if (!fits || ARITH != PD_ARITH_EXACT)
            load_frame(&cell, cell.root);
        fits = move_to_marked(&cell);
        if (LANE == 0)
            ((GLOBAL wide *)BUFFER(PD_GRAPH_VOLUMES))[index] = fits ? cell.determinant : 0;
        BY_LANES(column, fits ? cell.size : 0) {
            i32 row = entering_row(&cell, column);
            if (row != NO_ROW)
                write_key(&cell, column, row, (GLOBAL u32 *)BUFFER(PD_GRAPH_NEW_KEYS), counters);
        }
    }
}

DICTIONARY_KERNEL(extend_seeds) {
    const i32 bits = ARITH == PD_ARITH_EXACT ? PD_WIDE_BITS : PD_FLOAT_BITS;
    extend_each(OWN_DICTIONARY, ALL_BUFFERS, GROUP);
}

DICTIONARY_KERNEL(pivot_cells) {
    WITH_BITS(pivot_each(OWN_DICTIONARY, ALL_BUFFERS, GROUP))
}

/* NOLINTEND(bugprone-implicit-widening-of-multiplication-result) */
