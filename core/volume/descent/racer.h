/* Descent in the face lattice as a racer. */
#pragma once

#include "core/volume/race.h"

extern const pd_volume_method pd_descent_method;

/* Through the facets of the double description, and through Quickhull where that applies. */
pd_race_entry pd_enter_descent;
