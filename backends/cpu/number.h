/* The numbers of a wide tier, chosen by WIDTH. Part of tier_wide.c.
 *
 * A pivot computes (a x + b y) / D, where the quotient is known to be whole. Each kind of number
 * gets it in its own way, as long as the result stays below `number_limit`. */
#pragma once

#include "backends/cpu/lanes.h"
#include "core/base/vector.h"

#include <math.h>

#ifndef WIDTH
#define WIDTH 128
#endif

#if WIDTH == 50
#include "backends/cpu/number_real.h"
#elif WIDTH == 0
#include "backends/cpu/number_gmp.h"
#else
#include "backends/cpu/number_modular.h"
#endif
