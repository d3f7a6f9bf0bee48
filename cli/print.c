/* The lines that several commands print. */
#include "cli/print.h"

#include <string.h>

const char *text_at(const pd_value *object, const char *key) {
    const char *text = pd_text(pd_get(object, key));
    return text ? text : "";
}

long long number_at(const pd_value *object, const char *key) {
    return (long long)pd_number(pd_get(object, key));
}

static void print_scalar(const pd_value *value, int width) {
    if (pd_text(value))
        printf("%*s", width, pd_text(value));
    else
        printf("%.15g", pd_number(value));
}

void print_field(const pd_value *result, const char *label, const char *key) {
    const pd_value *value = pd_get(result, key);
    if (pd_is_null(value))
        return;
    printf("%-20s ", label);
    for (size_t k = 0; k < pd_size(value); k++) {
        printf("%s", k ? " " : "");
        print_scalar(pd_at(value, k), 0);
    }

    if (!pd_size(value))
        print_scalar(value, 0);
    printf("\n");
}

void print_factors(const pd_value *result) {
    const pd_value *factors = pd_get(result, "invariant_factors");
    printf("%-20s %s", "invariant factors", pd_size(factors) ? "" : "none");
    for (size_t k = 0, run; k < pd_size(factors); k += run) {
        const char *factor = pd_text(pd_at(factors, k));
        for (run = 1;
             k + run < pd_size(factors) && strcmp(factor, pd_text(pd_at(factors, k + run))) == 0;)
            run++;
        if (!(run > 3))
            run = 1;
        printf(run > 1 ? "%s%s (%zu times)" : "%s%s", k ? ", " : "", factor, run);
    }
    printf("\n");
}

void print_rows(const pd_value *result, const char *label, const char *key) {
    const pd_value *rows = pd_get(result, key);
    size_t width = 0;
    size_t length = pd_size(pd_at(rows, 0));
    for (size_t k = 0; k < pd_size(rows) * length; k++) {
        size_t digits = strlen(pd_text(pd_at(pd_at(rows, k / length), k % length)));
        if (digits > width && digits < 20)
            width = digits;
    }

    if (length)
        printf("%s\n", label);
    for (size_t k = 0; k < pd_size(rows) * length; k++) {
        printf("%s", k % length ? " " : "  ");
        print_scalar(pd_at(pd_at(rows, k / length), k % length), (int)width);
        printf("%s", (k + 1) % length ? "" : "\n");
    }
}

void print_structure(const pd_value *result) {
    print_field(result, "variables", "variables");
    print_field(result, "equations", "equations");
    print_field(result, "rank", "rank");
    print_factors(result);
    printf("%-20s %s\n", "consistent",
           pd_is_true(pd_get(result, "consistent")) ? "yes"
                                                    : "no: there is no solution in the torus");
    print_field(result, "dimension", "dimension");
    print_field(result, "components", "components");
}

void print_verdict(const pd_value *verdict) {
    if (!pd_is_true(pd_get(verdict, "verified"))) {
        printf("REJECTED: %s\n", text_at(verdict, "reason"));
        return;
    }

    long long dimension = number_at(verdict, "dimension");
    const char *which = pd_is_true(pd_get(verdict, "input_checked")) ? "input's" : "certificate's";
    const char *components = text_at(verdict, "components");
    if (pd_get(verdict, "constraints") && dimension < 0)
        printf("VERIFIED: the %s %lld constraints in %lld coordinates have no solution, and so "
               "volume 0",
               which, number_at(verdict, "constraints"), number_at(verdict, "ambient_dimension"));
    else if (pd_get(verdict, "constraints"))
        printf("VERIFIED: the %s %lld constraints in %lld coordinates bound a polytope of "
               "dimension %lld and normalized volume %s",
               which, number_at(verdict, "constraints"), number_at(verdict, "ambient_dimension"),
               dimension, text_at(verdict, "value"));
    else if (!*components)
        printf("VERIFIED: the hull of the %s %lld points in %lld coordinates has dimension %lld "
               "and normalized volume %s",
               which, number_at(verdict, "points"), number_at(verdict, "ambient_dimension"),
               dimension, text_at(verdict, "value"));
    else
        printf("VERIFIED: in the torus, the %s binomials (%lld, in %lld variables) have ", which,
               number_at(verdict, "equations"), number_at(verdict, "variables"));

    if (*components && dimension < 0)
        printf("no solution, and so degree 0");
    else if (*components)
        printf("%s component%s of dimension %lld and degree %s", components,
               strcmp(components, "1") == 0 ? "" : "s", dimension, text_at(verdict, "value"));

    printf("; %s cells, of which GLPK checked %s (--glpk %s%s)\n", text_at(verdict, "cells"),
           text_at(verdict, "glpk_cells"), text_at(verdict, "glpk"),
           strcmp(text_at(verdict, "glpk_skipped"), "0") == 0
               ? ""
               : "; the numbers are too large for it");
}

void print_run(const pd_value *result) {
    bool exact = strcmp(text_at(result, "arith"), "exact") == 0;
    print_field(result, exact ? "lower bound" : "sum so far", "lower_bound");
    print_field(result, "estimate", "estimate");
    print_field(result, "standard error", "standard_error");
    print_field(result, "cells", "cells");
    print_field(result, "  left to the host", "host_cells");

    if (pd_get(result, "method"))
        printf("%-20s %s on %s (%s), seed %lld%s, %.3f s\n", "method", text_at(result, "method"),
               text_at(result, "backend"), text_at(result, "device"), number_at(result, "seed"),
               pd_is_true(pd_get(result, "resumed")) ? ", resumed" : "",
               pd_number(pd_get(result, "seconds")));

    if (!exact && pd_get(result, "arith"))
        printf("NOT EXACT: computed in %s floating point.\n", text_at(result, "arith"));
    if (pd_get(pd_get(result, "verification"), "verified"))
        print_verdict(pd_get(result, "verification"));
}

void print_text(const pd_value *result) {
    fputs(text_at(result, "text"), stdout);
}
