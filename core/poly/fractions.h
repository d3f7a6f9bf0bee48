/* Rational functions. While one is read, each sum that divides is a variable of its own, numbered
 * from PD_FIRST_DIVISOR, so that it is a Laurent polynomial like any other. */
#pragma once

#include "core/poly/system.h"

enum { PD_FIRST_DIVISOR = 1 << 30 };

/* All zero says that nothing divides. */
typedef struct {
    pd_system sums;             /* each may use the variables of those before it */
    pd_words variables;         /* that divide, with repeats */
    bool has_negative_exponent; /* as written, on a variable */
    bool is_doubtful; /* a name was defined and never used, so its divisors may not count */
} pd_divisors;

void pd_divisors_clear(pd_divisors *divisors);
bool pd_divides_by_a_sum(const pd_system *denominators);
bool pd_has_negative_power_of(const pd_system *system, int variable);
/* Multiplies each polynomial by the least monomial that does so. */
pd_status pd_clear_negative_exponents(pd_arena *arena, const pd_system *system,
                                      const pd_system **cleared, pd_error *error);
/* Records the single term or the sum, in normal form, and replaces a sum by its variable. */
bool pd_note_divisor(pd_divisors *divisors, pd_polynomial *divisor, int line);
/* Gives each sum an ordinary variable of the system, and an equation that defines it. */
bool pd_name_sums(pd_system *system, pd_divisors *divisors);
/* Gives polynomials with the same solutions wherever no denominator is zero. With `torus` set,
 * those are only the sums; it is set if a negative exponent was not from a division, or if every
 * variable divides. */
pd_status pd_take_numerators(pd_arena *arena, const pd_system *system, const pd_divisors *divisors,
                             bool *torus, const pd_system **numerators,
                             const pd_system **denominators, pd_error *error);
