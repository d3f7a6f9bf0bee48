#include "core/base/catalog.h"

#include "core/base/random.h"

void pd_catalog_clear(void *catalog) {
    pd_catalog *self = catalog;
    free(self->keys.items);
    free(self->ends.items);
    free(self->slots);
    *self = (pd_catalog){0};
}

void pd_catalog_reset(pd_catalog *catalog) {
    catalog->keys.count = catalog->ends.count = catalog->slot_count = 0;
}

const void *pd_catalog_key(const pd_catalog *catalog, int number, size_t *size) {
    size_t start = number ? catalog->ends.items[number - 1] : 0;
    if (size)
        *size = catalog->ends.items[number] - start;
    return pd_bytes_text(&catalog->keys) + start;
}

static uint32_t *slot_of(const pd_catalog *catalog, const void *key, size_t size) {
    for (size_t at = pd_hash(0, key, size);; at++) {
        uint32_t *slot = catalog->slots + (at & (catalog->slot_count - 1));
        if (!*slot)
            return slot;
        size_t other_size;
        const void *other = pd_catalog_key(catalog, (int)*slot - 1, &other_size);
        if (other_size == size && (!size || memcmp(other, key, size) == 0))
            return slot;
    }
}

int pd_catalog_find(const pd_catalog *catalog, const void *key, size_t size) {
    return catalog->slot_count ? (int)*slot_of(catalog, key, size) - 1 : -1;
}

static bool double_slots(pd_catalog *catalog) {
    size_t count = catalog->slot_count ? 2 * catalog->slot_count : 16;
    uint32_t *slots = count <= 1U << 31 ? calloc(count, sizeof *slots) : NULL;
    if (!slots)
        return false;
    free(catalog->slots);
    catalog->slots = slots;
    catalog->slot_count = count;
    for (int number = 0; number < pd_catalog_count(catalog); number++) {
        size_t size;
        const void *key = pd_catalog_key(catalog, number, &size);
        *slot_of(catalog, key, size) = (uint32_t)number + 1;
    }
    return true;
}

int pd_catalog_add(pd_catalog *catalog, const void *key, size_t size) {
    if (2 * catalog->ends.count >= catalog->slot_count && !double_slots(catalog))
        return -1;
    uint32_t *slot = slot_of(catalog, key, size);
    if (!*slot) {
        pd_put(&catalog->keys, key, size);
        if (catalog->keys.failed || !PD_PUSH(&catalog->ends, catalog->keys.count))
            return -1;
        *slot = (uint32_t)catalog->ends.count;
    }
    return (int)*slot - 1;
}

int pd_catalog_add_vector(pd_catalog *catalog, const fmpz *vector, slong count, pd_bytes *scratch) {
    scratch->count = 0;
    for (slong i = 0; i < count; i++) {
        if (vector[i] >= 0 && vector[i] < ' ') {
            pd_put(scratch, &(char){(char)vector[i]}, 1);
        } else {
            pd_print_integer(scratch, " ", vector + i);
        }
    }
    return scratch->failed ? -1 : pd_catalog_add(catalog, scratch->items, scratch->count);
}
