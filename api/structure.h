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
/* Sets `conditions`, if analysed binomials are consistent only under some on their parameters. */
pd_status pd_report_conditions(pd_call *call, const pd_system *system,
                               const pd_binomials *binomials);
/* Sets that key of the owner. With `places`, the binomials have only the variables that have one,
 * and the others are 0. */
pd_status pd_report_parametrization(pd_arena *arena, pd_call *call, const pd_system *system,
                                    const pd_binomials *binomials, const int32_t *places,
                                    json_t *owner);
/* Without the analysis. It tells where a matrix may be meant in the other way. */
pd_status pd_take_binomials(pd_call *call, const char *command, const pd_system **system,
                            pd_binomials *binomials);
