/* The two kinds of key. */
#include "verify/cells/keys.h"

#include <string.h>

vf_shape vf_shape_of(size_t size, size_t count) {
    size_t bit_words = count / 32 + 1;
    bool as_bits = bit_words <= size || !size;
    return (vf_shape){size, count, as_bits ? bit_words : size, as_bits};
}

size_t vf_toggle(const vf_shape *shape, uint32_t *key, size_t length, uint32_t column) {
    if (shape->as_bits) {
        key[column / 32] ^= 1U << column % 32;
        return length + 2 * (size_t)(key[column / 32] >> column % 32 & 1) - 1;
    }

    size_t at = length;
    while (at && key[at - 1] > column)
        at--;
    if (at && key[at - 1] == column) {
        memmove(key + at - 1, key + at, (length - at) * sizeof *key);
        return length - 1;
    }
    memmove(key + at + 1, key + at, (length - at) * sizeof *key);
    key[at] = column;
    return length + 1;
}

size_t vf_list_columns(const vf_shape *shape, const uint32_t *key, const uint32_t *other,
                       uint32_t *columns) {
    size_t count = 0;
    for (uint32_t word = 0; shape->as_bits && word < shape->words; word++)
        for (uint32_t bits = key[word] & ~(other ? other[word] : 0); bits; bits &= bits - 1)
            columns[count++] = 32 * word + (uint32_t)__builtin_ctz(bits);

    for (size_t k = 0, at = 0; !shape->as_bits && k < shape->size; k++) {
        while (other && at + 1 < shape->size && other[at] < key[k])
            at++;
        if (!other || other[at] != key[k])
            columns[count++] = key[k];
    }
    return count;
}
