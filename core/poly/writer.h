/* Polynomials as text, for people and for other programs. */
#pragma once

#include "core/poly/system.h"

typedef enum { PD_EXACT_COEFFICIENTS, PD_DECIMAL_COEFFICIENTS } pd_notation;

void pd_print_polynomial(pd_bytes *text, const pd_system *system, int index, pd_notation notation);
/* PHCpack's layout: a count line, and a semicolon after each polynomial. */
void pd_print_poly(pd_bytes *text, const pd_system *system);
/* With a first line that declares the variables, and so keeps their order. */
void pd_print_declared(pd_bytes *text, const pd_system *system, pd_notation notation);
void pd_print_gfan(pd_bytes *text, const pd_system *system);
void pd_print_supports(pd_bytes *text, const pd_system *system);
void pd_print_bertini(pd_bytes *text, const pd_system *system);
/* The name with only letters, digits and underscores, as other programs need it. */
void pd_print_plain_name(pd_bytes *text, const char *name);
