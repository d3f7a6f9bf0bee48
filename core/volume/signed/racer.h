/* `signed` as a racer. */
#pragma once

#include "core/volume/race.h"

extern const pd_volume_method pd_signed_method;

enum { PD_CANCELLED_BITS = 256 }; /* a first guess at what the terms cancel */

/* For a polytope of positive dimension. */
pd_race_entry pd_enter_signed;
