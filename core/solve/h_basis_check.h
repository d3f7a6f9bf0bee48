/* Holds an H-basis, which floating point gave, against the exact solutions. */
#pragma once

#include "core/dual/h_basis.h"

/* Sets *is_sound if it has kept them all. Gives PD_INCOMPLETE where that cannot be told. */
pd_status pd_check_h_basis(pd_arena *arena, const pd_runner *runner, uint64_t seed,
                           const pd_system *system, const pd_h_basis *found, bool *is_sound,
                           pd_error *error);
