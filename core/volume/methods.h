/* The table of the methods of volume. */
#pragma once

#include "core/volume/method.h"

/* NULL past the last. */
const pd_volume_method *pd_volume_method_at(size_t index);
/* The method of this name, which must have all the abilities, or with no name the first that has.
 */
pd_status pd_choose_volume_method(const char *name, unsigned abilities,
                                  const pd_volume_method **method, pd_error *error);
/* Runs the task's method on its polytope, or its grid. In a cluster every rank must call this, and
 * only rank 0 gets a result. */
pd_status pd_run_volume_method(pd_arena *arena, const pd_volume_task *task,
                               pd_volume_result *result, pd_error *error);
/* The same from a polytope in the user's terms, which the task's files then state and prove. */
pd_status pd_find_volume(pd_arena *arena, const pd_volume_task *task, pd_volume_result *result,
                         pd_error *error);
