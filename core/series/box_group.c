/* The Hermite form modulo N, in machine integers. */
#include "core/series/box_group.h"

#include <string.h>

void pd_box_group_init(pd_arena *arena, int most_width, pd_box_group *group) {
    *group = (pd_box_group){.pivots = PD_NEW(arena, int64_t, most_width),
                            .rows = PD_NEW(arena, int64_t, (size_t)most_width * (size_t)most_width),
                            .vector = PD_NEW(arena, int64_t, most_width)};
}

void pd_begin_box_group(pd_box_group *group, int width, int64_t modulus) {
    group->width = width;
    group->modulus = modulus;
    group->size = 1;
    for (int k = 0; k < width; k++)
        group->pivots[k] = modulus;
}

/* a x + b y, for numbers from 0 to N. */
static inline int64_t combine(int64_t a, int64_t x, int64_t b, int64_t y, int64_t modulus) {
    if (modulus < 1 << 15)
        return (uint32_t)(a * x + b * y) % (uint32_t)modulus;
    if (modulus < 1 << 30)
        return (a * x + b * y) % modulus;
    return (int64_t)(((__int128_t)a * x + (__int128_t)b * y) % modulus);
}

void pd_add_to_box_group(pd_box_group *group) {
    const int64_t modulus = group->modulus;
    int64_t *vector = group->vector;
    for (int k = 0; k < group->width; k++) {
        int64_t *row = pd_box_row(group, k), pivot = group->pivots[k], entry = vector[k];
        if (!entry)
            continue;
        if (pivot == modulus)
            memset(row, 0, (size_t)group->width * sizeof *row);

        ulong of_pivot = 1, of_entry = 0; /* gcd = of_pivot pivot - of_entry (entry mod pivot) */
        int64_t gcd = entry % pivot ? (int64_t)n_xgcd(&of_pivot, &of_entry, (ulong)pivot,
                                                      (ulong)(entry % pivot))
                                    : pivot;
        int64_t row_factor =
            combine((int64_t)of_pivot, 1, (int64_t)of_entry, entry / pivot, modulus);
        group->size *= pivot / gcd;
        group->pivots[k] = gcd;
        for (int at = k; at < group->width; at++) {
            int64_t old = row[at];
            if (gcd < pivot)
                row[at] =
                    combine(row_factor, old, modulus - (int64_t)of_entry, vector[at], modulus);
            if (group->size < modulus)
                vector[at] = combine(pivot / gcd, vector[at], modulus - entry / gcd, old, modulus);
        }
        if (group->size == modulus)
            return;
    }
}
