/* The strata of one block whose closures are components.
 *
 * The closure of a stratum meets another in its faces. So it holds translates of one with more
 * zeros exactly if the variables that are left there are a face of its cone, and that face has the
 * other's dimension. */
#pragma once

#include "core/components/stratum.h"
#include "core/components/zero_sets.h"
#include "core/volume/method.h"

/* The components with one set of zeros, which are translates of each other. */
typedef struct {
    pd_stratum stratum;
    int dimension;
    fmpz degree, count;
    fmpz translates; /* in the stratum; those past the count lie in larger components */
} pd_component_family;

typedef PD_ARRAY(pd_component_family) pd_families;

void pd_families_clear(void *families);
/* Goes through the search's sets for a block, whose equations are given. The task is for the
 * degrees, and the arena for the strata. */
pd_status pd_find_families(pd_arena *arena, const pd_volume_task *task, pd_zero_search *search,
                           const pd_binomials *block, pd_families *families, pd_error *error);
