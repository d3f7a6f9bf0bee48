/* Lawrence's formula for many inequalities in few dimensions, where a dictionary is mostly waste.
 */
#pragma once

#include "core/volume/race.h"

/* Enters only for such a polytope. */
pd_race_entry pd_enter_polar;
