/* The summary of a series, with formulas that a computer algebra system reads. */
#include "api/summary/summaries.h"

#include <string.h>

/* From the constant term on. */
static void print_polynomial(pd_bytes *out, const pd_value *coefficients, char variable) {
    bool is_first = true;
    for (size_t power = 0; power < pd_size(coefficients); power++) {
        const char *size = pd_text(pd_at(coefficients, power));
        if (strcmp(size, "0") == 0)
            continue;
        bool is_negative = *size == '-';
        size += is_negative;
        pd_print(out, "%s", is_first ? (is_negative ? "-" : "") : is_negative ? " - " : " + ");
        if (power == 0 || strcmp(size, "1") != 0)
            pd_print(out, "%s%s", size, power ? "*" : "");
        pd_put(out, &variable, power > 0);
        if (power > 1)
            pd_print(out, "^%zu", power);
        is_first = false;
    }
    pd_put(out, "0", is_first);
}

static void show_fraction(pd_bytes *out, const pd_value *series, const char *label) {
    const pd_value *numerator = pd_get(series, "numerator"),
                   *exponents = pd_get(series, "denominator");
    if (pd_is_null(numerator))
        return;
    size_t count = pd_size(exponents);
    bool is_sum = pd_size(numerator) > 1 && count;
    bool is_product =
        count && pd_number(pd_at(exponents, 0)) < pd_number(pd_at(exponents, count - 1));
    pd_print(out, "%-20s %s", label, is_sum ? "(" : "");
    print_polynomial(out, numerator, 't');
    pd_print(out, "%s%s%s", is_sum ? ")" : "", count ? " / " : "", is_product ? "(" : "");
    for (size_t k = 0, end; k < count; k = end) {
        long long exponent = (long long)pd_number(pd_at(exponents, k));
        for (end = k; end < count && (long long)pd_number(pd_at(exponents, end)) == exponent;)
            end++;
        pd_print(out, "%s(1 - t", k ? " * " : "");
        if (exponent > 1)
            pd_print(out, "^%lld", exponent);
        pd_print(out, ")");
        if (end - k > 1)
            pd_print(out, "^%zu", end - k);
    }
    pd_print(out, "%s\n", is_product ? ")" : "");
}

static void show_series(pd_bytes *out, const pd_value *result) {
    const pd_value *polynomials = pd_get(result, "polynomial");
    size_t period = pd_size(polynomials);
    show_fraction(out, result, "series");
    pd_show_field(out, result, "terms", "terms");
    if (period != 1)
        pd_show_field(out, result, "period", "period");
    pd_print(out, "%s", period > 1 ? "quasi-polynomial\n" : "");
    for (size_t residue = 0; residue < period; residue++) {
        if (period > 1)
            pd_print(out, "  n = %-3zu mod %-6zu ", residue, period);
        else
            pd_print(out, "%-20s ", "polynomial");
        print_polynomial(out, pd_at(polynomials, residue), 'n');
        pd_print(out, "\n");
    }
    if (pd_number_at(result, "polynomial_from") > 0)
        pd_show_field(out, result, "  holds from n =", "polynomial_from");
}

static void show_answer(pd_bytes *out, const pd_value *result, const char *key) {
    if (!pd_is_null(pd_get(result, key)))
        pd_print(out, "%-20s %s\n", key, pd_is_true(pd_get(result, key)) ? "yes" : "no");
}

void pd_summarize_ehrhart(pd_bytes *out, const pd_value *result) {
    pd_show_sizes(out, result);
    pd_show_field(out, result, "normalized volume", "volume");
    pd_show_field(out, result, "lattice points", "lattice_points");
    show_series(out, result);
}

void pd_summarize_hilbert(pd_bytes *out, const pd_value *result) {
    pd_show_field(out, result, "variables", "variables");
    pd_show_field(out, result, "weights", "weights");
    pd_show_field(out, result, "dimension", "dimension");
    pd_show_field(out, result, "components", "components");
    pd_show_conditions(out, result);
    show_series(out, result);
    show_answer(out, result, "palindromic");
    show_answer(out, result, "normal");
    show_fraction(out, pd_get(result, "normalization"), "its normalization's");
    if (pd_number_at(result, "dimension") < 0)
        return;
    pd_print(out, "This is about the %s of one component in the torus.\n",
             pd_is_true(pd_get(result, "homogenized")) ? "projective closure" : "closure");
}
