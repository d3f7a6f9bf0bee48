/* Descent in the face lattice as a racer. */
#pragma once

#include "core/volume/race.h"

extern const pd_volume_method pd_descent_method;

/* It finds the facets first, unless the polytope has them. */
pd_race_entry pd_enter_faces;
