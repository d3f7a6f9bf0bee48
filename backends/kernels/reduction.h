/* Row and column reduction for the Smith form, on a dense matrix of 64-bit entries. */

KERNEL(gather_line) {
    BY_THREADS(index, arguments[PD_ARG_COUNT])
        ((GLOBAL i64 *)BUFFER(PD_SMITH_COPY))[index] = ((GLOBAL const i64 *)BUFFER(
            PD_SMITH_MATRIX))[arguments[PD_ARG_FIRST] + index * arguments[PD_ARG_STEP]];
}

/* Subtracts multiples of one line from others. Operands are below 2^31,
 * so a result is exact even when it is too large for another step, which is then flagged. */
KERNEL(reduce_lines) {
    GLOBAL const i64 *lines = (GLOBAL const i64 *)BUFFER(PD_SMITH_TARGETS),
                     *entries = (GLOBAL const i64 *)BUFFER(PD_SMITH_ENTRIES);
    const i64 count = arguments[PD_ARG_COUNT], length = arguments[PD_ARG_LENGTH];
    BY_THREADS(index, count * length) { /* neighbouring threads take neighbouring addresses */
        /* Both wrap, since Mesa's llvmpipe also does the loads of one turn past the end. */
        i64 line = (arguments[PD_ARG_BY_ROWS] ? index / length : index) % count,
            place = (arguments[PD_ARG_BY_ROWS] ? index : index / count) % length;
        GLOBAL i64 *entry =
            (GLOBAL i64 *)BUFFER(PD_SMITH_MATRIX) + lines[2 * line] + entries[2 * place];
        i64 fresh = *entry - lines[2 * line + 1] * entries[2 * place + 1];
        *entry = fresh;
        if ((fresh < 0 ? -fresh : fresh) >> PD_SMITH_BITS)
            FETCH_OR(counters + PD_COUNT_WRITTEN, 1U);
    }
}
