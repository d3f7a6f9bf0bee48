/* Carries the values at q from a face to its facets, and puts their signs into its key. */
#include "core/volume/descent/half_open.h"

#include "core/base/random.h"

bool pd_project_values(pd_half_open *plan, const pd_incidence *incidence,
                       const pd_form_value *values, int apex, int facet, const pd_words *ridges,
                       pd_form_values *projected) {
    if (!PD_RESIZE(projected, ridges->count))
        return false;
    for (size_t k = 0; k < ridges->count; k++) {
        int ridge = ridges->items[k];
        pd_form_value *value = projected->items + k;
        pd_form_value shift = pd_has_bit(pd_points_off(incidence, ridge), apex) ? values[facet] : 0;
        if (__builtin_sub_overflow(values[ridge], shift, value) || *value == 0)
            plan->has_tie = true;
    }
    return true;
}

static bool is_open(const pd_signed_facets *facets, int facet) {
    return facets->values && facets->values[facet] < 0;
}

static const uint64_t *row_of(const pd_signed_facets *facets, int facet) {
    return facets->rows + (size_t)facet * facets->words;
}

int pd_count_open_bases(const pd_signed_facets *facets) {
    int count = 0;
    for (int facet = 0; facet < facets->count; facet++)
        count +=
            is_open(facets, facet) && pd_count_members(row_of(facets, facet), facets->words) == 1;
    return count;
}

static void count_signs(const pd_signed_facets *facets, const uint64_t *factor, int *closed,
                        int *open) {
    *closed = *open = 0;
    for (int facet = 0; facet < facets->count; facet++)
        if (pd_sets_meet(row_of(facets, facet), factor, facets->words))
            ++*(is_open(facets, facet) ? open : closed);
}

/* The facets of the rarer sign follow the spanning sets, each with one more point as a mark. The
 * mark also is a set by itself, which tells it from the true points: a factor is no pyramid. */
bool pd_canonize_signed(pd_canonizer *canonizer, const uint64_t *sets, int count,
                        const uint64_t *factor, const pd_signed_facets *facets,
                        pd_bit_words *room) {
    const size_t words = facets->words;
    int closed, open, mark = 0;
    count_signs(facets, factor, &closed, &open);
    if (open == 0)
        return pd_canonize(canonizer, sets, count, factor, words);

    while ((size_t)mark < 64 * words && pd_has_bit(factor, mark))
        mark++;
    const size_t width = FLINT_MAX(words, pd_words_for(mark + 1));
    const bool marks_open = open <= closed;
    const int total = count + FLINT_MIN(open, closed) + 1;
    if (!pd_zero_words(room, (size_t)(total + 1) * width))
        return false;
    uint64_t *next = room->items;
    for (int k = 0; k < count; k++, next += width)
        memcpy(next, sets + (size_t)k * words, words * sizeof *next);
    for (int facet = 0; facet < facets->count; facet++)
        if (is_open(facets, facet) == marks_open &&
            pd_sets_meet(row_of(facets, facet), factor, words)) {
            pd_set_bit(memcpy(next, row_of(facets, facet), words * sizeof *next), mark);
            next += width;
        }
    pd_set_bit(next, mark);
    uint64_t *points = memcpy(next + width, factor, words * sizeof *next);
    pd_set_bit(points, mark);

    if (!pd_canonize(canonizer, room->items, total, points, width))
        return false;
    canonizer->key.items[0] |= (uint64_t)marks_open << 63;
    canonizer->hash += marks_open;
    return true;
}

/* Near the centroid, so that isomorphic faces tend to have the same signs. */
static pd_form_value value_near_centre(const pd_half_open *plan, const uint64_t *off,
                                       size_t words) {
    pd_form_value value = 0;
    for (size_t word = 0; word < words; word++)
        for (uint64_t bits = off[word]; bits; bits &= bits - 1)
            value += ((pd_form_value)1 << 80) +
                     pd_mix(pd_mix(plan->seed) + (uint64_t)pd_lowest_member(word, bits));
    return value;
}

/* Where all signs agree, any q inside the cone or its opposite will do. */
bool pd_restrict_values(const pd_half_open *plan, const pd_signed_facets *facets,
                        const uint64_t *factor, const pd_incidence *incidence,
                        pd_form_values *values) {
    int closed, open;
    count_signs(facets, factor, &closed, &open);
    assert(closed + open == incidence->facets);
    if (!PD_RESERVE(values, (size_t)incidence->facets))
        return false;
    for (int facet = 0; open && closed && facet < facets->count; facet++)
        if (pd_sets_meet(row_of(facets, facet), factor, facets->words))
            values->items[values->count++] = facets->values[facet];
    for (int facet = 0; !(open && closed) && facet < incidence->facets; facet++)
        values->items[values->count++] =
            (open ? -1 : 1) *
            value_near_centre(plan, pd_points_off(incidence, facet), incidence->words);
    return true;
}
