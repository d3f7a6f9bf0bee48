/* The solutions of a consistent binomial system, as monomials in free parameters. */
#pragma once

#include "core/binomial/binomial.h"

/* Variable v is constants[v] times the product of roots^root_exponents[v] and of t^exponents[v].
 * A root r stands for any solution of r^order = value; each choice gives one component. */
typedef struct {
    int roots;
    const fmpz *orders;
    pd_bytes *root_values; /* products of powers, as text that the reader takes */
    pd_bytes *constants;   /* likewise; empty for 1 */
    fmpz_mat_struct *root_exponents, *exponents; /* a row for each root, and for each parameter */
    const char *parameter_letter,
        *root_letter; /* with a number from 1, no variable has such a name */
} pd_parametrization;

/* Needs both transforms. */
pd_status pd_parametrize(pd_arena *arena, const pd_system *system, const pd_binomials *binomials,
                         pd_parametrization *result, pd_error *error);
/* Turns the variable's constant into its whole value, and returns that. */
pd_bytes *pd_spell_coordinate(pd_parametrization *map, int variable);
/* For a system with symbols that is inconsistent, though it has no single term. It is consistent
 * where all these products are 1; an empty one says nothing. There are none if one would be a plain
 * number. */
pd_status pd_find_conditions(pd_arena *arena, const pd_system *system,
                             const pd_binomials *binomials, pd_bytes **conditions, int *count,
                             pd_error *error);
