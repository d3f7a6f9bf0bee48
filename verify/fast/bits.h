/* An incidence as rows of bits. */
#pragma once

#include "verify/faces/face.h"

#define VF_INLINE static inline __attribute__((always_inline))
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__) && __GNUC__ >= 12
#define VF_CLONED __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define VF_CLONED
#endif

/* Runs the statement that follows for each member of a set. */
#define VF_FOR_MEMBERS(member, set, words)                                                         \
    for (size_t word_ = 0; word_ < (words); word_++)                                               \
        for (uint64_t bits_ = (set)[word_], member; /* NOLINT(bugprone-macro-parentheses) */       \
             bits_ && ((member) = 64 * word_ + (uint64_t)__builtin_ctzll(bits_), true);            \
             bits_ &= bits_ - 1)

typedef VF_ARRAY(uint64_t) vf_bits;

/* For each member of a face's list, the points that it misses. */
typedef struct {
    size_t count, words;
    const uint64_t *rows, *points;
} vf_incidence;

VF_INLINE size_t vf_words_for(size_t bits) {
    return (bits + 63) / 64;
}

VF_INLINE void vf_set_bit(uint64_t *set, size_t bit) {
    set[bit / 64] |= (uint64_t)1 << bit % 64;
}

VF_INLINE uint32_t vf_count_shared(const uint64_t *a, const uint64_t *b, size_t words) {
    uint32_t count = 0;
    for (size_t word = 0; word < words; word++)
        count += (uint32_t)__builtin_popcountll(a[word] & b[word]);
    return count;
}

VF_INLINE bool vf_zero_bits(vf_verdict *verdict, vf_bits *bits, size_t words) {
    if (!VF_RESIZE(verdict, bits, words))
        return false;
    __builtin_memset(bits->items, 0, words * sizeof(uint64_t));
    return true;
}
