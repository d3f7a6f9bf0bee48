/* The rows of `peers` for whole lists. */
#pragma once

#include "bench/harness/harness.h"

void compare_lists(bench *self);
