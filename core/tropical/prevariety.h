/* The tropical prevariety in the min convention, after Jensen, Sommars and Verschelde. */
#pragma once

#include "core/poly/system.h"
#include "core/tropical/fan.h"

/* The fan starts as zero but for `rays_only` and its listener. */
pd_status pd_find_prevariety(pd_arena *arena, const pd_runner *runner, const pd_supports *supports,
                             bool dynamic, pd_fan *fan, pd_error *error);
