/* The numerator of a series that a benchmark has computed. */
#pragma once

#include "bench/harness/harness.h"

/* Of the last answer, with spaces between the coefficients. They must add up to the volume, if one
 * is given. */
void take_numerator(bench *self, const char *volume, pd_bytes *text);
