/* The walk: each group takes subtrees off a common list until its budget is spent. It pivots in
 * place. A cell with more than one child is first saved in global memory, at the next level. */
#if ARITH == PD_ARITH_EXACT

/* Offsets within one group's memory have 32 bits, which saves registers.
 * NOLINTBEGIN(bugprone-implicit-widening-of-multiplication-result) */

#define MOVE(level, column, row)                                                                   \
    ((u32)(level) << (PD_COLUMN_BITS + PD_ROW_BITS) | (u32)(column) << PD_ROW_BITS | (u32)(row))
#define LEVEL_OF(move) ((i32)((move) >> (PD_COLUMN_BITS + PD_ROW_BITS)))
#define COLUMN_OF(move) ((i32)((move) >> PD_ROW_BITS & ((1 << PD_COLUMN_BITS) - 1)))
#define CANDIDATE_MOVES(cell) (LIST(cell) + (cell)->size)
#define ROW_OF(move) ((i32)((move) & ((1 << PD_ROW_BITS) - 1)))

/* Where scale q[k] + factor q[column] is zero, the same sum for the first cell's lowest point that
 * has it nonzero gives the sign. */
FUNCTION wide perturbed_q(const dictionary *cell, i32 k, number scale, i32 column, number factor) {
    i32 lowest = LABELS(cell);
    wide sign = 0;
    FOR(i32 place = 0; place < LABELS(cell); place++) {
        i32 label = cell->basis[place], row = place - cell->size;
        wide sum = row >= 0
                       ? (wide)scale * ENTRY(cell, k, row) + (wide)factor * ENTRY(cell, column, row)
                       : (place == k) * scale + (place == column) * factor;
        if (sum != 0 && label < lowest && WEIGHT(cell, label) != 0) {
            lowest = label;
            sign = sum;
        }
    }
    return sign;
}

/* A child's new point must turn every negative q of a lower label, by a positive entry. Few rows
 * can. They are left in the spare column. */
FUNCTION void filter_rows(const dictionary *cell) {
    const i32 bits = cell->bits;
    LOCAL u32 *negatives = LIST(cell);
    u32 count = 0;
    if (LANE == 0)
        FLAGS(cell)[LISTED] = FLAGS(cell)[CANDIDATES] = 0;
    BARRIER();
    BY_LANES(k, cell->size) {
        if (LANES == 1) { /* a branch would cost more than a store */
            negatives[count] = (u32)k;
            count += Q(cell)[k] < 0;
        } else if (Q(cell)[k] < 0) {
            negatives[GROUP_ADD(FLAGS(cell) + LISTED, 1U)] = (u32)k;
        }
    }
    BARRIER();
    count = LANES == 1 ? count : FLAGS(cell)[LISTED];

    const i32 shift = rank_shift_of(cell);
    BY_LANES(w, cell->words) {
        u64 allowed = TOPS(bits), ranks = RANKS(cell)[w] | TOPS(bits);
        FOR(u32 place = 0; place < count; place++) {
            i32 k = (i32)negatives[place];
            allowed &= (COLUMN(cell, k)[w] - ONES(bits)) |
                       ~(ranks - (u64)((cell->basis[k] >> shift) + 1) * ONES(bits));
        }
        SPARE_COLUMN(cell)[w] = allowed;
    }
    BARRIER();
}

FUNCTION bool reaches_allowed_row(const dictionary *cell, i32 column) {
    u64 reached = 0;
    FOR(i32 w = 0; w < cell->words; w++)
        reached |= ~COLUMN(cell, column)[w] & SPARE_COLUMN(cell)[w];
    return reached != 0;
}

/* Lists the move across `column`, if it could lead to a child. For one lane alone. */
FUNCTION void list_candidate(const dictionary *cell, i32 column, i32 level) {
    if (Q(cell)[column] == 0 && perturbed_q(cell, column, 1, column, 0) < 0)
        return;
    const i32 row = entering_row(cell, column);
    const bool is_allowed = digit_of(SPARE_COLUMN(cell), row, cell->bits) >= 0; /* its top bit */
    if (LANES == 1 || is_allowed)
        CANDIDATE_MOVES(cell)
    [GROUP_ADD(FLAGS(cell) + CANDIDATES, (u32)is_allowed)] = MOVE(level, column, row);
}

/* Whether this lane finds that the neighbour has another parent. */
FUNCTION bool refutes(const dictionary *cell, i32 column, i32 row) {
    const number next = -ENTRY(cell, column, row);
    const i32 label = OUTSIDE(cell)[row];
    const wide q = Q(cell)[column];
    bool is_refuted = false;
    BY_LANES(k, cell->size) {
        /* In its own column the sum would be 0, and says nothing. */
        wide fresh = next * Q(cell)[k] + q * ENTRY(cell, k, row) + (k == column);
        if (fresh == 0)
            fresh = perturbed_q(cell, k, next, column, ENTRY(cell, k, row));
        is_refuted |= (fresh & (cell->basis[k] - label)) < 0;
    }
    return is_refuted;
}

FUNCTION i32 push_children(const dictionary *cell, i32 level, i32 top) {
    LOCAL u32 *candidates = CANDIDATE_MOVES(cell);
    filter_rows(cell);
    BY_LANES_WHERE(column, cell->size, (Q(cell)[column] >= 0) & reaches_allowed_row(cell, column),
                   list_candidate(cell, column, level))
    BARRIER();

    /* The list of negative columns is free again, and takes the verdicts. */
    const i32 count = (i32)FLAGS(cell)[CANDIDATES];
    BY_LANES(place, count)
        LIST(cell)[place] = 0;
    BARRIER();
    FOR(i32 place = 0; place < count; place++)
        if (refutes(cell, COLUMN_OF(candidates[place]), ROW_OF(candidates[place])))
            GROUP_OR(LIST(cell) + place, 1U);
    BARRIER();
    FOR(i32 place = 0; place < count; place++) {
        if (LANE == 0)
            PENDING(cell)[top] = candidates[place];
        top += LIST(cell)[place] == 0;
    }
    BARRIER();
    return top;
}

FUNCTION void save_frame(const dictionary *cell, GLOBAL wide *frame) {
    const i32 numbers = NUMBER_WORDS(cell);
    GLOBAL_BARRIER();
    BY_LANES(k, numbers)
        frame[k] = ((LOCAL const wide *)cell->entries)[k];
    BY_LANES(k, LABELS(cell))
        frame[numbers + k] = cell->basis[k];
    if (LANE == 0)
        frame[numbers + LABELS(cell)] = cell->determinant;
    GLOBAL_BARRIER();
}

/* Room for one entry of `width` words in a list that all groups add to. */
FUNCTION GLOBAL i32 *claim(const dictionary *cell, GLOBAL void *list, GLOBAL u32 *counter,
                           i32 width) {
    return (GLOBAL i32 *)list + (i64)announce(cell, LANE == 0 ? FETCH_ADD(counter, 1U) : 0) * width;
}

/* A complemented first label asks the host to take this cell. */
FUNCTION void flag_for_host(const dictionary *cell, GLOBAL i32 *job, GLOBAL const i32 *labels) {
    BY_LANES(k, cell->size) {
        i32 label = labels ? labels[k] : cell->basis[k];
        job[k] = k ? label : ~label;
    }
}

/* Turns the pending moves into jobs. Their cells must all have been saved. */
FUNCTION void hand_back(const dictionary *cell, GLOBAL const wide *frames, i32 top,
                        GLOBAL i32 *jobs, GLOBAL u32 *counters) {
    if (top == 0)
        return;
    jobs += (i64)announce(cell, LANE == 0 ? FETCH_ADD(counters + PD_COUNT_WRITTEN, (u32)top) : 0) *
            cell->size;
    FOR(i32 place = 0; place < top; place++, jobs += cell->size) {
        u32 move = PENDING(cell)[place];
        GLOBAL const wide *labels =
            frames + LEVEL_OF(move) * FRAME_WORDS(cell) + NUMBER_WORDS(cell);
        BY_LANES(k, cell->size)
            jobs[k] = (i32)labels[k == COLUMN_OF(move) ? cell->size + ROW_OF(move) : k];
    }
}

FUNCTION bool load_job(dictionary *cell, GLOBAL const i32 *job) {
    BARRIER();
    BY_LANES(part, PD_KEY_WORDS(LABELS(cell)))
        MARKS(cell)[part] = 0;
    load_frame(cell, cell->root);
    BY_LANES(k, cell->size)
        GROUP_OR(MARKS(cell) + (job[k] >> 5), 1U << (job[k] & 31));
    return move_to_marked(cell);
}

FUNCTION void record_cell(const dictionary *cell, GLOBAL void *records, GLOBAL u32 *counters) {
    GLOBAL i32 *record = claim(cell, records, counters + PD_COUNT_RECORDED, cell->size + 1);
    BY_LANES(k, cell->size + 1)
        record[k] = k < cell->size ? cell->basis[k] : cell->determinant;
}

/* Once the jobs have run out, other groups are idle. So the rest of a long one is better shared out
 * by the next launch. */
FUNCTION bool should_stop(const dictionary *cell, GLOBAL const i64 *arguments, GLOBAL u32 *counters,
                          u32 looks) {
    return announce(cell, LANE == 0 && (FETCH_ADD(counters + PD_COUNT_LOOKS, looks) + looks >=
                                            arguments[PD_ARG_LOOKS] ||
                                        FETCH_ADD(counters + PD_COUNT_TAKEN, 0U) >
                                            arguments[PD_ARG_COUNT])) != 0;
}

/* A group that hands pending moves back takes no more, which bounds the list of new jobs. */
FUNCTION void walk_jobs(dictionary cell, BUFFERS, i32 group) {
    GLOBAL i64 *totals = (GLOBAL i64 *)BUFFER(PD_WALK_TOTALS);
    GLOBAL wide *frames =
        totals + 2 * arguments[PD_ARG_GROUPS] + (i64)group * PD_DEVICE_LEVELS * FRAME_WORDS(&cell);
    i32 cells = 0, top = 0, next_look = (i32)arguments[PD_ARG_PATIENCE];
    u32 sum = 0; /* a budget is at most 2^16 */
    for (bool is_over = should_stop(&cell, arguments, counters, 0); top == 0 && !is_over;) {
        u32 taken = announce(&cell, LANE == 0 ? FETCH_ADD(counters + PD_COUNT_TAKEN, 1U) : 0);
        if (taken >= arguments[PD_ARG_COUNT])
            break;
        GLOBAL const i32 *job = (GLOBAL const i32 *)BUFFER(PD_WALK_JOBS) + (i64)taken * cell.size;
        if (!load_job(&cell, job)) {
            flag_for_host(
                &cell,
                claim(&cell, BUFFER(PD_WALK_NEW_JOBS), counters + PD_COUNT_WRITTEN, cell.size),
                job);
            continue;
        }

        FOR(;;) {
            cells++;
            sum += (u32)cell.determinant;
            if (arguments[PD_ARG_RECORDING])
                record_cell(&cell, BUFFER(PD_WALK_RECORDS), counters);
            const i32 older = top, level = top ? LEVEL_OF(PENDING(&cell)[top - 1]) + 1 : 0;
            top = push_children(&cell, level, top);

            bool stops = top > PD_SPARE_MOVES || level == PD_DEVICE_LEVELS - 1;
            if (cells >= next_look) {
                next_look = cells + (i32)arguments[PD_ARG_PATIENCE];
                next_look = next_look < arguments[PD_ARG_BUDGET] ? next_look
                                                                 : (i32)arguments[PD_ARG_BUDGET];
                is_over =
                    cells >= arguments[PD_ARG_BUDGET] || should_stop(&cell, arguments, counters, 1);
                stops |= is_over;
            }
            if (top - older > (stops ? 0 : 1))
                save_frame(&cell, frames + level * FRAME_WORDS(&cell));
            if (stops || top == 0)
                break;

            const u32 move = PENDING(&cell)[top - 1];
            if (top-- == older)
                load_frame(&cell, frames + LEVEL_OF(move) * FRAME_WORDS(&cell));
            if (!pivot(&cell, COLUMN_OF(move), ROW_OF(move))) {
                flag_for_host(
                    &cell,
                    claim(&cell, BUFFER(PD_WALK_NEW_JOBS), counters + PD_COUNT_WRITTEN, cell.size),
                    0);
                break;
            }
        }
    }

    hand_back(&cell, frames, top, (GLOBAL i32 *)BUFFER(PD_WALK_NEW_JOBS), counters);
    if (LANE == 0) {
        totals[2 * (i64)group] = cells;
        totals[2 * (i64)group + 1] = sum;
    }
}

DICTIONARY_KERNEL(walk_subtrees){WITH_BITS(walk_jobs(OWN_DICTIONARY, ALL_BUFFERS, GROUP))}

#else

DICTIONARY_KERNEL(walk_subtrees) { /* never launched: the walk is exact */
}

#endif

/* NOLINTEND(bugprone-implicit-widening-of-multiplication-result) */
