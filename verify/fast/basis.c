/* Pivots in bytes, sixteen at a time, and falls back on GMP when a bound is passed. */
#include "verify/fast/basis.h"

#include <stdlib.h>
#include <string.h>

enum { LANES = 16, LARGEST_BYTE = 63, WIDE_TURNS = 32, MOST_FRAMES = 32, RING_BYTES = 1 << 20 };
#define LARGEST_WORD (1L << 47)

typedef int8_t lanes __attribute__((vector_size(LANES)));
/* For pointers alone: GCC for ARM64 cannot pass such a type by value. */
typedef lanes stored __attribute__((aligned(1), may_alias));

static inline uint64_t sign_bits(lanes x) {
#ifdef __SSE2__
    return (uint64_t)__builtin_ia32_pmovmskb128((char __attribute__((vector_size(LANES))))x);
#else
    uint64_t bits = 0;
    for (int k = 0; k < LANES; k++)
        bits |= (uint64_t)(x[k] < 0) << k;
    return bits;
#endif
}

static void *take(char *frame, size_t *used, size_t bytes) {
    void *part = frame ? frame + *used : NULL;
    *used += (bytes + 7) / 8 * 8;
    return part;
}

/* Points the arrays into a frame, and gives its length. Without a frame it only measures. */
static size_t lay_out(vf_basis *self, char *frame) {
    size_t size = self->shape.size, count = self->shape.count, used = 0;
    self->bytes = take(frame, &used, size * self->stride);
    self->negative = take(frame, &used, size * self->set_words * sizeof(uint64_t));
    self->positive = take(frame, &used, size * self->set_words * sizeof(uint64_t));
    self->heights = take(frame, &used, count * sizeof(int64_t));
    self->above = take(frame, &used, sizeof(uint64_t));
    self->q = take(frame, &used, size * sizeof(int64_t));
    self->column_in = take(frame, &used, size * sizeof(uint32_t));
    self->row_of = take(frame, &used, count * sizeof(uint32_t));
    self->key = take(frame, &used, self->shape.words * sizeof(uint32_t));
    return (used + 63) / 64 * 64;
}

bool vf_basis_init(vf_verdict *verdict, vf_basis *basis, const vf_tree *tree) {
    size_t size = tree->shape.size, count = tree->shape.count;
    *basis = (vf_basis){.shape = tree->shape,
                        .set_words = (count + 63) / 64,
                        .stride = (count + LANES - 1) / LANES * LANES};
    basis->frame_bytes = lay_out(basis, NULL);
    basis->frame_count = basis->frame_bytes <= RING_BYTES / MOST_FRAMES ? MOST_FRAMES : 1;
    basis->frames = calloc(basis->frame_count, basis->frame_bytes);
    basis->spare = calloc(2, basis->stride);
    basis->entering = calloc(3 * size, sizeof(uint32_t));
    if (!basis->frames || !basis->spare || !basis->entering)
        return vf_no_memory(verdict);
    lay_out(basis, basis->frames);
    basis->leaving = basis->entering + size;
    basis->changing = basis->leaving + size;
    bool fits = vf_tableau_init(verdict, &basis->wide, size, count + 1, tree->vectors.items,
                                tree->heights.items);
    basis->wide.eliminate = vf_eliminate_in_words;
    return fits;
}

void vf_basis_clear(vf_basis *basis) {
    vf_tableau_clear(&basis->wide);
    free(basis->frames);
    free(basis->spare);
    free(basis->entering);
}

static inline bool fits(int64_t value, int64_t largest) {
    return (uint64_t)(value + largest) <= (uint64_t)(2 * largest);
}

/* A division that is known to be exact: a shift, and a product with an inverse modulo 2^64. */
typedef struct {
    int shift;
    uint64_t inverse;
} divisor;

static divisor divisor_of(int64_t number) {
    int shift = __builtin_ctzll((uint64_t)number);
    uint64_t odd = (uint64_t)number >> shift, inverse = odd;
    while (odd * inverse != 1) /* each step doubles the bits that are right */
        inverse *= 2 - odd * inverse;
    return (divisor){shift, inverse};
}

static inline int64_t divide(int64_t multiple, divisor by) {
    return (int64_t)((uint64_t)(multiple >> by.shift) * by.inverse);
}

/* A pivot's row and numbers, copied so that a store to a byte need not make the compiler read them
 * again. */
typedef struct {
    const int8_t *source;
    size_t stride;
    int16_t pivot;
    divisor by;
    bool is_unit; /* both determinants are 1 */
} step;

/* Subtracts another row from this one, and notes its signs. Two entries below 64 cannot overflow a
 * byte. Gives lanes whose top bits mark the new entries that are not below 64. */
static inline lanes subtract_row(size_t stride, int8_t *row, const int8_t *other,
                                 uint64_t *negative, uint64_t *positive) {
    lanes large = {0};
    for (size_t at = 0; at < stride;) {
        uint64_t below = 0, above = 0;
#pragma GCC unroll 4
        for (int shift = 0; shift < 64; shift += LANES, at += LANES) {
            if (at == stride)
                break;
            lanes entries = *(stored *)(row + at) - *(const stored *)(other + at),
                  opposite = -entries;
            *(stored *)(row + at) = entries;
            below |= sign_bits(entries) << shift;
            above |= sign_bits(opposite) << shift;
            large |= (entries > LARGEST_BYTE) | (opposite > LARGEST_BYTE);
        }
        *negative++ = below;
        *positive++ = above;
    }
    return large;
}

/* The general step, whose products fit 16 bits. False if a new entry is not below 64. */
static bool combine_row(step how, int8_t *restrict row, int16_t factor) {
    const int8_t *restrict source = how.source;
    uint16_t inverse = (uint16_t)how.by.inverse, largest = 0;
    for (size_t column = 0; column < how.stride; column++) {
        int16_t multiple = (int16_t)(how.pivot * row[column] - factor * source[column]);
        uint16_t entry = (uint16_t)((unsigned)(multiple >> (how.by.shift & 7)) * inverse);
        largest |= (uint16_t)(entry + LARGEST_BYTE) > 2 * LARGEST_BYTE;
        row[column] = (int8_t)entry;
    }
    return !largest;
}

/* In a unit step, only the columns in which the pivot's row is not 0 change. */
static bool pivot_heights(vf_basis *self, step how, size_t pivot_row, size_t entering) {
    int64_t *heights = self->heights, factor = heights[entering];
    size_t above = how.is_unit ? *self->above : 0, words = self->set_words,
           count = self->shape.count;
    bool all_fit = true;
    for (size_t word = 0, at = pivot_row * words; how.is_unit && word < words; word++, at++)
        for (uint64_t bits = self->negative[at] | self->positive[at]; bits; bits &= bits - 1) {
            size_t column = 64 * word + (size_t)__builtin_ctzll(bits);
            above -= heights[column] > 0;
            heights[column] -= factor * how.source[column];
            above += heights[column] > 0;
            all_fit &= fits(heights[column], LARGEST_WORD);
        }
    for (size_t column = 0; !how.is_unit && column < count; column++) {
        heights[column] = divide(how.pivot * heights[column] - factor * how.source[column], how.by);
        above += heights[column] > 0;
        all_fit &= fits(heights[column], LARGEST_WORD);
    }
    *self->above = above;
    return all_fit;
}

static void negate_row(vf_basis *self, size_t row) {
    int8_t *entries = self->bytes + row * self->stride;
    for (int8_t *end = entries + self->stride; entries < end; entries += LANES)
        *(stored *)entries = -*(stored *)entries;
    self->q[row] = -self->q[row];
    for (size_t at = row * self->set_words, end = at + self->set_words; at < end; at++) {
        uint64_t below = self->negative[at];
        self->negative[at] = self->positive[at];
        self->positive[at] = below;
    }
}

/* Each other row becomes (pivot * row - its entry * the pivot's row) / D. False on overflow. */
static bool pivot(vf_basis *self, size_t pivot_row, uint32_t entering) {
    size_t stride = self->stride, words = self->set_words, changing = 0;
    int8_t *bytes = self->bytes, *source = bytes + pivot_row * stride;
    if (source[entering] < 0)
        negate_row(self, pivot_row);
    int16_t determinant = (uint8_t)source[entering];
    bool rescales = determinant != self->determinant;
    step how = {source, stride, determinant, divisor_of(self->determinant),
                determinant == 1 && !rescales};

    int8_t *spare = self->spare;
    const int8_t *multiples[] = {spare, spare + stride, source};
    for (size_t at = 0; at < stride; at += LANES)
        *(stored *)(spare + at) = -*(stored *)(source + at);

    uint32_t *rows = self->changing;
    for (uint32_t row = 0, size = (uint32_t)self->shape.size; row < size; row++) {
        rows[changing] = row;
        changing += (row != pivot_row) & ((bytes[row * stride + entering] | rescales) != 0);
    }

    bool all_fit = pivot_heights(self, how, pivot_row, entering);
    int64_t *q = self->q;
    uint64_t *negative = self->negative, *positive = self->positive;
    lanes large = {0};
    for (const uint32_t *at = rows; at < rows + changing; at++) {
        size_t row = *at;
        int8_t *target = bytes + row * stride, factor = target[entering];
        q[row] = divide(determinant * q[row] - factor * q[pivot_row], how.by);
        all_fit &= fits(q[row], LARGEST_WORD);
        if (!how.is_unit || !fits(factor, 1)) {
            if (!combine_row(how, target, factor))
                return false;
            factor = 0;
        }
        large |= subtract_row(stride, target, multiples[factor + 1], negative + row * words,
                              positive + row * words);
    }
    self->determinant = determinant;
    self->column_in[pivot_row] = entering;
    self->row_of[entering] = (uint32_t)pivot_row;
    return all_fit && !sign_bits(large);
}

/* Starts the next frame as a copy of an earlier one. With no hint, the present one is reused. */
static void recall(vf_basis *self, size_t back) {
    if (!back || self->frame_count == 1) {
        self->remembered = 0;
        return;
    }
    size_t source = (self->newest - (back - 1 <= self->remembered ? back - 1 : 0)) % MOST_FRAMES;
    self->newest = (self->newest + 1) % MOST_FRAMES;
    self->remembered += self->remembered < MOST_FRAMES - 2;
    char *frame = self->frames + self->newest * self->frame_bytes;
    memcpy(frame, self->frames + source * self->frame_bytes, self->frame_bytes);
    lay_out(self, frame);
    self->determinant = (uint8_t)self->bytes[self->column_in[0]];
}

/* False if a number grew too large, or if the points are dependent. */
static bool move_in_bytes(vf_basis *self, const uint32_t *key, size_t back) {
    recall(self, back);
    size_t count = vf_list_columns(&self->shape, key, self->key, self->entering);
    vf_list_columns(&self->shape, self->key, key, self->leaving);
    for (; count; count--) {
        uint32_t entering = self->entering[count - 1];
        size_t choice = 0;
        while (choice < count &&
               !self->bytes[self->row_of[self->leaving[choice]] * self->stride + entering])
            choice++;
        if (choice == count || !pivot(self, self->row_of[self->leaving[choice]], entering))
            return false;
        self->leaving[choice] = self->leaving[count - 1];
    }
    return true;
}

static void note_wide_signs(vf_basis *self) {
    size_t size = self->shape.size, count = self->shape.count;
    for (uint32_t row = 0; row < size; row++) {
        self->column_in[row] = (uint32_t)self->wide.basis[row];
        self->row_of[self->column_in[row]] = row;
        for (size_t word = 0, column = 0; word < self->set_words; word++) {
            uint64_t below = 0, above = 0;
            for (int bit = 0; bit < 64 && column < count; bit++, column++) {
                below |= (uint64_t)(vf_sign(self, row, column) < 0) << bit;
                above |= (uint64_t)(vf_sign(self, row, column) > 0) << bit;
            }
            self->negative[row * self->set_words + word] = below;
            self->positive[row * self->set_words + word] = above;
        }
    }
    *self->above = 0;
    for (size_t column = 0; column < count; column++)
        *self->above += vf_sign(self, size, column) > 0;
}

/* The determinant is among the entries, in the cell's own columns. */
static bool narrow(vf_basis *self) {
    size_t size = self->shape.size, count = self->shape.count;
    for (size_t row = 0; row <= size; row++)
        for (size_t column = 0; column < count + (row < size); column++) {
            mpz_srcptr entry = VF_ENTRY(&self->wide, row, column);
            if (mpz_cmpabs_ui(entry, row < size && column < count ? LARGEST_BYTE : LARGEST_WORD) >
                0)
                return false;
            if (row == size)
                self->heights[column] = mpz_get_si(entry);
            else if (column == count)
                self->q[row] = mpz_get_si(entry);
            else
                self->bytes[row * self->stride + column] = (int8_t)mpz_get_si(entry);
        }
    self->determinant = mpz_get_si(VF_DETERMINANT(&self->wide));
    return true;
}

bool vf_move_to(vf_basis *basis, const uint32_t *key, size_t back) {
    if (basis->is_narrow && !move_in_bytes(basis, key, back)) {
        basis->is_narrow = false;
        basis->remembered = 0;
        basis->wide_turns = WIDE_TURNS;
    }
    vf_copy_key(&basis->shape, basis->key, key);
    if (basis->is_narrow)
        return true;

    size_t size = vf_list_columns(&basis->shape, key, NULL, basis->entering);
    if (!vf_tableau_enter(&basis->wide, basis->entering, size))
        return false;
    note_wide_signs(basis);
    if (basis->wide_turns-- == 0) {
        basis->is_narrow = narrow(basis);
        basis->wide_turns = WIDE_TURNS;
    }
    return true;
}
