/* Merges sums, and writes them for other processes. */
#include "core/search/sum.h"

void pd_sum_clear(pd_sum *sum) {
    fmpz_poly_clear(sum);
    *sum = (pd_sum){0};
}

void pd_sum_zero(pd_sum *sum) {
    _fmpz_vec_zero(sum->coeffs, sum->length);
    sum->length = 0;
}

/* FLINT keeps the coefficients past the length at 0. */
void pd_lengthen_sum(pd_sum *sum, slong length) {
    fmpz_poly_fit_length(sum, length);
    sum->length = FLINT_MAX(sum->length, length);
}

void pd_sum_merge(pd_sum *total, const pd_sum *part) {
    pd_lengthen_sum(total, part->length);
    _fmpz_vec_add(total->coeffs, total->coeffs, part->coeffs, part->length);
}

void pd_print_sum(pd_bytes *text, const pd_sum *sum) {
    for (slong power = 0; power < sum->length; power++)
        pd_print_integer(text, " ", sum->coeffs + power);
}

bool pd_parse_sum(const char *text, pd_sum *sum) {
    char *copy = strdup(text), *rest = copy;
    bool is_sum = copy && !*strsep(&rest, " ");
    pd_sum_zero(sum);
    while (is_sum && rest)
        is_sum = fmpz_set_str(pd_term_of(sum, sum->length), strsep(&rest, " "), 10) == 0;
    free(copy);
    return is_sum;
}
