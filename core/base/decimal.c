/* Splits a short number into groups of 19 digits, and writes those two digits at a time. */
#include "core/base/decimal.h"

#include <string.h>

enum { GROUP_DIGITS = 19, MOST_WORDS = 6 };

/* Backwards from `end`, with leading zeros. */
static char *write_group(char *end, ulong group) {
    for (int pair = 0; pair < GROUP_DIGITS / 2; pair++, group /= 100) {
        unsigned digits = (unsigned)(group % 100);
        *--end = (char)('0' + digits % 10);
        *--end = (char)('0' + digits / 10);
    }
    *--end = (char)('0' + group);
    return end;
}

size_t pd_write_decimal(char *text, const fmpz_t value) {
    const ulong group_size = UWORD(10000000000000000000);
    ulong words[MOST_WORDS] = {(ulong)labs(*value)};
    slong count = COEFF_IS_MPZ(*value) ? (slong)fmpz_size(value) : 1;
    if (count > MOST_WORDS)
        return strlen(fmpz_get_str(text, 10, value));
    if (COEFF_IS_MPZ(*value))
        memcpy(words, mpz_limbs_read(COEFF_TO_PTR(*value)), (size_t)count * sizeof *words);

    char digits[(MOST_WORDS + 1) * GROUP_DIGITS + 1];
    char *end = digits + sizeof digits, *start = end;
    while (count > 1) {
        ulong remainder = 0;
        for (slong k = count; k-- > 0;) {
            __uint128_t part = (__uint128_t)remainder << 64 | words[k];
            words[k] = (ulong)(part / group_size);
            remainder = (ulong)part - words[k] * group_size;
        }
        start = write_group(start, remainder);
        count -= !words[count - 1];
    }
    do
        *--start = (char)('0' + words[0] % 10);
    while (words[0] /= 10);
    if (fmpz_sgn(value) < 0)
        *--start = '-';

    size_t length = (size_t)(end - start);
    memcpy(text, start, length);
    text[length] = '\0';
    return length;
}
