/* The way from inequalities to the methods that need points. */
#pragma once

#include "core/volume/race.h"

/* `enter` is called once the polytope has its points. */
pd_status pd_enter_vertices(pd_arena *arena, const pd_volume_task *task,
                            const pd_volume_method *method, pd_race_entry *enter, pd_racers *racers,
                            pd_error *error);
