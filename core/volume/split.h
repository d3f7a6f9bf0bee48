/* The volume of a polytope that falls apart, from those of its parts. */
#pragma once

#include "core/volume/race.h"

/* Looks for a free sum among the polytope's points, or without them for a product among its
 * inequalities. If it finds one, its rivals are out. */
pd_race_entry pd_enter_split;
