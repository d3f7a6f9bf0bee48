/* Transposes and sorts lists. */
#include "core/base/lists.h"

void pd_lists_clear(void *lists) {
    pd_lists *self = lists;
    pd_array_clear(&self->members);
    pd_array_clear(&self->ends);
}

bool pd_transpose_lists(const pd_lists *lists, size_t count, pd_lists *transposed) {
    if (!PD_RESIZE(&transposed->members, lists->members.count) ||
        !PD_RESIZE(&transposed->ends, count + 1))
        return false;
    /* Each place holds the start of its list at first, and moves up to the end. */
    size_t *places = memset(transposed->ends.items, 0, (count + 1) * sizeof(size_t));
    for (size_t k = 0; k < lists->members.count; k++)
        places[lists->members.items[k] + 1]++;
    for (size_t k = 0; k < count; k++)
        places[k + 1] += places[k];
    for (size_t list = 0, k = 0; list < lists->ends.count; list++)
        for (; k < lists->ends.items[list]; k++)
            transposed->members.items[places[lists->members.items[k]]++] = (int32_t)list;
    transposed->ends.count = count;
    return true;
}

void pd_sort_words(int32_t *words, int count) {
    enum { FEW = 16 };
    if (count > FEW) {
        qsort(words, (size_t)count, sizeof *words, pd_compare_words);
        return;
    }
    for (int k = 1; k < count; k++)
        for (int at = k; at > 0 && words[at - 1] > words[at]; at--) {
            int32_t larger = words[at - 1];
            words[at - 1] = words[at];
            words[at] = larger;
        }
}
