/* Random combinations that make a system with more equations than unknowns square. */
#pragma once

#include "core/poly/system.h"

/* The equations that are not zero, or the same system if none is. */
pd_status pd_drop_zeros(pd_arena *arena, const pd_system *system, const pd_system **kept,
                        pd_error *error);
/* Every isolated solution stays one. With `fill_degrees`, each equation is raised to the degree of
 * its combination by a linear form, so that no solution at infinity arises where the system has
 * none. */
pd_status pd_square_up(pd_arena *arena, const pd_system *system, bool fill_degrees, uint64_t seed,
                       const pd_system **square, pd_error *error);
/* The paths of the total-degree homotopy after pd_square_up. */
pd_status pd_bezout_number(const pd_system *system, bool fill_degrees, fmpz_t paths,
                           pd_error *error);
