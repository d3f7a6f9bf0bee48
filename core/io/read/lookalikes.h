/* Tables that can be read as points, but are likely something else. */
#pragma once

#include "core/io/problem.h"

/* Gives a note, or leaves a doubt for the commands that take points. */
pd_status pd_judge_points(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem);
