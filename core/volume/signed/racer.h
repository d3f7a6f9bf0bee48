/* `signed` as a racer. */
#pragma once

#include "core/volume/race.h"

extern const pd_volume_method pd_signed_method;

/* For a polytope of positive dimension. */
pd_race_entry pd_enter_signed;
