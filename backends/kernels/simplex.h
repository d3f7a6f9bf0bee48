/* A dictionary in a group's own memory, and the simplex steps on it. Lanes take columns, and rows
 * of the slacks. Every lane of a group must make the same calls, except where a comment says. */

/* Offsets within one group's memory have 32 bits, which saves registers.
 * NOLINTBEGIN(bugprone-implicit-widening-of-multiplication-result) */

typedef struct {
    i32 size, rows, bits, words, stride;
    number determinant; /* each lane has its own copy */
    LOCAL word *entries;
    LOCAL wide *slack;
    LOCAL i32 *basis;
    /* The first cell's frame, then for each label its point and its weight. */
    GLOBAL const wide *root;
} dictionary;

enum { OVERFLOWED, NOTICE, LISTED, CANDIDATES, REFUTED, NO_ROW = -1 };

/* Places follow from the shape, so that they take no registers. */
#define COLUMN(cell, k) ((cell)->entries + (k) * (cell)->stride)
#define RANKS(cell) COLUMN(cell, (cell)->size)
#define Q(cell) ((cell)->slack + (cell)->rows)
#define SPARE_COLUMN(cell) ((LOCAL word *)(Q(cell) + (cell)->size))
#define LABELS(cell) ((cell)->size + (cell)->rows)
#define OUTSIDE(cell) ((cell)->basis + (cell)->size)
#define FLAGS(cell) ((LOCAL u32 *)(cell)->basis - 8)
#define LIST(cell) ((LOCAL u32 *)(cell)->basis + LABELS(cell))
#define MARKS(cell) (LIST(cell) + 2 * (cell)->size)
#define PENDING(cell) (MARKS(cell) + PD_KEY_WORDS(LABELS(cell)))

#define NUMBER_WORDS(cell) PD_NUMBER_WORDS((cell)->size, (cell)->rows, (cell)->bits)
#define FRAME_WORDS(cell) PD_FRAME_WORDS((cell)->size, (cell)->rows, (cell)->bits)
#define ENTRY(cell, column, row) digit_of(COLUMN(cell, column), row, (cell)->bits)
#define POINT(cell, label) ((cell)->root[FRAME_WORDS(cell) + (label)])
#define WEIGHT(cell, label) POINT(cell, LABELS(cell) + (label))
#define MARKED(cell, label) ((MARKS(cell)[(label) >> 5] >> ((label)&31) & 1) != 0)

FUNCTION dictionary lay_out(GLOBAL const i64 *arguments, GLOBAL const void *root, LOCAL i64 *memory,
                            i32 bits) {
    dictionary cell;
    cell.size = (i32)arguments[PD_ARG_SIZE];
    cell.rows = (i32)arguments[PD_ARG_ROWS];
    cell.bits = bits;
    cell.words = PD_COLUMN_WORDS(cell.rows, bits);
    cell.stride = cell.words | 1;
    cell.determinant = 0;
    cell.root = (GLOBAL const wide *)root;
    cell.entries = (LOCAL word *)memory;
    cell.slack = (LOCAL wide *)COLUMN(&cell, cell.size + 1);
    cell.basis = (LOCAL i32 *)(SPARE_COLUMN(&cell) + cell.stride) + 8;
    return cell;
}

#define OWN_DICTIONARY                                                                             \
    lay_out(arguments, BUFFER(PD_ROOT_BUFFER), shared + GROUP * arguments[PD_ARG_ROOM], bits)

FUNCTION void load_frame(dictionary *cell, GLOBAL const wide *frame) {
    const i32 numbers = NUMBER_WORDS(cell);
    BARRIER();
    BY_LANES(k, numbers)
        ((LOCAL wide *)cell->entries)[k] = frame[k];
    BY_LANES(k, LABELS(cell))
        cell->basis[k] = (i32)frame[numbers + k];
    cell->determinant = (number)frame[numbers + LABELS(cell)];
    if (LANE == 0)
        FLAGS(cell)[OVERFLOWED] = 0;
    BARRIER();
}

#if ARITH == PD_ARITH_EXACT
/* A rank is a label without so many low bits, which keeps it below the top bit of a digit. */
FUNCTION i32 rank_shift_of(const dictionary *cell) {
    return cell->bits == PD_NARROW_BITS ? (i32)cell->root[FRAME_WORDS(cell) + 2 * LABELS(cell)] : 0;
}
#endif

FUNCTION void exchange_labels(const dictionary *cell, i32 column, i32 row) {
    i32 leaving = cell->basis[column], entering = OUTSIDE(cell)[row];
    cell->basis[column] = entering;
    OUTSIDE(cell)[row] = leaving;
#if ARITH == PD_ARITH_EXACT
    RANKS(cell)
    [row / ROWS_IN_WORD(cell->bits)] += in_place_of(
        row, (leaving >> rank_shift_of(cell)) - (entering >> rank_shift_of(cell)), cell->bits);
#endif
}

/* Whether an entry has grown too large. */
FUNCTION bool pivot_column(const dictionary *cell, i32 k, number factor, number next, wide q,
                           divisor by, bool is_unit) {
    const i32 bits = cell->bits;
    LOCAL word *entries = COLUMN(cell, k);
    u64 excess = 0;
    FOR(i32 w = 0; w < cell->words; w++) {
        word added = (word)(wide)factor * (SPARE_COLUMN(cell)[w] - BIAS(bits));
        word fresh =
            is_unit
                ? entries[w] + added
                : (word)quotient((wide)((word)(wide)next * (entries[w] - BIAS(bits)) + added), by) +
                      BIAS(bits);
        entries[w] = fresh;
        excess |= excess_of(fresh, bits);
    }
    Q(cell)[k] = is_unit ? Q(cell)[k] + q * factor : quotient(next * Q(cell)[k] + q * factor, by);
    return excess != 0;
}

/* Most pivots are from determinant 1 to 1. They need no division, and leave most columns as they
 * are. */
FUNCTION u64 pivot_columns(const dictionary *cell, i32 column, i32 row, number sign, number next,
                           wide q, bool is_unit) {
    const divisor by = divisor_of(is_unit ? 1 : cell->determinant);
    u64 excess = 0;
    BY_LANES_WHERE(k, cell->size, (k != column) & (!is_unit | (ENTRY(cell, k, row) != 0)),
                   excess |=
                   pivot_column(cell, k, sign * ENTRY(cell, k, row), next, q, by, is_unit))
    return excess;
}

FUNCTION u64 pivot_slacks(const dictionary *cell, number next, wide step, bool is_unit) {
    const divisor by = divisor_of(is_unit ? 1 : cell->determinant);
    u64 excess = 0;
    BY_LANES(r, cell->rows) {
        wide added = step * digit_of(SPARE_COLUMN(cell), r, cell->bits);
        wide fresh = is_unit ? cell->slack[r] + added : quotient(next * cell->slack[r] + added, by);
        cell->slack[r] = fresh;
        excess |= SLACK_EXCESS(fresh);
    }
    return excess;
}

/* False if a result is too large to pivot on again. The labels are exchanged either way. */
FUNCTION bool pivot(dictionary *cell, i32 column, i32 row) {
    const i32 bits = cell->bits, own_word = row / ROWS_IN_WORD(bits);
    const number entry = ENTRY(cell, column, row), sign = entry < 0 ? 1 : -1, next = -sign * entry;
    const wide step = sign * cell->slack[row], q = Q(cell)[column];
    const bool is_unit = next == 1 && cell->determinant == 1;
    BARRIER();
    /* With D added in its own place, the pivot column gives the leaving point's row by the common
     * rule. */
    BY_LANES(w, cell->words) {
        word old = COLUMN(cell, column)[w];
        word own = w == own_word ? old + in_place_of(row, cell->determinant, bits) : old;
        SPARE_COLUMN(cell)[w] = own;
        own = (w == own_word ? own - in_place_of(row, entry, bits) : own) - BIAS(bits);
        COLUMN(cell, column)[w] = BIAS(bits) + (sign < 0 ? own : -own);
        if (excess_of(COLUMN(cell, column)[w], bits) || IS_TOO_LARGE(next, bits))
            GROUP_OR(FLAGS(cell) + OVERFLOWED, 1U);
    }
    if (LANE == 0) {
        Q(cell)[column] = -sign * q;
        exchange_labels(cell, column, row);
    }
    BARRIER();

    u64 excess = is_unit ? pivot_columns(cell, column, row, sign, next, q, true) |
                               pivot_slacks(cell, next, step, true)
                         : pivot_columns(cell, column, row, sign, next, q, false) |
                               pivot_slacks(cell, next, step, false);
    if (excess)
        GROUP_OR(FLAGS(cell) + OVERFLOWED, 1U);
    cell->determinant = next;
    BARRIER();
    return FLAGS(cell)[OVERFLOWED] == 0;
}

/* Lane 0's value, for all lanes. */
FUNCTION u32 announce(const dictionary *cell, u32 value) {
    BARRIER();
    if (LANE == 0)
        FLAGS(cell)[NOTICE] = value;
    BARRIER();
    return FLAGS(cell)[NOTICE];
}

/* A marked row that can enter in this column. For one lane alone. Small exact pivots keep the
 * entries small, and in floating point large ones keep them accurate. */
FUNCTION i32 marked_row(const dictionary *cell, i32 column, i32 count) {
    i32 best = NO_ROW;
    number best_size = 0;
    FOR(i32 k = 0; k < count; k++) {
        i32 row = (i32)LIST(cell)[k];
        number entry = ENTRY(cell, column, row), size = entry < 0 ? -entry : entry;
        bool is_better =
            ARITH == PD_ARITH_EXACT ? (best == NO_ROW) | (size < best_size) : size > best_size;
        if (is_better & (size != 0) & MARKED(cell, OUTSIDE(cell)[row])) {
            best = row;
            best_size = size;
        }
    }
    return best;
}

/* Phase one: drives the unmarked points out of the basis. False on overflow or a singular set. */
FUNCTION bool move_to_marked(dictionary *cell) {
    BARRIER();
    if (LANE == 0)
        FLAGS(cell)[LISTED] = 0;
    BARRIER();
    BY_LANES(row, cell->rows)
        if (MARKED(cell, OUTSIDE(cell)[row]))
            LIST(cell)[GROUP_ADD(FLAGS(cell) + LISTED, 1U)] = (u32)row;
    BARRIER();

    const i32 count = (i32)FLAGS(cell)[LISTED];
    BARRIER(); /* with nothing to pivot, the next use of the flag follows at once */
    FOR(i32 column = 0, left = count; left > 0 && column < cell->size; column++) {
        if (MARKED(cell, cell->basis[column]))
            continue;
        i32 row = (i32)announce(cell, LANE == 0 ? (u32)marked_row(cell, column, count) : 0);
        if (row == NO_ROW || !pivot(cell, column, row))
            return false;
        left--;
    }
    return true;
}

/* On a tie in the ratio test, the lowest point whose eps tells the rows apart decides. */
FUNCTION bool wins_tie(const dictionary *cell, i32 column, i32 a, i32 b) {
    wide point_a = POINT(cell, OUTSIDE(cell)[a]), point_b = POINT(cell, OUTSIDE(cell)[b]),
         lowest = point_a < point_b ? point_a : point_b;
    bool wins = point_b < point_a;
    FOR(i32 k = 0; k < cell->size; k++) {
        number order =
            ENTRY(cell, k, a) * ENTRY(cell, column, b) - ENTRY(cell, k, b) * ENTRY(cell, column, a);
        if (order != 0 && POINT(cell, cell->basis[k]) < lowest) {
            lowest = POINT(cell, cell->basis[k]);
            wins = order < 0;
        }
    }
    return wins;
}

/* The row across the facet opposite `column`, or NO_ROW. For one lane alone. */
FUNCTION i32 entering_row(const dictionary *cell, i32 column) {
    LOCAL const word *entries = COLUMN(cell, column);
    const i32 bits = cell->bits, at_once = ARITH == PD_ARITH_EXACT ? bits : 1;
    i32 best = NO_ROW;
    wide best_slack = 1, best_entry = 0; /* an infinite ratio */
    FOR(i32 first = 0; first < cell->words; first += at_once) {
        /* The sets of several words are interleaved, so that one loop takes them all. */
        u64 rows = 0;
        FOR(i32 w = 0; w < at_once && first + w < cell->words; w++)
            rows |= negative_rows(entries[first + w], bits) >> (at_once - 1 - w);
        FOR(; rows; rows &= rows - 1) {
            i32 bit = TRAILING_ZEROS(rows),
                row = (first + (bit & (at_once - 1))) * ROWS_IN_WORD(bits) +
                      (i32)((u32)bit / (u32)bits);
            wide entry = digit_of(entries, row, bits), slack = cell->slack[row],
                 order = best_slack * entry - slack * best_entry;
            bool better = order < 0;
            if (order == 0)
                better = best == NO_ROW || wins_tie(cell, column, row, best);
            best = better ? row : best;
            best_slack = better ? slack : best_slack;
            best_entry = better ? entry : best_entry;
        }
    }
    return best;
}

/* NOLINTEND(bugprone-implicit-widening-of-multiplication-result) */
