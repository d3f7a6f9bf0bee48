/* The labels, slacks and ratio test of columns that fit a few registers. Part of tier_byte.c. */
#pragma once

#include "backends/cpu/byte_ties.h"

enum { BATCH = 8, MOST_FRAMES = 1024 };
typedef uint8_t row_number;

INLINE uint64_t batch_size(shape form) {
    (void)form;
    return BATCH;
}

/* All ones in one lane, for unaligned loads that put it anywhere. */
static const int8_t lone_byte[2 * MOST_ROWS] = {[MOST_ROWS] = -1};
static const int16_t lone_short[2 * MOST_ROWS] = {[MOST_ROWS] = -1};

INLINE bytes byte_at(int position, int vector) {
    bytes marker;
    memcpy(&marker, lone_byte + MOST_ROWS + (size_t)vector * VECTOR_BYTES - position,
           sizeof marker);
    return marker;
}

INLINE shorts short_at(int position, int vector) {
    shorts marker;
    memcpy(&marker, lone_short + MOST_ROWS + (size_t)vector * SHORT_LANES - position,
           sizeof marker);
    return marker;
}

INLINE void swap_labels(const referee *judge, const frame *restrict from, frame *restrict to,
                        int column, int row, shape form) {
    (void)judge;
    int8_t change = (int8_t)(from->basis[column] ^ outside_of(from, form)[row]);
    EACH(v, byte_vectors(form))
        as_bytes(outside_of(to, form))[v] =
            as_bytes(outside_of(from, form))[v] ^ (byte_at(row, v) & change);
    EACH(v, (MOST_COLUMNS + VECTOR_BYTES - 1) / VECTOR_BYTES)
        as_bytes(to->basis)[v] = as_bytes(from->basis)[v] ^ (byte_at(column, v) & change);
}

/* For a frame whose labels and slacks were set afresh. */
INLINE void finish_lines(const referee *judge, frame *cell, shape form) {
    (void)judge, (void)cell, (void)form;
}

/* False if this is not such a pivot. */
INLINE bool unit_pivot(const referee *judge, const frame *restrict from, frame *restrict to,
                       int column, int row, const ints *pivot_row, shape form) {
    const int8_t *pivots = column_of(from, column, form);
    uint16_t step = slacks_of(from, form)[row];
    _Alignas(64) int32_t offsets[MOST_COLUMNS] = {0};
    bytes unusual = choose_multiples(from, to, column, pivot_row, offsets, form);
    EACH(v, byte_vectors(form))
        unusual |= set_multiples(judge->multiples,
                                 (unsigned_bytes)(as_bytes(pivots)[v] & ~byte_at(row, v)), v, form);

    keys overflow = {0};
    EACH(v, form.rows / SHORT_LANES) {
        keys slack = as_keys(slacks_of(from, form))[v] +
                     (keys)(widen(pivots + (size_t)v * SHORT_LANES) & ~short_at(row, v)) * step;
        as_keys(slacks_of(to, form))[v] = slack;
        overflow |= slack;
    }

    unusual |= (bytes)(overflow & 0x8000);
    if (byte_mask(unusual) | (uint64_t)!may_be_unit_pivot(from, column, row, form) |
        (uint64_t)(step > LARGEST_SLACK / 2))
        return false;
    add_multiples(from, to, judge->multiples, offsets, form);
    return true;
}

/* After the entries of a general pivot. False if a slack leaves its width. */
INLINE bool pivot_slacks(const frame *restrict from, frame *restrict to, int column, int row,
                         shape form) {
    const int8_t *pivots = column_of(from, column, form);
    const uint16_t *old = slacks_of(from, form);
    uint16_t *fresh = slacks_of(to, form);
    int twos = __builtin_ctz((unsigned)from->determinant), next = to->determinant, step = old[row];
    uint32_t inverse = odd_inverse((uint32_t)from->determinant >> twos), largest = 0;
    for (int r = 0; r < form.rows; r++) {
        uint32_t slack = (uint32_t)((next * old[r] + pivots[r] * step) >> twos) * inverse;
        largest |= slack;
        fresh[r] = (uint16_t)slack;
    }
    fresh[row] = (uint16_t)step;
    return largest <= LARGEST_SLACK;
}

INLINE uint64_t row_mask(const bytes *lanes, shape form) {
    uint64_t mask = 0;
    EACH(v, byte_vectors(form))
        mask |= byte_mask(lanes[v]) << v * VECTOR_BYTES % 64;
    return mask;
}

/* A child's new point must turn every negative q of a lower label, by a positive entry. Few rows
 * can. */
INLINE void filter_rows(const referee *judge, frame *cell, uint32_t *reached, shape form) {
    (void)judge;
    uint64_t negative_q = columns_with_negative_q(cell, form);
    bytes allowed[MOST_ROWS / VECTOR_BYTES];
    EACH(v, byte_vectors(form))
        allowed[v] = (bytes){0} - 1;
        /* A fixed count of columns: any left out only weaken the filter. */
#pragma GCC unroll 16
    for (int turn = 0; turn < padding_column(form) * 3 / 8; turn++) {
        int k = __builtin_ctzll(negative_q | (uint64_t)1 << padding_column(form));
        negative_q &= negative_q - 1;
        EACH(v, byte_vectors(form))
            allowed[v] &= turns_or_is_lower(as_bytes(column_of(cell, k, form))[v],
                                            as_bytes(outside_of(cell, form))[v], cell->basis[k]);
    }
    find_reached(cell, allowed, reached, form);
    cell->allowed_rows = row_mask(allowed, form);
}

/* The rows of least ratio: twice the slack where the entry is -1, and the slack where it is -2. */
INLINE uint64_t nearest_rows(const frame *cell, int column, bool *deep, shape form) {
    keys ratios[MOST_ROWS / SHORT_LANES];
    keys least = (keys){0} + UINT16_MAX;
    shorts below = {0};
    EACH(v, form.rows / SHORT_LANES) {
        shorts entries = widen(column_of(cell, column, form) + (size_t)v * SHORT_LANES);
        keys slack = as_keys(slacks_of(cell, form))[v];
        ratios[v] = (slack + (slack & (keys)(entries == -1))) | (keys)(entries > -1);
        least = lesser_keys(least, ratios[v]);
        below |= entries + 2;
    }

    *deep = (byte_mask((bytes)below) & 0xAAAAAAAAAAAAAAAAU) != 0;
    least = least_key(least);
    uint64_t rows = 0;
    EACH(v, form.rows / SHORT_LANES)
        rows |= short_mask(ratios[v] == least) << v * SHORT_LANES % 64;
    return rows;
}

/* The ratio test among `rows`, for entries below -2 and for ties. */
static __attribute__((noinline)) int entering_row(referee *judge, const frame *cell, int column,
                                                  uint64_t rows) {
    assert(rows);
    int best = __builtin_ctzll(rows);
    while (rows &= rows - 1)
        best = nearer_row(judge, cell, column, __builtin_ctzll(rows), best, judge->form);
    return best;
}

/* In a column that was reached. False if the entering row is not allowed, and then *row is any. */
INLINE bool find_entering_row(referee *judge, const frame *cell, int column, int *row, shape form) {
    bool deep;
    uint64_t rows = nearest_rows(cell, column, &deep, form), wanted = cell->allowed_rows;
    if (__builtin_expect(deep || (rows & (rows - 1)), 0) && (deep || (rows & wanted)))
        rows = (uint64_t)1 << entering_row(
                   judge, cell, column,
                   deep ? row_mask(as_bytes(column_of(cell, column, form)), form) : rows);
    *row = __builtin_ctzll(rows);
    return (rows & wanted) != 0;
}

INLINE uint64_t columns_below(const frame *cell, label_number label, shape form) {
    uint64_t columns = 0;
    EACH(v, (padding_column(form) + VECTOR_BYTES - 1) / VECTOR_BYTES)
        columns |= byte_mask(as_bytes(cell->basis)[v] < label) << v * VECTOR_BYTES % 64;
    return columns;
}
