/* Runs the verifier on a file, and reports any verdict of its. */
#pragma once

#include "api/call.h"
#include "verify/verify.h"

/* The lines with which a certificate of a volume, or of a degree, states the call's problem. */
pd_status pd_state_problem(pd_call *call, bool volume, pd_bytes *text);
/* Whether those lines are the words that the verifier read. */
bool pd_is_statement(const pd_bytes *text, const char *words);
/* Fills the object `verdict`, and gives the status that goes with it. */
pd_status pd_report_verdict(pd_call *call, const vf_verdict *found, json_t *verdict);
pd_status pd_check_certificate(pd_call *call, const char *path, json_t *verdict);
/* Sets all but the request's context and its callbacks. */
void pd_complete_request(const pd_call *call, vf_request *request);
