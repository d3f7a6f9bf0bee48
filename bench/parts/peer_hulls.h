/* The rows of `peers` that are hulls. */
#pragma once

#include "bench/harness/harness.h"

void compare_hulls(bench *self);
