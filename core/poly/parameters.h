/* Takes variables out of a system as generic parameters.
 *
 * What is asked of them depends only on the products of powers of the coefficients that
 * are 1. So each irreducible polynomial in them is replaced by a prime of its own, which occurs
 * nowhere else. */
#pragma once

#include "core/poly/system.h"

/* Takes a mark for each variable, and does not change their numbers. Sets the system's symbols.
 * Messages start with the name. */
pd_status pd_put_in_primes(const char *name, const bool *is_parameter, pd_system *system,
                           pd_error *error);
/* Divides the symbols out of the number, and prints them to this power, each after a `*`. */
void pd_print_symbols(pd_bytes *text, const pd_system *system, pd_gaussian *number,
                      const fmpz_t exponent);
