/* The option `--parameters`. */
#pragma once

#include "core/io/problem.h"
#include "core/io/text.h"

/* Takes those that the reading names out of the problem's system and its divisors. */
pd_status pd_apply_parameters(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem);
