/* Which translates of a stratum lie in the closures of others. */
#pragma once

#include "core/components/stratum.h"

typedef PD_ARRAY(pd_stratum) pd_strata;

/* Counts those that lie in none. The closure of each cover must hold at least one translate. */
pd_status pd_count_uncovered(const pd_runner *runner, const pd_binomials *whole, pd_stratum stratum,
                             const pd_strata *covers, fmpz_t count, pd_error *error);
