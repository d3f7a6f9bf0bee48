/* Decimals, fractions and counts. */
#include "core/io/number.h"

#include "core/base/rational.h"
#include "core/io/limits.h"

#include <float.h>
#include <limits.h>

bool pd_starts_number(const char *text) {
    text += *text == '+' || *text == '-';
    return pd_is_digit(text[*text == '.']);
}

static size_t count_digits(const char *text) {
    size_t count = 0;
    while (pd_is_digit(text[count]))
        count++;
    return count;
}

static pd_status set_digits(pd_cursor *cursor, size_t whole, size_t fraction, fmpz_t value) {
    const char *text = cursor->at;
    const ulong room_for_a_digit = (UWORD_MAX - 9) / 10;
    ulong small = 0;
    size_t taken = 0;
    for (; taken < whole + fraction && small <= room_for_a_digit; taken++)
        small = 10 * small + (ulong)(text[taken + (taken >= whole)] - '0');
    if (taken == whole + fraction) {
        fmpz_set_ui(value, small);
        return PD_OK;
    }

    char *digits = malloc(whole + fraction + 1);
    PD_ALLOCATED(digits, cursor->error);
    memcpy(digits, text, whole);
    memcpy(digits + whole, text + whole + 1, fraction);
    digits[whole + fraction] = '\0';
    fmpz_set_str(value, digits, 10);
    free(digits);
    return PD_OK;
}

static pd_status read_power_of_ten(pd_cursor *cursor, long *power) {
    const char *at = cursor->at;
    size_t mark = *at == 'e' || *at == 'E'; /* its length */
    if (at[0] == '*' && at[1] == '^')
        mark = 2;
    *power = 0;
    if (!mark || !pd_is_digit(at[mark + (at[mark] == '+' || at[mark] == '-')]))
        return PD_OK;

    char *end;
    *power = strtol(at + mark, &end, 10);
    if (*power > PD_MOST_DIGITS || *power < -PD_MOST_DIGITS)
        return PD_REFUSE(cursor, "this power of ten is past the limit of %d", PD_MOST_DIGITS);
    cursor->at = end;
    return pd_spend(cursor, (double)labs(*power));
}

/* Divides a whole number of one word by 10^places. Only twos and fives can cancel, so no gcd is
 * needed. */
static void shift_point(fmpq_t value, ulong places) {
    ulong numerator = fmpz_get_ui(fmpq_numref(value));
    if (!numerator)
        return;
    ulong twos = FLINT_MIN(places, (ulong)__builtin_ctzl(numerator)), fives = 0;
    for (numerator >>= twos; fives < places && numerator % 5 == 0; fives++)
        numerator /= 5;

    fmpz_set_ui(fmpq_numref(value), numerator);
    fmpz_set_ui(fmpq_denref(value), n_pow(5, places - fives));
    fmpz_mul_2exp(fmpq_denref(value), fmpq_denref(value), places - twos);
}

pd_status pd_read_decimal(pd_cursor *cursor, char point, fmpq_t value) {
    size_t whole = count_digits(cursor->at);
    bool marked = cursor->at[whole] == point;
    size_t fraction = marked ? count_digits(cursor->at + whole + 1) : 0;
    if (whole + fraction == 0)
        return PD_EXPECTED(cursor, "a number");
    if (whole + fraction > PD_MOST_DIGITS)
        return PD_REFUSE(cursor, "this number is past the limit of %d digits", PD_MOST_DIGITS);
    PD_TRY(set_digits(cursor, whole, fraction, fmpq_numref(value)));
    cursor->at += whole + marked + fraction;
    fmpz_one(fmpq_denref(value));

    long power;
    PD_TRY(read_power_of_ten(cursor, &power));
    power -= (long)fraction;
    enum { MOST_FIVES_IN_A_WORD = 27 };
    if (power < 0 && power >= -MOST_FIVES_IN_A_WORD && fmpz_abs_fits_ui(fmpq_numref(value))) {
        shift_point(value, (ulong)-power);
    } else if (power) {
        fmpz_set_ui(fmpq_denref(value), 10);
        fmpz_pow_ui(fmpq_denref(value), fmpq_denref(value), (ulong)labs(power));
        if (power > 0) {
            fmpz_mul(fmpq_numref(value), fmpq_numref(value), fmpq_denref(value));
            fmpz_one(fmpq_denref(value));
        }
        fmpq_canonicalise(value);
    }
    return PD_OK;
}

static pd_status read_signed(pd_cursor *cursor, char point, fmpq_t value) {
    bool negative = *cursor->at == '-';
    cursor->at += negative || *cursor->at == '+';
    PD_TRY(pd_read_decimal(cursor, point, value));
    if (negative)
        fmpq_neg(value, value);
    return PD_OK;
}

pd_status pd_read_rational(pd_cursor *cursor, char point, fmpq_t value) {
    PD_TRY(read_signed(cursor, point, value));
    if (*cursor->at != '/')
        return PD_OK;
    cursor->at += 1 + (cursor->at[1] == '/');

    fmpq_t denominator = {{0, 1}};
    pd_status status = read_signed(cursor, point, denominator);
    if (status == PD_OK && fmpq_is_zero(denominator))
        status = PD_REFUSE(cursor, "division by zero");
    if (status == PD_OK)
        fmpq_div(value, value, denominator);
    fmpq_clear(denominator);
    return status;
}

static void round_to_digits(double rounded, int digits, fmpq_t value) {
    char text[48];
    (void)snprintf(text, sizeof text, "%.*e", digits - 1, rounded);
    pd_cursor cursor = pd_cursor_on(text, "", NULL);
    (void)read_signed(&cursor, text[1 + (*text == '-')], value); /* the locale's mark */
}

bool pd_recover_decimal(double rounded, int digits, fmpq_t value) {
    round_to_digits(rounded, DBL_DIG, value);
    if (pd_nearest_double(fmpq_numref(value), fmpq_denref(value)) == rounded)
        return true;
    round_to_digits(rounded, digits, value);
    return false;
}

pd_status pd_read_count(pd_cursor *cursor, const char *what, int *count) {
    pd_skip_space(cursor);
    size_t digits = count_digits(cursor->at);
    if (!digits || cursor->at[digits] == '.' || cursor->at[digits] == '/')
        return PD_EXPECTED(cursor, what);
    long value = strtol(cursor->at, NULL, 10);
    if (value > INT_MAX / 2)
        return PD_REFUSE(cursor, "%s is past the limit of %d", what, INT_MAX / 2);
    cursor->at += digits;
    *count = (int)value;
    return PD_OK;
}
