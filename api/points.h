/* Numerical points in results. */
#pragma once

#include "core/solve/listing.h"

#include "api/call.h"

json_t *pd_json_point(const pd_complex *point, size_t n);
/* Checks the option `to`. */
pd_status pd_choose_listing(pd_call *call, const pd_system *system, pd_listing *listing);
