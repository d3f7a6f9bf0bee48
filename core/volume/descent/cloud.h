/* Descent on a hull whose facets are simplices: one determinant for each. */
#pragma once

#include "core/volume/race.h"

/* For a polytope that may have a boundary in simplices. */
pd_status pd_enter_cloud(pd_arena *arena, const pd_volume_task *task,
                         const pd_volume_method *method, pd_racers *racers, pd_error *error);
