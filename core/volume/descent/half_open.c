/* Carries the values at q from a face to its facets, and puts their signs into its key. */
#include "core/volume/descent/half_open.h"

#include "core/base/random.h"

void pd_facet_signs_clear(void *signs) {
    pd_array_clear(&((pd_facet_signs *)signs)->values);
    pd_array_clear(&((pd_facet_signs *)signs)->open);
}

/* Near the centroid, then lexicographic, and only then random: so most faces share their signs. */
static pd_form_value weight_of(const pd_half_open *plan, int point) {
    const pd_form_value one = 1;
    return (one << 88) + (one << FLINT_MAX(80 - point, 48)) +
           (pd_mix(pd_mix(plan->seed) + (uint64_t)point) >> 18);
}

bool pd_choose_signs(const pd_half_open *plan, const pd_incidence *incidence,
                     pd_facet_signs *signs) {
    signs->open.count = 0;
    if (!PD_RESIZE(&signs->values, incidence->facets))
        return false;
    for (int facet = 0; facet < incidence->facets; facet++) {
        signs->values.items[facet] = 0;
        for (size_t word = 0; word < incidence->words; word++)
            for (uint64_t bits = pd_points_off(incidence, facet)[word]; bits; bits &= bits - 1)
                signs->values.items[facet] += weight_of(plan, pd_lowest_member(word, bits));
    }
    return true;
}

bool pd_project_signs(pd_half_open *plan, const pd_incidence *incidence,
                      const pd_form_value *values, int apex, int facet, const pd_words *ridges,
                      pd_facet_signs *signs) {
    if (!PD_RESIZE(&signs->values, ridges->count) || !PD_RESIZE(&signs->open, ridges->count))
        return false;
    const pd_form_value shifts[2] = {0, values[facet]};
    size_t open = 0;
    bool has_tie = false;
    for (size_t k = 0; k < ridges->count; k++) {
        int ridge = ridges->items[k];
        pd_form_value value;
        has_tie |= __builtin_sub_overflow(
            values[ridge], shifts[pd_has_bit(pd_points_off(incidence, ridge), apex)], &value);
        has_tie |= value == 0;
        signs->values.items[k] = value;
        signs->open.items[open] = (int32_t)k;
        open += value < 0;
    }
    signs->open.count = open;
    if (has_tie)
        plan->has_tie = true;
    return true;
}

int pd_count_open_bases(const pd_facet_signs *signs, const uint64_t *rows, size_t words) {
    int count = 0;
    for (size_t k = 0; k < signs->open.count; k++)
        count += pd_count_members(rows + (size_t)signs->open.items[k] * words, words) == 1;
    return count;
}

/* The open facets follow the spanning sets, each with one more point as a mark. The mark also is a
 * set by itself, which tells it from the true points: a factor is no pyramid. */
bool pd_canonize_signed(pd_canonizer *canonizer, const uint64_t *sets, int count,
                        const uint64_t *factor, size_t words, const pd_facet_signs *signs,
                        const uint64_t *rows, pd_bit_words *room) {
    size_t last = 0;
    while (last < words && !~factor[last])
        last++;
    const int mark = pd_lowest_member(last, last < words ? ~factor[last] : 1);
    const size_t width = FLINT_MAX(words, last + 1);
    if (!pd_zero_words(room, ((size_t)count + signs->open.count + 2) * width))
        return false;

    uint64_t *points = room->items, *next = points + width;
    for (size_t word = 0; word < words; word++) {
        points[word] = factor[word];
        for (size_t k = 0; k < (size_t)count; k++)
            next[(k + 1) * width + word] = sets[k * words + word];
    }
    pd_set_bit(points, mark);
    pd_set_bit(next, mark);
    count++;
    for (size_t k = 0; k < signs->open.count; k++) {
        const uint64_t *row = rows + (size_t)signs->open.items[k] * words;
        uint64_t *marked = next + (size_t)count * width, common = 0;
        for (size_t word = 0; word < words; word++)
            common |= marked[word] = row[word] & factor[word];
        pd_set_bit(marked, mark);
        count += common != 0;
    }
    return pd_canonize(canonizer, next, count, points, width);
}

bool pd_restrict_values(const pd_facet_signs *signs, const uint64_t *rows, const uint64_t *factor,
                        size_t words, pd_form_values *values) {
    if (!PD_RESERVE(values, signs->values.count))
        return false;
    for (size_t facet = 0; facet < signs->values.count; facet++) {
        values->items[values->count] = signs->values.items[facet];
        values->count += pd_sets_meet(rows + facet * words, factor, words);
    }
    return true;
}

/* An open facet through the apex stays open in the faces below, and tells apart some that would
 * else be equal. */
void pd_favour_open_facets(const pd_incidence *incidence, const pd_form_values *values,
                           int32_t *costs) {
    const int32_t favour = 1;
    for (size_t facet = 0; facet < values->count; facet++)
        for (size_t word = 0; values->items[facet] < 0 && word < incidence->words; word++)
            for (uint64_t bits = pd_points_off(incidence, (int)facet)[word]; bits; bits &= bits - 1)
                costs[pd_lowest_member(word, bits)] -= favour;
}
