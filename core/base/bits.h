/* Sets of small numbers, as bits in 64-bit words. */
#pragma once

#include "core/base/array.h"

typedef PD_ARRAY(uint64_t) pd_bit_words;

static inline size_t pd_words_for(int bits) {
    return ((size_t)bits + 63) / 64;
}

static inline bool pd_has_bit(const uint64_t *set, int bit) {
    return set[(unsigned)bit / 64] >> (unsigned)bit % 64 & 1;
}

static inline void pd_set_bit(uint64_t *set, int bit) {
    set[(unsigned)bit / 64] |= (uint64_t)1 << (unsigned)bit % 64;
}

static inline void pd_clear_bit(uint64_t *set, int bit) {
    set[(unsigned)bit / 64] &= ~((uint64_t)1 << (unsigned)bit % 64);
}

/* The number that the lowest of these bits stands for, in this word of a set. */
static inline int pd_lowest_member(size_t word, uint64_t bits) {
    return (int)word * 64 + __builtin_ctzll(bits);
}

static inline int pd_count_members(const uint64_t *set, size_t words) {
    int count = 0;
    for (size_t word = 0; word < words; word++)
        count += __builtin_popcountll(set[word]);
    return count;
}

/* Ascending. Returns how many. */
static inline int pd_list_members(const uint64_t *set, size_t words, int32_t *members) {
    int count = 0;
    for (size_t word = 0; word < words; word++)
        for (uint64_t bits = set[word]; bits; bits &= bits - 1)
            members[count++] = pd_lowest_member(word, bits);
    return count;
}

/* The bits, which lie within the mask, without the gaps of the mask. */
static inline uint64_t pd_pack_bits(uint64_t bits, uint64_t mask) {
    uint64_t packed = 0;
#ifdef __x86_64__
    if (__builtin_cpu_supports("bmi2")) {
        __asm__("pext %2, %1, %0" : "=r"(packed) : "r"(bits), "r"(mask));
        return packed;
    }
#endif
    for (; bits; bits &= bits - 1)
        packed |= (uint64_t)1 << __builtin_popcountll(mask & ((bits & -bits) - 1));
    return packed;
}

enum { PD_LINE_WORDS = 8 };

/* The start of the first cache line in an array, which needs PD_LINE_WORDS words to spare. */
static inline uint64_t *pd_first_line(const pd_bit_words *words) {
    return words->items + -((uintptr_t)words->items / sizeof(uint64_t)) % PD_LINE_WORDS;
}

/* Makes the array this many zeros. False without memory. */
static inline bool pd_zero_words(pd_bit_words *words, size_t count) {
    words->count = 0;
    if (!PD_RESERVE(words, count))
        return false;
    memset(words->items, 0, count * sizeof *words->items);
    words->count = count;
    return true;
}

/* Sets bit r of the target's row c wherever the source's row r has bit c. The source has `rows`
 * rows of `words` words. The target gets 64 * `words` rows, `stride` words apart, of as many words
 * as `rows` bits need. */
void pd_transpose_bits(const uint64_t *source, int rows, size_t words, uint64_t *target,
                       size_t stride);

static inline bool pd_sets_meet(const uint64_t *first, const uint64_t *second, size_t words) {
    size_t word = 0;
    while (word < words && !(first[word] & second[word]))
        word++;
    return word < words;
}
