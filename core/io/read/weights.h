/* The degrees of a system's variables, from its ring or from `--weights`. */
#pragma once

#include "core/io/problem.h"

/* Appends those that the text of a ring's options gives. False without memory. */
bool pd_find_ring_weights(const char *start, const char *end, pd_words *weights, bool *found);
/* One for each variable, from `given` unless that is NULL. They are NULL if neither says anything.
 */
pd_status pd_take_weights(pd_arena *arena, const pd_problem *problem, const pd_system *system,
                          const char *given, const int32_t **weights, pd_error *error);
