/* The polytope of a problem, for the commands that take one. */
#pragma once

#include "api/call.h"

/* Reads it, finds its span, refuses it if it is unbounded, and sets the keys of its sizes. */
pd_status pd_take_polytope(pd_call *call, pd_polytope **polytope);
