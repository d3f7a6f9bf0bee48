/* The polytope of a problem, for the commands that take one. */
#pragma once

#include "api/call.h"

/* Whether equations were taken at a tolerance, so that the result is not about the input as it is.
 */
static inline bool pd_is_at_tolerance(const pd_call *call) {
    return json_object_get(call->result, "dropped_equations") != NULL;
}

/* Reads it, finds its span, refuses it if it is unbounded, and sets the keys of its sizes. */
pd_status pd_take_polytope(pd_call *call, pd_polytope **polytope);
/* For a Normaliz file whose grading has this common divisor on the lattice. */
void pd_note_grading_denominator(pd_call *call, const fmpz_t denominator);
