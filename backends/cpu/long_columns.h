/* The labels, slacks and ratio test of columns of any length. Part of tier_byte.c.
 *
 * Whole columns are only ever scanned as bytes. A row's rank is its label without the low bits, and
 * its farness is 8 log2 of its slack, less a constant. They narrow the rows down to a few, which
 * are then compared exactly. */
#pragma once

#include "backends/cpu/byte_ties.h"

enum { BATCH = 4, MOST_FRAMES = 256, MOST_ROWS_TO_REACH = 256 };
typedef uint16_t row_number;

/* A batch of long frames, with their parents, would not fit the nearest cache. */
INLINE uint64_t batch_size(shape form) {
    return form.rows > 256 ? BATCH / 2 : BATCH;
}

/* A row's nearness is NEAREST + 8 log2(-entry) - farness, and 0 if its entry is not negative. A
 * farness is too low by less than 1.7, and the logarithm is rounded. Past -16, that of the next
 * multiple of 8 is too low by up to 4 more. */
enum { NEAREST = 199, SHALLOW = 16, DOUBT = 2, DEEP_DOUBT = 6 };

#define SIXTEEN(...) __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__
static _Alignas(64) const uint8_t logarithms[] = {
    SIXTEEN(199, 207, 212, 215, 218, 220, 221, 223, 224, 226, 227, 228, 229, 229, 230, 231)};
static _Alignas(64) const uint8_t deep_logarithms[] = {
    SIXTEEN(0, 0, 232, 236, 239, 242, 244, 246, 247, 249, 250, 251, 252, 253, 254, 254)};

INLINE void swap_labels(const referee *judge, const frame *restrict from, frame *restrict to,
                        int column, int row, shape form) {
    label_number leaving = from->basis[column];
    EACH(v, 3 * byte_vectors(form)) /* and the ranks, which follow them */
        as_bytes(outside_of(to, form))[v] = as_bytes(outside_of(from, form))[v];
    memcpy(to->basis, from->basis, sizeof to->basis);
    to->basis[column] = outside_of(from, form)[row];
    outside_of(to, form)[row] = leaving;
    line_of(to, RANK_LINE, form)[row] = (int8_t)(leaving >> judge->rank_shift);
}

/* The exponent and three more bits of a float are about 8 log2. */
INLINE ints rough_logarithm(unsigned_ints slacks) {
    return (ints) __builtin_convertvector((ints)slacks, floats) >> 20;
}

/* So that no slack up to `most` has a farness of NEAREST. */
INLINE ints farness_offset(uint32_t most) {
    return rough_logarithm((unsigned_ints){0} + (most | 1)) - (NEAREST - 1);
}

/* For a frame whose labels and slacks were set afresh. */
INLINE void finish_lines(const referee *judge, frame *cell, shape form) {
    cell->slack_bound = 0;
    for (int row = 0; row < form.rows; row++) {
        cell->slack_bound |= slacks_of(cell, form)[row];
        line_of(cell, RANK_LINE, form)[row] =
            (int8_t)(outside_of(cell, form)[row] >> judge->rank_shift);
    }
    EACH(v, byte_vectors(form)) {
        ints farness[4];
        for (int part = 0; part < 4; part++)
            farness[part] = rough_logarithm(as_unsigned_ints(slacks_of(cell, form))[4 * v + part]) -
                            farness_offset(cell->slack_bound);
        as_unsigned_bytes(line_of(cell, FARNESS_LINE, form))[v] = narrow_to_bytes(farness);
    }
}

/* Works modulo 2^32, where a division by an odd number is a product. False if a slack might leave
 * its width. */
INLINE bool combine_slacks(const frame *restrict from, frame *restrict to, int column, int row,
                           bool is_unit, shape form) {
    const int8_t *pivots = column_of(from, column, form);
    int twos = is_unit ? 0 : __builtin_ctz((unsigned)from->determinant);
    uint32_t odd = is_unit ? 1 : (uint32_t)from->determinant >> twos, inverse = odd_inverse(odd);
    uint32_t next = is_unit ? 1 : (uint32_t)to->determinant, step = slacks_of(from, form)[row];
    uint64_t most = (uint64_t)from->slack_bound * next + (uint64_t)step * (uint32_t)from->bound;
    if (most >= (uint64_t)odd << (twos ? 32 : 31))
        return false;

    most = most >> twos > LARGEST_SLACK ? LARGEST_SLACK : most >> twos;
    ints offset = farness_offset((uint32_t)most | step);
    unsigned_ints all = (unsigned_ints){0} + step;
    EACH(v, byte_vectors(form)) {
        ints farness[4];
#pragma GCC unroll 4
        for (int part = 0; part < 4; part++) {
            int at = 4 * v + part;
            unsigned_ints added =
                (unsigned_ints)widen_to_ints(pivots + (size_t)at * INT_LANES) * (step * inverse);
            unsigned_ints slacks =
                (as_unsigned_ints(slacks_of(from, form))[at] * (next * inverse) + added) >> twos;
            as_unsigned_ints(slacks_of(to, form))[at] = slacks;
            all |= slacks;
            farness[part] = rough_logarithm(slacks) - offset;
        }
        as_unsigned_bytes(line_of(to, FARNESS_LINE, form))[v] = narrow_to_bytes(farness);
    }

    int32_t farness = (rough_logarithm((unsigned_ints){0} + step) - offset)[0];
    slacks_of(to, form)[row] = step;
    line_of(to, FARNESS_LINE, form)[row] = (int8_t)(uint8_t)(farness < 0 ? 0 : farness);
    to->slack_bound = (uint32_t)(uint16_t)~least_key(~(keys)(all >> 16))[0] << 16 | UINT16_MAX;
    return true;
}

INLINE void tighten_bound(frame *cell, shape form) {
    unsigned_bytes largest = (unsigned_bytes){0} + 1;
    EACH(v, form.size * byte_vectors(form))
        largest = greater_bytes(largest, byte_magnitude(as_bytes(column_of(cell, 0, form))[v]));
    cell->bound = greatest_byte(largest)[0];
}

/* False if this is not such a pivot. */
INLINE bool unit_pivot(const referee *judge, const frame *restrict from, frame *restrict to,
                       int column, int row, const ints *pivot_row, shape form) {
    if (!may_be_unit_pivot(from, column, row, form))
        return false;
    _Alignas(64) int32_t offsets[MOST_COLUMNS];
    bytes unusual = choose_multiples(from, to, column, pivot_row, offsets, form);
    EACH(v, byte_vectors(form))
        unusual |= set_multiples(judge->multiples,
                                 as_unsigned_bytes(column_of(from, column, form))[v], v, form);
    for (size_t multiple = 0; multiple < 5; multiple++)
        judge->multiples[multiple * stride_of(form) + (size_t)row] = 0;
    if (byte_mask(unusual) || !combine_slacks(from, to, column, row, true, form))
        return false;
    add_multiples(from, to, judge->multiples, offsets, form);
    if (to->bound > SHALLOW)
        tighten_bound(to, form);
    return true;
}

/* After the entries of a general pivot. */
INLINE bool pivot_slacks(const frame *restrict from, frame *restrict to, int column, int row,
                         shape form) {
    return combine_slacks(from, to, column, row, false, form);
}

/* A child's new point must turn every negative q of a lower label, by a positive entry. Few rows
 * can. */
INLINE void filter_rows(const referee *judge, frame *cell, uint32_t *reached, shape form) {
    bytes *allowed = as_bytes(line_of(cell, ALLOWED_LINE, form));
    const bytes *ranks = as_bytes(line_of(cell, RANK_LINE, form));
    EACH(v, byte_vectors(form))
        allowed[v] = (bytes){0} - 1;
    for (uint64_t columns = columns_with_negative_q(cell, form); columns; columns &= columns - 1) {
        int k = __builtin_ctzll(columns);
        int8_t higher = (int8_t)((cell->basis[k] >> judge->rank_shift) + 1);
        EACH(v, byte_vectors(form))
            allowed[v] &=
                turns_or_is_lower(as_bytes(column_of(cell, k, form))[v], ranks[v], higher);
    }
    EACH(v, byte_vectors(form))
        allowed[v] = allowed[v] < 0;
    if (form.rows <= MOST_ROWS_TO_REACH)
        find_reached(cell, allowed, reached, form);
    else /* nearly every column would be */
        memset(reached, 1, (size_t)form.size * sizeof *reached);
}

INLINE unsigned_bytes nearness_of(const frame *cell, int column, int vector, bool is_deep,
                                  shape form) {
    bytes depths = ~as_bytes(column_of(cell, column, form))[vector];
    unsigned_bytes logarithm =
        look_up(*as_unsigned_bytes(logarithms), depths & (int8_t)(is_deep ? INT8_MIN + 15 : -1));
    if (is_deep) {
        bytes eighths = ((bytes)((keys)depths >> 3) & 15) | (depths & INT8_MIN);
        logarithm = greater_bytes(logarithm, look_up(*as_unsigned_bytes(deep_logarithms), eighths));
    }
    return excess_over(logarithm, as_unsigned_bytes(line_of(cell, FARNESS_LINE, form))[vector]);
}

INLINE bool scan_column(const frame *cell, int column, int *beaten_nearness, bool is_deep,
                        shape form) {
    const unsigned_bytes *allowed = as_unsigned_bytes(line_of(cell, ALLOWED_LINE, form));
    unsigned_bytes nearest = {0}, nearest_allowed = {0};
    EACH(v, byte_vectors(form)) {
        unsigned_bytes nearness = nearness_of(cell, column, v, is_deep, form);
        nearest = greater_bytes(nearest, nearness);
        nearest_allowed = greater_bytes(nearest_allowed, nearness & allowed[v]);
    }

    /* A farness that was cut off at 0 may hide the nearest row, which then has at least NEAREST. */
    unsigned_bytes beaten =
        excess_over(greatest_byte(nearest),
                    (unsigned_bytes){0} + (uint8_t)((is_deep ? DEEP_DOUBT : DOUBT) + 1));
    beaten -= excess_over(beaten, (unsigned_bytes){0} + (NEAREST - 1));
    *beaten_nearness = beaten[0];
    return byte_mask((bytes)(nearest_allowed > beaten)) != 0;
}

/* False only if no row enters, or one that is not allowed. In place of the row it gives what
 * settle_row needs. */
INLINE bool find_entering_row(const referee *judge, const frame *cell, int column, int *row,
                              shape form) {
    (void)judge;
    return cell->bound > SHALLOW ? scan_column(cell, column, row, true, form)
                                 : scan_column(cell, column, row, false, form);
}

/* The ratio test among the rows that are nearer than `beaten`. */
INLINE int settle_row(referee *judge, const frame *cell, int column, uint8_t beaten, shape form) {
    enum { MOST_LISTED = 8 };
    int listed[MOST_LISTED + VECTOR_BYTES], count = 0;
    bool is_deep = cell->bound > SHALLOW;
    EACH(v, byte_vectors(form)) {
        unsigned_bytes nearness = is_deep ? nearness_of(cell, column, v, true, form)
                                          : nearness_of(cell, column, v, false, form);
        uint64_t rows = byte_mask((bytes)(nearness > beaten));
        listed[count] = v * VECTOR_BYTES + __builtin_ctzll(rows | (uint64_t)1 << 63);
        count += rows != 0;
        while (rows &= rows - 1)
            listed[count++] = v * VECTOR_BYTES + __builtin_ctzll(rows);
        for (; count >= MOST_LISTED; count--)
            listed[0] = nearer_row(judge, cell, column, listed[count - 1], listed[0], form);
    }
    assert(count > 0);
    for (; count > 1; count--)
        listed[0] = nearer_row(judge, cell, column, listed[count - 1], listed[0], form);
    return listed[0];
}

INLINE uint64_t columns_below(const frame *cell, label_number label, shape form) {
    uint64_t columns = 0;
    EACH(v, (form.size + SHORT_LANES - 1) / SHORT_LANES)
        columns |= short_mask(((const shorts *)(const void *)cell->basis)[v] < label)
                   << v * SHORT_LANES;
    return columns;
}
