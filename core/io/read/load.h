/* From the bytes of a file to a problem. */
#pragma once

#include "core/io/problem.h"

/* In a comment of what `precondition` writes, before the number. */
#define PD_ROUNDING_REMARK "in floating point, at the tolerance "

/* The name is for messages, and its extension is a hint at the format. */
pd_status pd_load(const char *name, const char *bytes, size_t size, const pd_reading *reading,
                  pd_problem **problem, pd_error *error);
