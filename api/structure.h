/* The Smith form of a problem, which `degree` and `witness` also report. */
#pragma once

#include "api/call.h"
#include "core/binomial/binomial.h"

/* The call's problem as binomials, with the Smith transforms named. `command` is for messages, and
 * `system` may be NULL. */
pd_status pd_analyse_binomials(pd_call *call, const char *command, int transforms,
                               const pd_system **system, pd_binomials *binomials);
/* Sets the keys of `structure`. */
void pd_report_structure(pd_call *call, const pd_binomials *binomials);
