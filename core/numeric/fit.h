/* The point near a given one that best satisfies more equations than there are unknowns. */
#pragma once

#include "core/numeric/certify.h"

/* Moves the certifier's point by Gauss-Newton steps, to the least squares of the values that
 * pd_residual compares. */
void pd_fit_point(pd_certifier *certifier);
