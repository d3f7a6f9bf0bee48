/* Makes room, and offers a whole list by size. */
#include "core/polytope/spanning.h"

void pd_spanning_sets_clear(void *spanning) {
    pd_spanning_sets *self = spanning;
    pd_array_clear(&self->sets);
    pd_array_clear(&self->echelon);
    pd_array_clear(&self->places);
    pd_array_clear(&self->by_size);
}

bool pd_begin_spanning(pd_spanning_sets *self, int most, size_t words) {
    size_t most_rank = words == 1 ? 64 : FLINT_MIN((size_t)most, 64 * words);
    if (!PD_RESIZE(&self->sets, ((size_t)most + 1) * words) ||
        !PD_RESIZE(&self->echelon, (most_rank + 4) * words) ||
        !PD_RESIZE(&self->places, 64 * words))
        return false;
    self->words = words;
    self->count = self->rank = 0;
    self->rest = self->echelon.items + most_rank * words;
    self->leads = self->rest + words;
    self->earlier_leads = self->leads + words;
    memset(self->leads, 0, 3 * words * sizeof *self->leads);
    return true;
}

static int compare_ascending(const void *left, const void *right) {
    uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

bool pd_choose_spanning(pd_spanning_sets *self, const uint64_t *rows, int facets, size_t words) {
    if (!pd_begin_spanning(self, facets, words) || !PD_RESIZE(&self->by_size, facets))
        return false;
    const uint64_t *none = self->earlier_leads + words;
    uint64_t *order = self->by_size.items;
    bool is_sorted = true;
    for (size_t k = 0; k < (size_t)facets; k++) {
        order[k] = (uint64_t)pd_count_members(rows + k * words, words) << 32 | k;
        is_sorted &= !k || order[k - 1] < order[k];
    }
    if (!is_sorted)
        qsort(order, (size_t)facets, sizeof *order, compare_ascending);

    for (size_t k = 0; k < (size_t)facets; k++) {
        if (k && order[k] >> 32 != order[k - 1] >> 32)
            pd_end_size(self);
        pd_offer_set(self, rows + (order[k] & UINT32_MAX) * words, none, words);
    }
    return true;
}
