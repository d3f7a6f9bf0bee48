/* A cell as a key of fixed length: a set of bits, or where that is longer an ascending list. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    size_t size, count; /* of the columns in a cell, and of all */
    size_t words;
    bool as_bits;
} vf_shape;

vf_shape vf_shape_of(size_t size, size_t count);
/* Removes the column from a key of `length` columns, or adds it, for which a list must have room.
 * Returns the new length. */
size_t vf_toggle(const vf_shape *shape, uint32_t *key, size_t length, uint32_t column);
/* Lists, ascending, the columns of `key` that `other` lacks, and counts them. `other` may be NULL.
 */
size_t vf_list_columns(const vf_shape *shape, const uint32_t *key, const uint32_t *other,
                       uint32_t *columns);

static inline void vf_copy_key(const vf_shape *shape, uint32_t *to, const uint32_t *from) {
    for (size_t word = 0; word < shape->words; word++)
        to[word] = from[word];
}
