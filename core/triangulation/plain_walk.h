/* The walk as its formulas state it. It is slow, and is the specification of the tuned ones. */
#pragma once

#include "core/search/search.h"
#include "core/triangulation/configuration.h"

/* Adds every cell to the outcome's tally, and records it. */
pd_status pd_plain_walk(const pd_configuration *configuration, pd_outcome *outcome,
                        pd_error *error);
