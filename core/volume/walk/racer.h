/* The walk as a racer. */
#pragma once

#include "core/volume/race.h"

extern const pd_volume_method pd_walk_method;

pd_race_entry pd_enter_walk;
