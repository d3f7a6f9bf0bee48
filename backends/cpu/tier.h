/* A tier is the walk in one width of number, compiled for one instruction set. */
#pragma once

#include "core/search/search.h"
#include "core/triangulation/configuration.h"

typedef enum { PD_WALKED, PD_TOO_NARROW, PD_OUT_OF_MEMORY } pd_walk_end;

typedef struct {
    int bits; /* 0 for GMP */
    /* NULL if the first cell does not fit this width, or if the arena has failed. */
    void *(*create)(pd_arena *arena, const pd_configuration *configuration, bool recording);
    /* Walks below `cell` until the outcome has `budget` steps. Subtrees that it does not reach, or
     * that would overflow, become jobs. If the cell itself does not fit, nothing changes. */
    pd_walk_end (*walk)(void *state, const int32_t *cell, uint64_t budget, pd_outcome *outcome);
} pd_tier;

#define PD_TIER_NAME(isa, bits) PD_TIER_NAME_OF(isa, bits)
#define PD_TIER_NAME_OF(isa, bits) pd_tier_##isa##_##bits
#define PD_TIERS_OF(isa)                                                                           \
    PD_TIER_NAME(isa, 8), PD_TIER_NAME(isa, 32), PD_TIER_NAME(isa, 50), PD_TIER_NAME(isa, 64),     \
        PD_TIER_NAME(isa, 128), PD_TIER_NAME(isa, 256), PD_TIER_NAME(isa, 0)

extern const pd_tier PD_TIERS_OF(portable), PD_TIERS_OF(avx2), PD_TIERS_OF(avx512);

/* Pushes the cell that differs from `basis` by one label. */
static inline bool pd_push_neighbour(pd_words *jobs, const int32_t *basis, int size, int column,
                                     int32_t label) {
    if (!PD_APPEND(jobs, basis, size))
        return false;
    jobs->items[jobs->count - (size_t)(size - column)] = label;
    return true;
}
