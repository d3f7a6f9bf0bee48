/* The sets of variables that may be the zeros of a component of a binomial system.
 *
 * With such a set each binomial loses both terms or neither. And each of its variables is the only
 * zero of some term, or else that one could take any value. */
#pragma once

#include "core/poly/system.h"
#include "core/search/search.h"

typedef struct pd_zero_search pd_zero_search;

/* Variables and equations that meet no others. Equations that are zero have no number. */
typedef struct {
    int variable_count, equation_count;
    const int32_t *variables, *equations; /* the first ascending */
} pd_system_block;

/* Besides those listed, no variable with a negative exponent may be zero. */
pd_status pd_begin_zero_search(pd_arena *arena, const pd_system *system, const pd_words *nonzero,
                               pd_zero_search **search, bool *has_sets, pd_error *error);
/* Turns to the next block, once the one before has no more sets. False after the last. */
bool pd_next_block(pd_zero_search *search, pd_system_block *block);
/* Sets the bits of the zeros, and of the equations that are left, by their places in the block. A
 * set comes after all its subsets. */
pd_status pd_next_zero_set(pd_zero_search *search, const pd_runner *runner, uint64_t *zeros,
                           uint64_t *alive, bool *found, pd_error *error);
