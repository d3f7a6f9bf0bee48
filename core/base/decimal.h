/* Integers in decimal. A hull has millions of a few words, on which GMP is slow to start. */
#pragma once

#include "core/base/integers.h"

/* Enough for its digits, a sign and the closing zero. */
static inline size_t pd_decimal_room(const fmpz_t value) {
    return 20 * (COEFF_IS_MPZ(*value) ? (size_t)fmpz_size(value) : 1) + 2;
}

/* Returns the length, without the closing zero. */
size_t pd_write_decimal(char *text, const fmpz_t value);
