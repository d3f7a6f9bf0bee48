/* The walk as a racer. */
#pragma once

#include "core/volume/race.h"

extern const pd_volume_method pd_walk_method;

pd_status pd_enter_walk(pd_arena *arena, const pd_volume_task *task, pd_racers *racers,
                        pd_error *error);
