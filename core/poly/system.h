/* A list of polynomials in named variables. All zero is the empty system. */
#pragma once

#include "core/poly/polynomial.h"

typedef struct {
    pd_polynomial polynomial;
    int line; /* where it starts in its file, or 0 */
} pd_equation;

/* A prime that stands in the coefficients for an irreducible polynomial in generic parameters. */
typedef struct {
    fmpz prime; /* a small one */
    char *text;
} pd_symbol;

typedef struct {
    PD_ARRAY(char *) names;
    PD_ARRAY(pd_equation) equations;
    pd_words weights; /* as its ring declares them; one that could not be read is 0 */
    PD_ARRAY(pd_symbol) symbols;
} pd_system;

static inline int pd_variable_count(const pd_system *system) {
    return (int)system->names.count;
}

static inline int pd_equation_count(const pd_system *system) {
    return (int)system->equations.count;
}

static inline const pd_polynomial *pd_polynomial_at(const pd_system *system, int index) {
    assert(index >= 0 && index < pd_equation_count(system));
    return &system->equations.items[index].polynomial;
}

void pd_system_clear(void *system);
/* -1 if none has this name. */
int pd_find_variable(const pd_system *system, const char *name, size_t length);
bool pd_system_add_variable(pd_system *system, const char *name);
/* Adds x1, x2, ... */
bool pd_system_number_variables(pd_system *system, int count);
bool pd_system_copy_variables(pd_system *system, const pd_system *source);
/* Normalizes the polynomial and moves it in, leaving zero behind. */
bool pd_system_add(pd_system *system, pd_polynomial *polynomial, int line);
/* Replaces a system of one polynomial by its partial derivatives. */
bool pd_system_take_gradient(pd_system *system);
bool pd_system_has_negative_exponent(const pd_system *system);

/* The exponent vectors of a polynomial, as rows; with the origin last if asked for and missing. */
fmpz_mat_struct *pd_support(pd_arena *arena, const pd_system *system, int index, bool with_origin);

/* One matrix for each polynomial that is not zero. */
typedef struct {
    int variables, count;
    fmpz_mat_struct **matrices;
} pd_supports;

pd_status pd_supports_of(pd_arena *arena, const pd_system *system, bool with_origin,
                         pd_supports *supports, pd_error *error);
/* This turns the max convention into the min convention. */
void pd_negate_supports(pd_supports *supports);
