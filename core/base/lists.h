/* Lists of numbers, one after another. All zero is none. */
#pragma once

#include "core/base/array.h"

typedef struct {
    pd_words members;
    PD_ARRAY(size_t) ends;
} pd_lists;

void pd_lists_clear(void *lists);

/* Makes a list of the members that were pushed since the last. False without memory. */
static inline bool pd_end_list(pd_lists *lists) {
    return PD_RESERVE(&lists->members, 0) && PD_PUSH(&lists->ends, lists->members.count);
}

static inline int32_t *pd_list_at(const pd_lists *lists, slong list) {
    return lists->members.items + (list ? lists->ends.items[list - 1] : 0);
}

static inline int pd_list_length(const pd_lists *lists, slong list) {
    return (int)(lists->members.items + lists->ends.items[list] - pd_list_at(lists, list));
}

/* Gives each number below `count` the ascending list of those lists that hold it. False without
 * memory. */
bool pd_transpose_lists(const pd_lists *lists, size_t count, pd_lists *transposed);
void pd_sort_words(int32_t *words, int count);
