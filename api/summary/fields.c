/* The lines that several summaries have. */
#include "api/summary/fields.h"

#include <string.h>

enum { WIDEST_COLUMN = 20 };

const char *pd_text_at(const pd_value *object, const char *key) {
    const char *text = pd_text(pd_get(object, key));
    return text ? text : "";
}

long long pd_number_at(const pd_value *object, const char *key) {
    return (long long)pd_number(pd_get(object, key));
}

static void print_scalar(pd_bytes *out, const pd_value *value, size_t width) {
    static const char spaces[WIDEST_COLUMN + 1] = "                    ";
    const char *text = pd_text(value);
    if (!text) {
        pd_print(out, "%.15g", pd_number(value));
        return;
    }
    size_t length = strlen(text);
    pd_put(out, spaces, length < width ? width - length : 0);
    pd_put(out, text, length);
}

void pd_show_items(pd_bytes *out, const pd_value *list) {
    for (size_t k = 0; k < pd_size(list); k++) {
        pd_put(out, " ", k > 0);
        print_scalar(out, pd_at(list, k), 0);
    }
}

void pd_show_field(pd_bytes *out, const pd_value *result, const char *label, const char *key) {
    const pd_value *value = pd_get(result, key);
    if (pd_is_null(value))
        return;
    pd_print(out, "%-20s ", label);
    if (pd_size(value))
        pd_show_items(out, value);
    else
        print_scalar(out, value, 0);
    pd_print(out, "\n");
}

void pd_show_sizes(pd_bytes *out, const pd_value *result) {
    pd_show_field(out, result, "points", "points");
    pd_show_field(out, result, "inequalities", "inequalities");
    pd_show_field(out, result, "equations", "equations");
    pd_show_field(out, result, "  dropped: NOT EXACT", "dropped_equations");
    pd_show_field(out, result, "ambient dimension", "ambient_dimension");
    pd_show_field(out, result, "dimension", "dimension");
}

void pd_show_factors(pd_bytes *out, const pd_value *result) {
    const pd_value *factors = pd_get(result, "invariant_factors");
    pd_print(out, "%-20s %s", "invariant factors", pd_size(factors) ? "" : "none");
    for (size_t k = 0, run; k < pd_size(factors); k += run) {
        const char *factor = pd_text(pd_at(factors, k));
        for (run = 1;
             k + run < pd_size(factors) && strcmp(factor, pd_text(pd_at(factors, k + run))) == 0;)
            run++;
        if (!(run > 3))
            run = 1;
        pd_print(out, run > 1 ? "%s%s (%zu times)" : "%s%s", k ? ", " : "", factor, run);
    }
    pd_print(out, "\n");
}

void pd_show_rows(pd_bytes *out, const pd_value *result, const char *label, const char *key) {
    const pd_value *rows = pd_get(result, key);
    size_t width = 0;
    size_t length = pd_size(pd_at(rows, 0));
    for (size_t k = 0; k < pd_size(rows) * length; k++) {
        size_t digits = strlen(pd_text(pd_at(pd_at(rows, k / length), k % length)));
        if (digits > width && digits < WIDEST_COLUMN)
            width = digits;
    }

    if (length)
        pd_print(out, "%s\n", label);
    for (size_t k = 0; k < pd_size(rows) * length; k++) {
        pd_put(out, "  ", k % length ? 1 : 2);
        print_scalar(out, pd_at(pd_at(rows, k / length), k % length), width);
        pd_put(out, "\n", (k + 1) % length == 0);
    }
}

void pd_show_text(pd_bytes *out, const pd_value *result) {
    const char *text = pd_text_at(result, "text");
    pd_put(out, text, strlen(text));
}

void pd_show_parametrization(pd_bytes *out, const pd_value *map) {
    const pd_value *parameters = pd_get(map, "parameters");
    const pd_value *roots = pd_get(map, "roots");
    const pd_value *coordinates = pd_get(map, "coordinates");
    pd_print(out, "\nparametrization\n");
    for (size_t k = 0; k < pd_size(coordinates); k++)
        pd_print(out, "  %s = %s\n", pd_text_at(pd_at(coordinates, k), "variable"),
                 pd_text_at(pd_at(coordinates, k), "value"));

    if (pd_size(parameters) == 1)
        pd_print(out, "for any nonzero %s\n", pd_text(pd_at(parameters, 0)));
    else if (pd_size(parameters))
        pd_print(out, "for any nonzero %s, %s%s\n", pd_text(pd_at(parameters, 0)),
                 pd_size(parameters) > 2 ? "..., " : "",
                 pd_text(pd_at(parameters, pd_size(parameters) - 1)));

    if (pd_size(roots))
        pd_print(out, "with one component for each solution of\n");
    for (size_t k = 0; k < pd_size(roots); k++)
        pd_print(out, "  %s^%s = %s\n", pd_text_at(pd_at(roots, k), "name"),
                 pd_text_at(pd_at(roots, k), "order"), pd_text_at(pd_at(roots, k), "of"));
}

void pd_show_conditions(pd_bytes *out, const pd_value *result) {
    const pd_value *conditions = pd_get(result, "conditions");
    if (pd_size(conditions))
        pd_print(
            out,
            "Parameters that keep each coefficient nonzero give solutions in the torus only if\n");
    for (size_t k = 0; k < pd_size(conditions); k++)
        pd_print(out, "  %s\n", pd_text(pd_at(conditions, k)));
}
