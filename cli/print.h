/* Results as text. A value that the result lacks prints nothing. */
#pragma once

#include "cli/command.h"

const char *text_at(const pd_value *object, const char *key);
long long number_at(const pd_value *object, const char *key);
/* A line with the label and the value, which may be a list. */
void print_field(const pd_value *result, const char *label, const char *key);
/* Equal neighbours are counted, as in "1 (38 times), 2". */
void print_factors(const pd_value *result);
void print_rows(const pd_value *result, const char *label, const char *key);
void print_structure(const pd_value *result);
#define TORUS_NOTE "This is in the torus: components inside a coordinate hyperplane are left out."
/* What `degree` and `volume` share: a bound or an estimate, the run, and the verdict. */
void print_run(const pd_value *result);
void print_verdict(const pd_value *verdict);
void print_text(const pd_value *result);
