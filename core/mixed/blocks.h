/* A system that can be solved a group of equations at a time. If k supports vary in only k
 * coordinates, the mixed volume is theirs, times that of the others without those coordinates. */
#pragma once

#include "core/poly/system.h"

typedef PD_ARRAY(pd_supports) pd_support_blocks;

/* For as many supports as variables. Lists the smallest such blocks, the largest last; or none if
 * some k supports vary in fewer coordinates, which makes the mixed volume 0. */
pd_status pd_split_supports(pd_arena *arena, const pd_supports *supports, pd_support_blocks *blocks,
                            pd_error *error);
