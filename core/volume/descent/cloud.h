/* Descent on a hull whose facets are simplices: one determinant for each. */
#pragma once

#include "core/volume/race.h"

/* For a polytope that may have a boundary in simplices. */
pd_race_entry pd_enter_cloud;
