/* Numbers byte strings in the order of their first appearance. All zero is the empty catalog. */
#pragma once

#include "core/base/array.h"

typedef struct {
    pd_bytes keys;
    PD_ARRAY(size_t) ends; /* of each key in `keys` */
    uint32_t *slots;       /* a key's number plus one */
    size_t slot_count;
} pd_catalog;

void pd_catalog_clear(void *catalog);
/* Forgets the keys but keeps the memory. */
void pd_catalog_reset(pd_catalog *catalog);
/* The key's number, or -1 if it is not there. */
int pd_catalog_find(const pd_catalog *catalog, const void *key, size_t size);
/* The key's number, or -1 without memory. */
int pd_catalog_add(pd_catalog *catalog, const void *key, size_t size);
/* Adds a vector, by value, with `scratch` for its key. */
int pd_catalog_add_vector(pd_catalog *catalog, const fmpz *vector, slong count, pd_bytes *scratch);
const void *pd_catalog_key(const pd_catalog *catalog, int number, size_t *size);

static inline int pd_catalog_count(const pd_catalog *catalog) {
    return (int)catalog->ends.count;
}
