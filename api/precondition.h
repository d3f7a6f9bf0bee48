#pragma once

#include "core/dual/h_basis.h"

#include "api/call.h"

/* The default for the option `tolerance`, where that decides ranks. */
double pd_rank_tolerance(const pd_options *options);
/* The system must have no equation that is zero. */
pd_status pd_precondition_system(pd_call *call, const pd_system *system, pd_h_basis *basis);
