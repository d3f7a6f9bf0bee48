/* Numbers, read exactly. */
#pragma once

#include "core/io/text.h"

/* Whether a number, perhaps with a sign, starts here. */
bool pd_starts_number(const char *text);
/* 12, 0.5, .5, 1e-20 or 1*^-20, without a sign. `point` is the decimal mark. */
pd_status pd_read_decimal(pd_cursor *cursor, char point, fmpq_t value);
/* The same with a sign, or a fraction of two. */
pd_status pd_read_rational(pd_cursor *cursor, char point, fmpq_t value);
/* The decimal that a finite double was read from, if that had at most 15 digits, and then returns
 * true. Otherwise rounds it to `digits` of them. */
bool pd_recover_decimal(double rounded, int digits, fmpq_t value);
/* Skips space, and reads a whole number that counts `what`. */
pd_status pd_read_count(pd_cursor *cursor, const char *what, int *count);
