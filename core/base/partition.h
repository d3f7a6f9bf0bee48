/* Numbers that are joined into classes. Each class is named by one member, its leader. */
#pragma once

#include "core/base/arena.h"

#include <stdint.h>

/* Each number alone. NULL without memory. */
static inline int32_t *pd_new_partition(pd_arena *arena, int count) {
    int32_t *leaders = PD_NEW(arena, int32_t, count);
    for (int32_t k = 0; leaders && k < count; k++)
        leaders[k] = k;
    return leaders;
}

static inline int32_t pd_leader_of(int32_t *leaders, int32_t member) {
    while (leaders[member] != member) {
        leaders[member] = leaders[leaders[member]];
        member = leaders[member];
    }
    return member;
}

/* The lower leader stays one. False if they were in one class already. */
static inline bool pd_join_classes(int32_t *leaders, int32_t first, int32_t second) {
    int32_t a = pd_leader_of(leaders, first), b = pd_leader_of(leaders, second);
    leaders[FLINT_MAX(a, b)] = FLINT_MIN(a, b);
    return a != b;
}
