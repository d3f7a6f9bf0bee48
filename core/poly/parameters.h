/* Takes variables out of a system as parameters, with values or generic.
 *
 * What is asked of generic ones depends only on the products of powers of the coefficients that
 * are 1. So each irreducible polynomial in them is replaced by a prime of its own, which occurs
 * nowhere else. */
#pragma once

#include "core/poly/system.h"

typedef struct {
    bool is_parameter, has_value;
    pd_gaussian value;
} pd_role;

/* Both take a role for each variable, and neither changes their numbers. Messages start with the
 * name. */
pd_status pd_put_in_values(const char *name, const pd_role *roles, pd_system *system,
                           pd_error *error);
/* After that, for the parameters that are left. Sets the system's symbols. */
pd_status pd_put_in_primes(const char *name, const pd_role *roles, pd_system *system,
                           pd_error *error);
