/* A dictionary with its entries in bytes, and their pivots. Part of tier_byte.c.
 *
 * WIDTH 8 is for short columns, with 16-bit slacks. Its shape is a constant, so the loops over rows
 * vanish. WIDTH 32 is for columns of any length, with 32-bit slacks. Rows and columns past the end
 * hold zeros. */
#pragma once

#include "backends/cpu/lanes.h"

#include <stdbool.h>
#include <stdlib.h>

#ifndef WIDTH
#define WIDTH 8
#endif

#if WIDTH == 8
enum { MOST_ROWS = 64, MOST_COLUMNS = 32, LARGEST_SLACK = INT16_MAX };
typedef uint16_t slack_number;
typedef int8_t label_number;
#else
enum { MOST_ROWS = 1 << 14, MOST_COLUMNS = 64, LARGEST_SLACK = INT32_MAX };
typedef uint32_t slack_number;
typedef int16_t label_number;
#endif

typedef struct {
    int size;
    int rows;        /* rounded up to whole vectors of slacks */
    int int_vectors; /* that cover the columns */
} shape;

/* Its lines follow it: see the functions below. */
typedef struct {
    _Alignas(64) int32_t q[MOST_COLUMNS];
    label_number basis[64]; /* the padding is above every label */
    int determinant;
    int bound;   /* on every entry */
    int waiting; /* children that have yet to be pivoted to */
    uint32_t slack_bound;
    uint64_t allowed_rows;
} frame;

/* Where each line starts, in strides. Only WIDTH 32 has the last three before the entries. */
enum {
    SLACK_LINE = 0,
    OUTSIDE_LINE = sizeof(slack_number),
    RANK_LINE = OUTSIDE_LINE + sizeof(label_number),
    FARNESS_LINE,
    ALLOWED_LINE,
    ENTRY_LINE = WIDTH == 8 ? RANK_LINE : ALLOWED_LINE + 1
};

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#if WIDTH == 8
#define EACH(index, count) _Pragma("GCC unroll 8") for (int index = 0; index < (count); index++)
#define EACH_PAIR(first, form)                                                                     \
    _Pragma("GCC unroll 16") for (int first = 0; ((first) < (form).int_vectors * INT_LANES) &      \
                                                 ((first) < (form).size);                          \
                                  first += 2)
#else
#define EACH(index, count) for (int index = 0; index < (count); index++)
#define EACH_PAIR(first, form) for (int first = 0; (first) < (form).size; first += 2)
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

INLINE int byte_vectors(shape form) {
    return (form.rows + VECTOR_BYTES - 1) / VECTOR_BYTES;
}

INLINE size_t stride_of(shape form) {
    return WIDTH == 8 ? (size_t)byte_vectors(form) * VECTOR_BYTES : (size_t)form.rows;
}

/* Like strchr, these leave it to the caller to keep a constant so. */
INLINE int8_t *line_of(const frame *cell, int line, shape form) {
    return (int8_t *)(cell + 1) + (size_t)line * stride_of(form);
}

INLINE int8_t *column_of(const frame *cell, int column, shape form) {
    return line_of(cell, ENTRY_LINE + column, form);
}

INLINE slack_number *slacks_of(const frame *cell, shape form) {
    return (slack_number *)(void *)line_of(cell, SLACK_LINE, form);
}

INLINE label_number *outside_of(const frame *cell, shape form) {
    return (label_number *)(void *)line_of(cell, OUTSIDE_LINE, form);
}

/* The last column is always padding. */
INLINE int padding_column(shape form) {
    return form.int_vectors * INT_LANES;
}

INLINE size_t frame_size(shape form) {
    return (sizeof(frame) + (size_t)(ENTRY_LINE + padding_column(form) + 1) * stride_of(form) +
            63) /
           64 * 64;
}

/* Each q is at most 2^11 size times this, so that the sums of a pivot fit 31 bits. */
INLINE int largest_entry(shape form) {
    return WIDTH == 8 || form.size <= 32 ? 126 : 63;
}

INLINE ints row_of(const frame *cell, int row, int vector, shape form) {
    return gather(column_of(cell, vector * INT_LANES, form) + row, stride_of(form));
}

/* All ones in one lane, for an unaligned load that puts it anywhere. */
static const int32_t lone_int[2 * MOST_COLUMNS] = {[MOST_COLUMNS] = -1};

INLINE ints int_at(int position, int vector) {
    ints marker;
    memcpy(&marker, lone_int + MOST_COLUMNS + (size_t)vector * INT_LANES - position, sizeof marker);
    return marker;
}

/* The inverse of an odd number modulo 2^32. */
INLINE uint32_t odd_inverse(uint32_t odd) {
    uint32_t inverse = (3 * odd) ^ 2;
    for (int step = 0; step < 3; step++)
        inverse *= 2 - odd * inverse;
    return inverse;
}

INLINE bytes is_beyond_two(bytes x) {
    return (bytes)((unsigned_bytes)x + 2 > 4);
}

/* In the common pivot both determinants are 1, and its row and column lie within -2..2. Then each
 * column gains one of five multiples of the pivot column. */
INLINE bool may_be_unit_pivot(const frame *cell, int column, int row, shape form) {
    return !((cell->determinant ^ 1) | (column_of(cell, column, form)[row] != -1) |
             (cell->bound > largest_entry(form) - 4));
}

/* Returns lanes that are negative if it is no such pivot. */
INLINE bytes set_multiples(int8_t *multiples, unsigned_bytes once, int vector, shape form) {
    size_t stride = stride_of(form);
    as_unsigned_bytes(multiples)[vector] = -(once + once);
    as_unsigned_bytes(multiples + stride)[vector] = -once;
    as_unsigned_bytes(multiples + 3 * stride)[vector] = once;
    as_unsigned_bytes(multiples + 4 * stride)[vector] = once + once;
    return is_beyond_two((bytes)once);
}

/* Sets q, and for each column the place of its multiple. Returns what set_multiples does. */
INLINE bytes choose_multiples(const frame *restrict from, frame *restrict to, int column,
                              const ints *pivot_row, int32_t *offsets, shape form) {
    bytes unusual = {0};
    EACH(v, form.int_vectors) {
        /* With -2 in its own place, the pivot column and q follow the common rule too. */
        ints factors = pivot_row[v] + int_at(column, v);
        unusual |= (bytes)((unsigned_ints)factors + 2 > 4);
        as_ints(offsets)[v] = (factors + 2) * (int32_t)stride_of(form);
        as_ints(to->q)[v] = as_ints(from->q)[v] + factors * from->q[column];
    }
    return unusual;
}

/* The multiples have 0 in the pivot's row, and the middle one is all 0. */
INLINE void add_multiples(const frame *restrict from, frame *restrict to,
                          const int8_t *restrict multiples, const int32_t *offsets, shape form) {
    EACH_PAIR(pair, form) {
        const int8_t *first = multiples + offsets[pair], *second = multiples + offsets[pair + 1];
        EACH(v, byte_vectors(form)) {
            as_unsigned_bytes(column_of(to, pair, form))[v] =
                as_unsigned_bytes(column_of(from, pair, form))[v] + as_unsigned_bytes(first)[v];
            as_unsigned_bytes(column_of(to, pair + 1, form))[v] =
                as_unsigned_bytes(column_of(from, pair + 1, form))[v] +
                as_unsigned_bytes(second)[v];
        }
    }
    to->determinant = 1;
    to->bound = from->bound + 4;
}

/* Any pivot on the entries alone. False if one grows too large. The sums fit 16 bits, and the
 * rounded reciprocal of D leaves their exact quotients off by less than 1/4. */
INLINE bool pivot_entries(const frame *restrict from, frame *restrict to, int column, int row,
                          shape form) {
    const int8_t *pivots = column_of(from, column, form);
    int8_t *negated = column_of(to, column, form);
    int sign = pivots[row] < 0 ? 1 : -1, next = abs(pivots[row]), determinant = from->determinant;
    int16_t reciprocal =
        (int16_t)(determinant == 1 ? INT16_MAX : ((1 << 15) + determinant / 2) / determinant);
    int bound = determinant > next ? determinant : next;
    unsigned_bytes largest = {0};
    EACH(v, byte_vectors(form)) {
        as_unsigned_bytes(negated)[v] = -as_unsigned_bytes(pivots)[v];
        largest = greater_bytes(largest, byte_magnitude(as_bytes(pivots)[v]));
    }

    for (int k = 0; k < form.size; k++) {
        if (k == column)
            continue;
        const int8_t *old = column_of(from, k, form);
        int8_t *fresh = column_of(to, k, form);
        int factor = sign * old[row], size = abs(factor);
        if (WIDTH != 8 && byte_vectors(form) > 16 && factor == 0 && next == determinant) {
            EACH(v, byte_vectors(form))
                largest =
                    greater_bytes(largest, byte_magnitude(as_bytes(fresh)[v] = as_bytes(old)[v]));
            continue;
        }
        const int8_t *added = factor < 0 ? negated : pivots;
        EACH(v, byte_vectors(form)) {
            bytes entries =
                combine_bytes(as_bytes(old)[v], next, as_bytes(added)[v], size, reciprocal);
            as_bytes(fresh)[v] = entries;
            largest = greater_bytes(largest, byte_magnitude(entries));
        }
        fresh[row] = (int8_t)factor;
        bound = size > bound ? size : bound;
    }

    if (sign < 0)
        memcpy(negated, pivots, stride_of(form));
    negated[row] = (int8_t)(-sign * determinant);
    to->determinant = next;
    to->bound = greatest_byte(greater_bytes(largest, (unsigned_bytes){0} + (uint8_t)bound))[0];
    return to->bound <= largest_entry(form);
}

/* Between two cells, so the pivot is negative. An exact quotient by an odd number is a product with
 * its inverse. */
INLINE void pivot_q(const frame *restrict from, frame *restrict to, int column,
                    const ints *pivot_row, shape form) {
    int twos = __builtin_ctz((unsigned)from->determinant);
    uint32_t inverse = odd_inverse((uint32_t)from->determinant >> twos);
    EACH(v, form.int_vectors) {
        ints factors = pivot_row[v] - (int_at(column, v) & from->determinant);
        as_unsigned_ints(to->q)[v] =
            (unsigned_ints)((as_ints(from->q)[v] * to->determinant + factors * from->q[column]) >>
                            twos) *
            inverse;
    }
}

INLINE uint64_t columns_with_negative_q(const frame *cell, shape form) {
    uint64_t columns = 0;
    EACH(v, form.int_vectors)
        columns |= (uint64_t)int_mask(as_ints(cell->q)[v]) << v * INT_LANES;
    return columns;
}

/* Negative lanes where the entry is positive, or the label is below the bound. No label is
 * negative. */
INLINE bytes turns_or_is_lower(bytes entries, bytes labels, int8_t bound) {
    return (bytes)(-(unsigned_bytes)entries | ((unsigned_bytes)labels - (uint8_t)bound));
}

/* Sets for each column a word that is zero if no allowed row is negative there. */
INLINE void find_reached(const frame *cell, const bytes *allowed, uint32_t *reached, shape form) {
    EACH_PAIR(pair, form) {
        bytes first = {0}, second = {0};
        EACH(v, byte_vectors(form)) {
            first |= as_bytes(column_of(cell, pair, form))[v] & allowed[v];
            second |= as_bytes(column_of(cell, pair + 1, form))[v] & allowed[v];
        }
        reached[pair] = (uint32_t)(byte_mask(first) | byte_mask(first) >> 32);
        reached[pair + 1] = (uint32_t)(byte_mask(second) | byte_mask(second) >> 32);
    }
}
