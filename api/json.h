/* The library's values as JSON. Each function gives NULL without memory. */
#pragma once

#include "core/numeric/scalar.h"
#include "core/poly/system.h"

#include <jansson.h>

/* Bytes that are not UTF-8 become question marks. */
json_t *pd_json_text(const char *text);
/* Takes the bytes, and leaves them empty. */
json_t *pd_json_bytes(pd_bytes *text);
json_t *pd_json_exact(const fmpz_t value);
json_t *pd_json_rational(const fmpq_t value);
json_t *pd_json_count(uint64_t count);
json_t *pd_json_vector(const fmpz *values, slong count);
json_t *pd_json_matrix(const fmpz_mat_t matrix);
json_t *pd_json_integers(const int32_t *values, size_t count);
json_t *pd_json_names(const pd_system *system);
json_t *pd_json_point(const pd_complex *point, size_t n);
/* On one line. Remembers a failure in the text. */
void pd_print_json(pd_bytes *text, json_t *value);
