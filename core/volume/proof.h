/* A volume with its proof, by faces or by cells. */
#pragma once

#include "core/volume/method.h"

/* Runs the task's method, and writes whatever its files want. They hold the statement so far. The
 * points of a system are stated as they are, and those of a polytope `need_span`. */
pd_status pd_run_with_files(pd_arena *arena, const pd_volume_task *task, bool need_span,
                            pd_volume_result *result, pd_error *error);
