/* A dictionary in local memory, and the simplex steps on it. Lanes take rows in a pivot and columns
 * in a ratio test. Every lane of a group must make the same calls, except where a comment says. */

typedef struct {
    i32 size, rows, stride;
    number determinant; /* each lane has its own copy */
    LOCAL wide *slack, *q;
    LOCAL number *entries, *pivot_row, *pivot_column;
    LOCAL i32 *basis, *outside, *choice;
    LOCAL u32 *marks, *pending, *path, *flags;
    /* The first cell, then for each label its point and its weight. */
    GLOBAL const wide *root;
} dictionary;

enum { OVERFLOWED, NOTICE, NO_ROW = -1 };

#define ENTRY(cell, column, row) ((cell)->entries[(column) * (cell)->stride + (row)])
#define LABELS(cell) ((cell)->size + (cell)->rows)
#define POINT(cell, label)                                                                         \
    ((cell)->root[1 + ((cell)->size + 1) * (cell)->rows + LABELS(cell) + (label)])
#define WEIGHT(cell, label) POINT(cell, LABELS(cell) + (label))
#define MARKED(cell, label) (((cell)->marks[(label) / 32] >> (label) % 32 & 1) != 0)

FUNCTION dictionary lay_out(GLOBAL const i64 *arguments, GLOBAL const void *root,
                            LOCAL i64 *memory) {
    dictionary cell;
    cell.size = (i32)arguments[PD_ARG_SIZE];
    cell.rows = (i32)arguments[PD_ARG_ROWS];
    cell.stride = PD_STRIDE(cell.rows);
    cell.determinant = 0;
    cell.root = (GLOBAL const wide *)root;
    cell.slack = (LOCAL wide *)memory;
    cell.q = cell.slack + cell.rows;
    cell.entries = (LOCAL number *)(cell.q + cell.size);
    cell.pivot_row = &ENTRY(&cell, cell.size, 0);
    cell.pivot_column = cell.pivot_row + cell.size;
    cell.basis = (LOCAL i32 *)(cell.pivot_column + cell.rows);
    cell.outside = cell.basis + cell.size;
    cell.choice = cell.outside + cell.rows;
    cell.marks = (LOCAL u32 *)(cell.choice + cell.size);
    cell.pending = cell.marks + PD_KEY_WORDS(LABELS(&cell));
    cell.path = cell.pending + PD_SPARE_MOVES + cell.size;
    cell.flags = cell.path + PD_DEVICE_DEPTH;
    return cell;
}

FUNCTION void load_root(dictionary *cell) {
    GLOBAL const wide *entries = cell->root + 1,
                      *labels = entries + (i64)(cell->size + 1) * cell->rows;
    BARRIER();
    cell->determinant = (number)cell->root[0];
    for (i32 k = 0; k < cell->size; k++)
        BY_LANES(row, cell->rows)
            ENTRY(cell, k, row) = (number)entries[k * cell->rows + row];
    BY_LANES(row, cell->rows)
        cell->slack[row] = entries[cell->size * cell->rows + row];
    BY_LANES(k, LABELS(cell))
        cell->basis[k] = (i32)labels[k];
    BY_LANES(k, cell->size)
        cell->q[k] = cell->root[0] * WEIGHT(cell, (i32)labels[k]);
    if (LANE == 0)
        cell->flags[OVERFLOWED] = 0;
    BARRIER();
}

#if ARITH == PD_ARITH_EXACT
/* An exact quotient is a shift and a product with the inverse of the odd part. */
#define QUOTIENT(x) ((number)((u32)((x) >> twos) * (u32)inverse))
#define WIDE_QUOTIENT(x) ((wide)((u64)((x) >> twos) * inverse))
#define EXCESS(x) ((u32)((x) < 0 ? -(x) : (x)) >> PD_ENTRY_BITS)
#define WIDE_EXCESS(x) ((u32)(((x) < 0 ? -(x) : (x)) >> PD_SLACK_BITS))
#else
/* The true quotients are whole, so rounding to whole numbers only helps. */
#define QUOTIENT(x) ((number)rint((x) / determinant))
#define WIDE_QUOTIENT(x) QUOTIENT(x)
#define EXCESS(x) ((u32)!isfinite(x))
#define WIDE_EXCESS(x) EXCESS(x)
#endif

/* False if a result is too large to pivot on again. The labels are exchanged either way. */
FUNCTION bool pivot(dictionary *cell, i32 column, i32 row) {
    const number determinant = cell->determinant, sign = ENTRY(cell, column, row) < 0 ? 1 : -1,
                 next = -sign * ENTRY(cell, column, row);
    const wide step = sign * cell->slack[row], q = cell->q[column];
    const i32 rows = cell->rows;
    BY_LANES(k, cell->size)
        cell->pivot_row[k] = sign * ENTRY(cell, k, row);
    BY_LANES(r, rows)
        cell->pivot_column[r] = r == row ? 0 : ENTRY(cell, column, r);
#if ARITH == PD_ARITH_EXACT
    const i32 twos = TRAILING_ZEROS(determinant);
    u64 inverse = 1;
    for (i32 turn = 0; turn < 6 && determinant >> twos != 1; turn++)
        inverse *= 2 - (u64)(determinant >> twos) * inverse;
#endif
    BARRIER();
    u32 excess = 0;
    LOCAL const number *pivots = cell->pivot_column;
    for (i32 k = 0; k < cell->size; k++) {
        const number factor = cell->pivot_row[k];
        LOCAL number *entries = &ENTRY(cell, k, 0);
        if (k == column || (factor == 0 && next == determinant))
            continue;
        BY_LANES(r, rows) {
            number fresh = r == row ? factor : QUOTIENT(next * entries[r] + factor * pivots[r]);
            entries[r] = fresh;
            excess |= EXCESS(fresh);
        }
    }
    BY_LANES(r, rows) {
        wide fresh = r == row ? step : WIDE_QUOTIENT(next * cell->slack[r] + step * pivots[r]);
        cell->slack[r] = fresh;
        excess |= WIDE_EXCESS(fresh);
        ENTRY(cell, column, r) = -sign * (r == row ? determinant : pivots[r]);
    }
    BY_LANES(k, cell->size)
        cell->q[k] =
            k == column ? -sign * q : WIDE_QUOTIENT(next * cell->q[k] + q * cell->pivot_row[k]);
    if (LANE == 0) {
        i32 leaving = cell->basis[column];
        cell->basis[column] = cell->outside[row];
        cell->outside[row] = leaving;
    }
    if (excess)
        FETCH_OR(cell->flags + OVERFLOWED, 1U);
    cell->determinant = next;
    BARRIER();
    return cell->flags[OVERFLOWED] == 0;
}

/* Phase one: drives the unmarked points out of the basis. False on overflow or a singular set. */
FUNCTION bool move_to_marked(dictionary *cell) {
    for (i32 column = 0; column < cell->size; column++) {
        if (MARKED(cell, cell->basis[column]))
            continue;
        i32 best = NO_ROW;
        number largest = 0;
        for (i32 row = 0; row < cell->rows; row++) {
            number entry = ENTRY(cell, column, row), magnitude = entry < 0 ? -entry : entry;
            bool better = (magnitude > largest) & MARKED(cell, cell->outside[row]);
            best = better ? row : best;
            largest = better ? magnitude : largest;
        }
        if (best == NO_ROW || !pivot(cell, column, best))
            return false;
    }
    return true;
}

/* On a tie in the ratio test, the lowest point whose eps tells the rows apart decides. */
FUNCTION bool wins_tie(const dictionary *cell, i32 column, i32 a, i32 b) {
    wide point_a = POINT(cell, cell->outside[a]), point_b = POINT(cell, cell->outside[b]),
         lowest = point_a < point_b ? point_a : point_b;
    bool wins = point_b < point_a;
    for (i32 k = 0; k < cell->size; k++) {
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
    LOCAL const number *entries = &ENTRY(cell, column, 0);
    i32 best = NO_ROW;
    wide best_slack = 1, best_entry = 0; /* an infinite ratio */
    for (i32 base = 0; base < cell->rows; base += 32) {
        u32 negative = 0;
        i32 count = cell->rows - base < 32 ? cell->rows - base : 32;
        for (i32 bit = 0; bit < count; bit++)
            negative |= (u32)(entries[base + bit] < 0) << bit;
        for (; negative; negative &= negative - 1) {
            i32 row = base + TRAILING_ZEROS(negative);
            wide entry = entries[row], slack = cell->slack[row],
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

/* Lane 0's value, for all lanes. */
FUNCTION u32 announce(const dictionary *cell, u32 value) {
    BARRIER();
    if (LANE == 0)
        cell->flags[NOTICE] = value;
    BARRIER();
    return cell->flags[NOTICE];
}
